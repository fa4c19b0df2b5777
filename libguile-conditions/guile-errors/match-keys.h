/* The keys on which the rows of table.c match, and the tests that they use. */

#ifndef CND_GUILE_ERRORS_MATCH_KEYS_H
#define CND_GUILE_ERRORS_MATCH_KEYS_H

#include "guile-errors/decoding.h"

#define CND_WHO_SIZE 40

/* A failure, with its strings copied into C.  They are empty for a call of
   `error', since a user may have written its message; known-messages.h
   recognises those that Guile wrote.  */
typedef struct
{
  const cnd_failure *failure;
  char who[CND_WHO_SIZE + 2]; /* between spaces, to be found in a list */
  char text[CND_TEXT_HEAD];
  char expected[CND_WHO_SIZE]; /* from "(expecting ...)" */
} cnd_match_keys;

void cnd_get_match_keys (cnd_match_keys *keys, const cnd_failure *failure);

/* Whether who is one of NAMES, each of which is between spaces.  */
bool cnd_who_is_among (const cnd_match_keys *keys, const char *names);

/* The position of the bad argument of FAILURE, from 1; or 0.  */
int cnd_argument_position (const cnd_failure *failure);

bool cnd_called_error (const cnd_match_keys *keys);
bool cnd_has_format (const cnd_match_keys *keys);
bool cnd_names_a_file (const cnd_match_keys *keys);
bool cnd_may_be_about_a_file (const cnd_match_keys *keys);
bool cnd_found_no_entry (const cnd_match_keys *keys);
bool cnd_found_no_library (const cnd_match_keys *keys);
bool cnd_used_closed_port (const cnd_match_keys *keys);
bool cnd_changed_literal (const cnd_match_keys *keys);
bool cnd_index_too_large (const cnd_match_keys *keys);
bool cnd_list_is_circular (const cnd_match_keys *keys);
bool cnd_list_is_improper (const cnd_match_keys *keys);
bool cnd_divided (const cnd_match_keys *keys);
bool cnd_input_ended (const cnd_match_keys *keys);
bool cnd_lacks_clock (const cnd_match_keys *keys);

#endif
