/* The numbers by which C libraries tell their errors apart.  */

#ifndef CND_GUILE_ERRORS_ERROR_CODES_H
#define CND_GUILE_ERRORS_ERROR_CODES_H

#include "guile-errors/failure.h"

#include <limits.h>

static inline bool
cnd_is_code (SCM obj)
{
  return scm_is_signed_integer (obj, INT_MIN, INT_MAX);
}

/* A table of these ends with a row of zeros.  */
typedef struct
{
  int code;
  cnd_symbol_set types;
} cnd_code_types;

/* The types that TABLE gives to CODE, if any.  */
cnd_symbol_set cnd_types_of_code (int code, const cnd_code_types *table);

/* The string that FUNCTION gives for the code of FAILURE, or #f.  FUNCTION is
   sought in whichever version of LIBRARY, such as "libgnutls", is loaded
   already.  Nothing is loaded to ask it.  */
SCM cnd_ask_library (const cnd_failure *failure, const char *library,
                     const char *function);

/* The pieces of a message that just gives the code of FAILURE.  */
SCM cnd_explain_by_code (const cnd_failure *failure);

#endif
