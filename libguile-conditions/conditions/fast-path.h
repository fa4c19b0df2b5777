/* The fast path for finding a component of a condition.

   Most conditions are a few plain records, so comparing vtables answers most
   questions about them.  When it cannot, the result is CND_UNKNOWN, and the
   caller uses the full walk of walk.h.  */

#ifndef CND_CONDITIONS_FAST_PATH_H
#define CND_CONDITIONS_FAST_PATH_H

#include "support/inlining.h"
#include "types/record-types.h"
#include "types/standard-records.h"

/* Giving up after this many components spares a check for cycles.  */
#define CND_FAST_PATH_LENGTH 16

#define CND_UNKNOWN SCM_UNDEFINED

/* Whether a component of TYPE may be part of one of Guile's own errors, for
   which decoding gives another value, or none.  */
CND_QUICK_PATH bool
cnd_may_be_replaced (SCM type)
{
  return scm_is_eq (type, cnd_standard[CND_MESSAGE])
         || scm_is_eq (type, cnd_standard[CND_WHO])
         || scm_is_eq (type, cnd_standard[CND_IRRITANTS])
         || scm_is_eq (type, cnd_standard[CND_RESTRICTION]);
}

/* The first component of OBJ that is an instance of the record type TYPE,
   or #f if there is none, or CND_UNKNOWN.  With STOP_AT_THROW, the result is
   also CND_UNKNOWN if a throw comes first.  */
CND_QUICK_PATH SCM
cnd_find_quickly (SCM obj, SCM type, bool stop_at_throw)
{
  if (!cnd_is_exactly (obj, cnd_compound_type))
    {
      if (cnd_is_instance (obj, type))
        return obj;
      return stop_at_throw && cnd_is_exactly (obj, cnd_throw_type)
                 ? CND_UNKNOWN
                 : SCM_BOOL_F;
    }

  const size_t depth = cnd_type_depth (type);
  SCM rest = cnd_compound_components (obj);
  for (int left = CND_FAST_PATH_LENGTH; scm_is_pair (rest);
       rest = SCM_CDR (rest))
    {
      SCM component = SCM_CAR (rest);
      if (cnd_is_exactly (component, type))
        return component;
      if (--left == 0 || !cnd_is_record (component)
          || (stop_at_throw && cnd_is_exactly (component, cnd_throw_type)))
        return CND_UNKNOWN;
      if (cnd_descends_from (cnd_type_of (component), type, depth))
        return component;
    }
  return SCM_BOOL_F;
}

#endif
