/* What the rows of the table look at, and the tests that they use.  */

#ifndef CND_GUILE_ERRORS_EVIDENCE_H
#define CND_GUILE_ERRORS_EVIDENCE_H

#include "guile-errors/decoding.h"

#define CND_WHO_SIZE 40

/* A failure, with its strings at hand.  A call of `error' has none: its
   words may be a user's, and sayings.h has seen to those that are not.  */
typedef struct
{
  const cnd_failure *failure;
  char who[CND_WHO_SIZE + 2]; /* between spaces, to be found in a list */
  char text[CND_TEXT_HEAD];
  char expected[CND_WHO_SIZE]; /* from "(expecting ...)" */
} cnd_evidence;

void cnd_gather_evidence (cnd_evidence *e, const cnd_failure *failure);

/* Whether who is one of NAMES, each of which is between spaces.  */
bool cnd_is_among (const cnd_evidence *e, const char *names);

/* The position of the bad argument of FAILURE, from 1; or 0.  */
int cnd_argument_position (const cnd_failure *failure);

bool cnd_called_error (const cnd_evidence *e);
bool cnd_has_format (const cnd_evidence *e);
bool cnd_names_a_file (const cnd_evidence *e);
bool cnd_may_be_about_a_file (const cnd_evidence *e);
bool cnd_found_no_entry (const cnd_evidence *e);
bool cnd_found_no_library (const cnd_evidence *e);
bool cnd_used_closed_port (const cnd_evidence *e);
bool cnd_changed_literal (const cnd_evidence *e);
bool cnd_index_too_large (const cnd_evidence *e);
bool cnd_list_is_circular (const cnd_evidence *e);
bool cnd_list_is_improper (const cnd_evidence *e);
bool cnd_divided (const cnd_evidence *e);
bool cnd_input_ended (const cnd_evidence *e);
bool cnd_lacks_clock (const cnd_evidence *e);

#endif
