/* Which types a condition belongs to.  The tests take any object, never
   raise, and allocate nothing.  */

#ifndef CND_CONDITIONS_MEMBERSHIP_H
#define CND_CONDITIONS_MEMBERSHIP_H

#include "conditions/fast-path.h"
#include "conditions/walk.h"

/* Whether PART is, or implies, a component of TYPE.  */
bool cnd_part_has_type (const cnd_parts *part, SCM type);

/* Whether OBJ has such a part.  The first is left in PART.  */
bool cnd_find_part (cnd_parts *part, SCM obj, SCM type);

/* The slow way to cnd_has_type.  */
bool cnd_has_interpreted_type (SCM obj, SCM type);

/* Whether a condition can be of TYPE with no component of it, and no throw:
   it may be empty, or come from R7RS's `error'.  */
CND_QUICK_PATH bool
cnd_may_be_implied (SCM type)
{
  return scm_is_eq (type, cnd_exception_type)
         || scm_is_eq (type, cnd_standard[CND_SERIOUS])
         || scm_is_eq (type, cnd_standard[CND_ERROR])
         || scm_is_eq (type, cnd_standard[CND_WHO])
         || scm_is_eq (type, cnd_standard[CND_IRRITANTS]);
}

/* Whether OBJ is a condition of TYPE, a condition type.  */
CND_QUICK_PATH bool
cnd_has_type (SCM obj, SCM type)
{
  SCM found = cnd_find_quickly (obj, type, true);
  if (scm_is_eq (found, SCM_BOOL_F))
    return cnd_may_be_implied (type) && cnd_has_interpreted_type (obj, type);
  return (!scm_is_eq (found, CND_UNKNOWN) && !cnd_may_be_replaced (type))
         || cnd_has_interpreted_type (obj, type);
}

/* Whether OBJ is a condition of the symbol type SYMBOL.  */
bool cnd_has_symbol_type (SCM obj, SCM symbol);

/* A fresh list of the symbol types of CONDITION, without repeats.  */
SCM cnd_symbol_types (SCM condition);

/* The names of its record types and its own symbol types, for people.  */
SCM cnd_type_names (SCM condition);

#endif
