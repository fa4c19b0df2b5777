/* See compound.h.  */

#include "instances/compound.h"

#include "guile/components.h"
#include "instances/simple.h"

SCM
cnd_compound (SCM components)
{
  if (scm_is_pair (components) && scm_is_null (SCM_CDR (components)))
    return SCM_CAR (components);
  return cnd_instance_1 (cnd_compound_type, components);
}

void
cnd_enqueue_components (cnd_queue *q, SCM condition)
{
  SCM component;
  for (cnd_components at = cnd_components_of (condition);
       cnd_next_component (&at, &component);)
    cnd_enqueue (q, component);
}

SCM
cnd_prepend (SCM component, SCM condition)
{
  return cnd_compound (
      scm_cons (component, cnd_is_exactly (condition, cnd_compound_type)
                               ? cnd_compound_components (condition)
                               : scm_list_1 (condition)));
}

SCM
cnd_component_list (SCM condition)
{
  cnd_queue components = CND_EMPTY_QUEUE;
  cnd_repair_condition (condition);
  cnd_enqueue_components (&components, condition);
  return components.head;
}
