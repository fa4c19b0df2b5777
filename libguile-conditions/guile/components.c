/* See components.h.  */

#include "guile/components.h"

static SCM irritants_type;

/* Guile 3.0.8 puts a null pointer where it means the lower bound 0, as
   in (vector-ref v -1), and crashes if that is printed.  */
void
cnd_repair_range_error (SCM args)
{
  if (scm_is_pair (args) && SCM_UNPACK (SCM_CAR (args)) == 0)
    SCM_SETCAR (args, SCM_INUM0);
}

void
cnd_repair_condition (SCM obj)
{
  SCM component;
  for (cnd_components at = cnd_components_of (obj);
       cnd_next_component (&at, &component);)
    if (cnd_is_exactly (component, irritants_type))
      cnd_repair_range_error (cnd_field (component, 0));
    else if (cnd_is_exactly (component, cnd_throw_type))
      cnd_repair_range_error (cnd_element (cnd_field (component, 1), 2));
}

SCM
cnd_first_component (SCM condition, SCM type)
{
  SCM component;
  for (cnd_components at = cnd_components_of (condition);
       cnd_next_component (&at, &component);)
    if (cnd_is_instance (component, type))
      return component;
  return SCM_BOOL_F;
}

void
cnd_init_components (void)
{
  irritants_type = scm_c_public_ref ("ice-9 exceptions", "&irritants");
}
