/* Starting the library, from C or from Scheme.  */

#include "api/guile-conditions.h"
#include "conditions/catch.h"
#include "guile-errors/libraries.h"
#include "guile-errors/table.h"
#include "guile/captures.h"
#include "guile/components.h"
#include "guile/fluid-cache.h"
#include "guile/handlers.h"
#include "guile/stack.h"
#include "raising/raise.h"
#include "ref/ref.h"
#include "support/names.h"
#include "support/primitives.h"
#include "text/printing.h"
#include "types/record-types.h"
#include "versions/constraint.h"

#include <stdatomic.h>
#include <string.h>

/* The entry point for `load-extension': define the primitives in the
   current module.  */
GCOND_API void gcond_init_extension (void);

static atomic_bool initialised;

static SCM
initialise (void)
{
  if (!atomic_load (&initialised))
    {
      cnd_init_names ();
      cnd_init_records ();
      cnd_init_components ();
      cnd_init_handlers ();
      cnd_init_fluid_cache ();
      cnd_init_stack ();
      cnd_init_captures ();
      cnd_init_printing ();
      cnd_init_standard_types ();
      cnd_init_symbol_types ();
      cnd_init_types ();
      cnd_init_raising ();
      cnd_init_classification ();
      cnd_init_libraries ();
      cnd_init_constraints ();
      cnd_init_ref ();
      cnd_init_catch ();
      atomic_store (&initialised, true);
    }
  return SCM_UNSPECIFIED;
}

/* Starting loads some of Guile's modules, and Scheme starts the library
   while it loads one.  A lock of our own could deadlock with the lock on
   loading, so that lock serves for both.  */
void
gcond_init (void)
{
  if (!atomic_load (&initialised))
    scm_call_1 (scm_c_public_ref ("guile", "call-with-module-autoload-lock"),
                scm_c_make_gsubr ("initialise", 0, 0, 0, initialise));
}

static void
define_primitives (const cnd_primitive *row)
{
  SCM documentation = scm_from_utf8_symbol ("documentation");
  for (; row->name != NULL; row++)
    {
      const char *colon = strchr (row->name, ':');
      SCM procedure = scm_c_make_gsubr (colon != NULL ? colon + 1 : row->name,
                                        row->required, row->optional,
                                        row->rest, row->function);
      if (row->documentation != NULL)
        scm_set_procedure_property_x (
            procedure, documentation,
            scm_from_utf8_string (row->documentation));
      scm_c_define (row->name, procedure);
    }
}

void
gcond_init_extension (void)
{
  gcond_init ();
  define_primitives (cnd_guile_primitives);
  define_primitives (cnd_record_primitives);
  define_primitives (cnd_symbol_primitives);
  define_primitives (cnd_throw_primitives);
  define_primitives (cnd_report_primitives);
  define_primitives (cnd_data_primitives);
  define_primitives (cnd_version_primitives);
  define_primitives (cnd_ref_primitives);
}
