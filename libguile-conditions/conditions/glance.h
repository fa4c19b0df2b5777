/* The quick way into a condition.

   Most conditions are a few plain records, and most questions about them
   are settled by a glance at their vtables.  When a glance is not enough it
   says so, and the caller takes the full walk of walk.h.  */

#ifndef CND_CONDITIONS_GLANCE_H
#define CND_CONDITIONS_GLANCE_H

#include "support/inlining.h"
#include "types/record-types.h"
#include "types/standard-records.h"

/* A glance gives up here, so it need not look for cycles.  */
#define CND_GLANCE_LENGTH 16

#define CND_UNSURE SCM_UNDEFINED

/* Whether a failure may replace or deny a component of TYPE.  */
CND_QUICK_PATH bool
cnd_may_be_overruled (SCM type)
{
  return scm_is_eq (type, cnd_standard[CND_MESSAGE])
         || scm_is_eq (type, cnd_standard[CND_WHO])
         || scm_is_eq (type, cnd_standard[CND_IRRITANTS])
         || scm_is_eq (type, cnd_standard[CND_RESTRICTION]);
}

/* The first component of OBJ that is an instance of the record type TYPE,
   or #f if there is none, or CND_UNSURE.  With MIND_THROWS, a throw that
   comes first makes it unsure.  */
CND_QUICK_PATH SCM
cnd_glance (SCM obj, SCM type, bool mind_throws)
{
  if (!cnd_is_exactly (obj, cnd_compound_type))
    {
      if (cnd_is_instance (obj, type))
        return obj;
      return mind_throws && cnd_is_exactly (obj, cnd_throw_type) ? CND_UNSURE
                                                                 : SCM_BOOL_F;
    }

  const size_t depth = cnd_type_depth (type);
  SCM rest = cnd_compound_components (obj);
  for (int left = CND_GLANCE_LENGTH; scm_is_pair (rest); rest = SCM_CDR (rest))
    {
      SCM component = SCM_CAR (rest);
      if (cnd_is_exactly (component, type))
        return component;
      if (--left == 0 || !cnd_is_record (component)
          || (mind_throws && cnd_is_exactly (component, cnd_throw_type)))
        return CND_UNSURE;
      if (cnd_descends_from (cnd_type_of (component), type, depth))
        return component;
    }
  return SCM_BOOL_F;
}

#endif
