/* The strings that C callers pass.  NULL is refused in the name of WHO.  */

#ifndef CND_API_STRINGS_H
#define CND_API_STRINGS_H

#include "raising/raise.h"

#include <string.h>

static inline SCM
cnd_from_c_string (const char *who, const char *text)
{
  if (text == NULL)
    cnd_fail (who, CND_BAD_VALUE, SCM_BOOL_F,
              "expected a string, but got NULL", SCM_EOL);
  return scm_from_stringn (text, strlen (text), "UTF-8",
                           SCM_FAILED_CONVERSION_QUESTION_MARK);
}

static inline SCM
cnd_from_c_name (const char *who, const char *name)
{
  return scm_string_to_symbol (cnd_from_c_string (who, name));
}

#endif
