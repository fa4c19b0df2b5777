/* See classify.h.  */

#include "conditions/classify.h"

#include "conditions/walk.h"
#include "guile-errors/properties.h"
#include "instances/compound.h"
#include "instances/symbolic.h"

static SCM
spell_out (const cnd_failure *failure)
{
  return cnd_symbolic_components (
      cnd_failure_types (failure), cnd_failure_properties (failure),
      cnd_failure_records (failure),
      scm_is_true (failure->component) ? scm_list_1 (failure->component)
                                       : SCM_EOL);
}

SCM
cnd_classify_condition (SCM condition)
{
  if (!cnd_has_failure (condition))
    return condition;

  SCM components = SCM_EOL;
  bool changed = false;
  cnd_parts part;
  CND_FOR_EACH_PART (part, condition)
    if (part.role == CND_FAILURE)
      {
        components = scm_reverse_x (spell_out (&part.failure), components);
        changed = true;
      }
    else
      components = scm_cons (part.component, components);
  return changed ? cnd_compound (cnd_reverse (components)) : condition;
}
