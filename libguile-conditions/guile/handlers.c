/* See handlers.h.  */

#include "guile/handlers.h"

#include "support/names.h"

#include <libguile/programs.h>

SCM cnd_remaining_handlers;

/* Finding the list of remaining handlers.  Guile does not name its
   fluid, but raise-exception closes over just two.  One holds the
   innermost handler, bare before 3.0.10, and this is the other.  */

static SCM
fluid_values (void)
{
  SCM raise = cnd_core ("raise-exception");
  SCM values = SCM_EOL;
  for (size_t i = 0;
       SCM_PROGRAM_P (raise) && i < SCM_PROGRAM_NUM_FREE_VARIABLES (raise);
       i++)
    {
      SCM candidate = SCM_PROGRAM_FREE_VARIABLE_REF (raise, i);
      if (scm_is_fluid (candidate))
        values = scm_acons (candidate, scm_fluid_ref (candidate), values);
    }
  return values;
}

static SCM
find_remaining_handlers (void)
{
  SCM handler = cnd_core ("identity");
  SCM values = scm_call_2 (cnd_core ("with-exception-handler"), handler,
                           scm_c_make_gsubr ("probe", 0, 0, 0, fluid_values));
  if (scm_ilength (values) == 2)
    {
      if (scm_is_eq (scm_cdar (values), handler))
        return scm_caadr (values);
      if (scm_is_eq (scm_cdadr (values), handler))
        return scm_caar (values);
    }
  return scm_make_fluid ();
}

void
cnd_init_handlers (void)
{
  cnd_remaining_handlers = find_remaining_handlers ();
}
