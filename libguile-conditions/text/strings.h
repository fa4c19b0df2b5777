/* Looking into Scheme strings without allocating.  */

#ifndef CND_TEXT_STRINGS_H
#define CND_TEXT_STRINGS_H

#include <libguile.h>
#include <stdbool.h>

static inline scm_t_wchar
cnd_char_at (SCM string, size_t index)
{
  return SCM_CHAR (scm_c_string_ref (string, index));
}

/* Copy the start of STRING from index START, as ASCII, into BUFFER of SIZE
   bytes.  Anything but a string gives "".  */
void cnd_copy_head (SCM string, size_t start, char *buffer, size_t size);

/* Whether the string STRING has the ASCII TEXT at index START.  */
bool cnd_has_text_at (SCM string, size_t start, const char *text);

/* Whether OBJ is a string of just the ASCII TEXT.  */
bool cnd_is_text (SCM obj, const char *text);

/* The first index at which STRING has TEXT, or its length if none.  */
size_t cnd_find_text (SCM string, const char *text);

#endif
