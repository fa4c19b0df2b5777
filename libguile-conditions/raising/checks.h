/* Checks of arguments, and the errors that they raise.  */

#ifndef CND_RAISING_CHECKS_H
#define CND_RAISING_CHECKS_H

#include "raising/raise.h"
#include "support/arguments.h"
#include "types/record-types.h"

_Noreturn void cnd_wrong_type (const char *who, SCM obj, const char *expected);

/* Raise an error from the symbol WHO: OBJ is not a condition of TYPE.  */
_Noreturn void cnd_not_of_type (SCM who, SCM obj, SCM type);

/* Raise an error: OWNER, a string or symbol, has FIELDS but not NAME.  */
_Noreturn void cnd_unknown_field (const char *who, SCM owner, SCM name,
                                  SCM fields);

/* Return the length of OBJ, which must be a proper list.  */
size_t cnd_check_list (const char *who, SCM obj, const char *expected);

void cnd_check_symbols (const char *who, SCM obj);

/* OBJ must be a list of pairs whose keys are symbols.  */
void cnd_check_alist (const char *who, SCM obj);

static inline void
cnd_check_type (const char *who, SCM obj)
{
  if (!cnd_is_type (obj))
    cnd_wrong_type (who, obj, "a condition type");
}

static inline void
cnd_check_condition (const char *who, SCM obj)
{
  if (!cnd_is_condition (obj))
    cnd_wrong_type (who, obj, "a condition");
}

static inline void
cnd_check_field_name (const char *who, SCM obj)
{
  if (!scm_is_symbol (obj))
    cnd_wrong_type (who, obj, "a symbol to name a field");
}

/* The argument that follows the field name NAME.  */
static inline SCM
cnd_value_for (const char *who, SCM name, cnd_arguments *args)
{
  SCM value;
  cnd_check_field_name (who, name);
  if (!cnd_next_argument (args, &value))
    cnd_fail (who, CND_BAD_VALUE, name, "no value follows field '~S'",
              scm_list_1 (name));
  return value;
}

#endif
