/* See handlers.h.  */

#include "guile/handlers.h"

#include "support/lists.h"
#include "support/names.h"

#include <libguile/programs.h>

SCM cnd_innermost_handler;
SCM cnd_remaining_handlers;
bool cnd_handlers_have_fluids;

static SCM printers; /* a variable that holds an alist, or #f */

/* The free variables of the core procedure NAME that are WANTED.  */
static SCM
free_variables (const char *name, SCM (*wanted) (SCM))
{
  SCM procedure = cnd_core (name);
  SCM found = SCM_EOL;
  for (size_t i = 0; SCM_PROGRAM_P (procedure)
                     && i < SCM_PROGRAM_NUM_FREE_VARIABLES (procedure);
       i++)
    {
      SCM candidate = SCM_PROGRAM_FREE_VARIABLE_REF (procedure, i);
      if (scm_is_true (wanted (candidate)))
        found = scm_cons (candidate, found);
    }
  return found;
}

/* Whether FLUID is bound to the handler `identity'.  */
static bool
holds_identity (SCM fluid)
{
  SCM entry = scm_fluid_ref (fluid);
  if (scm_is_pair (entry) && scm_is_fluid (SCM_CAR (entry)))
    entry = SCM_CDR (entry);
  return scm_is_eq (entry, cnd_core ("identity"));
}

/* raise-exception closes over just two fluids.  One holds the innermost
   handler, and before 3.0.10 the other lists those that remain.  */
static SCM
find_fluids (void)
{
  SCM fluids = free_variables ("raise-exception", scm_fluid_p);
  if (scm_ilength (fluids) != 2)
    return SCM_UNSPECIFIED;
  if (!holds_identity (SCM_CAR (fluids)))
    fluids = cnd_reverse (fluids);
  if (holds_identity (SCM_CAR (fluids)))
    {
      cnd_innermost_handler = SCM_CAR (fluids);
      cnd_handlers_have_fluids
          = scm_is_pair (scm_fluid_ref (cnd_innermost_handler));
      if (!cnd_handlers_have_fluids)
        cnd_remaining_handlers = SCM_CADR (fluids);
    }
  return SCM_UNSPECIFIED;
}

SCM
cnd_exception_printer (SCM key)
{
  return scm_is_true (printers)
             ? cnd_lookup (key, scm_variable_ref (printers), SCM_BOOL_F)
             : SCM_BOOL_F;
}

void
cnd_init_handlers (void)
{
  cnd_innermost_handler = SCM_BOOL_F;
  cnd_remaining_handlers = scm_make_fluid ();
  scm_call_2 (cnd_core ("with-exception-handler"), cnd_core ("identity"),
              scm_c_make_gsubr ("probe", 0, 0, 0, find_fluids));
  printers = cnd_element (
      free_variables ("set-exception-printer!", scm_variable_p), 0);
}
