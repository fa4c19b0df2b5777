/* Which types a condition belongs to.  The tests take any object, never
   raise, and allocate nothing.  */

#ifndef CND_MEMBERSHIP_H
#define CND_MEMBERSHIP_H

#include "parts.h"

/* The slow way to cnd_has_type, for a condition.  */
bool cnd_has_interpreted_type (SCM condition, SCM type);

/* Whether Guile makes components of TYPE that the classification denies.  */
static inline bool
cnd_may_be_denied (SCM type)
{
  return scm_is_eq (type, cnd_standard[CND_MESSAGE])
         || scm_is_eq (type, cnd_standard[CND_WHO])
         || scm_is_eq (type, cnd_standard[CND_RESTRICTION]);
}

/* Whether R7RS's `error' means TYPE without making a component of it.  */
static inline bool
cnd_r7rs_errors_have (SCM type)
{
  return scm_is_eq (type, cnd_standard[CND_SERIOUS])
         || scm_is_eq (type, cnd_standard[CND_ERROR])
         || scm_is_eq (type, cnd_standard[CND_WHO])
         || scm_is_eq (type, cnd_standard[CND_IRRITANTS]);
}

/* Whether OBJ is a condition of TYPE, a condition type.  */
static inline bool
cnd_has_type (SCM obj, SCM type)
{
  SCM vtable = cnd_vtable_of (obj);
  if (!scm_is_eq (vtable, cnd_compound_type))
    return cnd_is_subtype (vtable, type)
           || ((scm_is_eq (vtable, cnd_standard[CND_MESSAGE])
                || scm_is_eq (vtable, cnd_throw_type))
               && cnd_has_interpreted_type (obj, type));

  bool thrown = false;
  SCM component;
  for (cnd_cursor at = cnd_cursor_at (cnd_field (obj, 0));
       cnd_cursor_next (&at, &component);)
    {
      vtable = cnd_vtable_of (component);
      if (cnd_is_subtype (vtable, type))
        return !cnd_may_be_denied (type)
               || cnd_has_interpreted_type (obj, type);
      thrown |= scm_is_eq (vtable, cnd_throw_type);
    }
  /* Even the empty compound is a &condition.  */
  if (scm_is_eq (type, cnd_exception_type))
    return true;
  return (thrown || cnd_r7rs_errors_have (type))
         && cnd_has_interpreted_type (obj, type);
}

/* Whether OBJ is a condition of the symbol type SYMBOL.  */
bool cnd_has_symbol_type (SCM obj, SCM symbol);

/* A fresh list of the symbol types of CONDITION, without repeats.  */
SCM cnd_symbol_types (SCM condition);

/* The same, after the names of the types of its plain records.  */
SCM cnd_type_names (SCM condition);

#endif
