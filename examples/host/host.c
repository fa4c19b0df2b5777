/* A program that embeds Guile, and outlives its plug-ins' errors.

   cc host.c -o host $(pkg-config --cflags --libs guile-conditions)
   ./host broken.scm greeter.scm  */

#include <guile-conditions.h>
#include <stdio.h>
#include <stdlib.h>

static SCM
load (void *file)
{
  /* Unlike scm_c_primitive_load, this compiles, which gives frames lines.  */
  return scm_call_2 (scm_c_public_ref ("guile", "load-in-vicinity"),
                     scm_getcwd (), scm_from_locale_string (file));
}

static SCM
load_with_backtrace (void *file)
{
  gcond_call_with_backtrace (load, file);
  return SCM_BOOL_T;
}

static SCM
report (SCM raised, void *file)
{
  if (gcond_is_exit (raised))
    return SCM_BOOL_T;

  char *line = gcond_to_string (raised);
  printf ("disabled %s: %s\n", (const char *)file, line);
  free (line);

  if (gcond_is_condition (raised))
    raised = gcond_with_context (raised, "loading a plug-in");
  gcond_display (raised, scm_current_error_port ());
  return SCM_BOOL_F;
}

int
main (int argc, char **argv)
{
  setvbuf (stdout, NULL, _IOLBF, 0);
  scm_init_guile ();
  int running = 0;
  for (int i = 1; i < argc; i++)
    {
      running += scm_is_true (
          gcond_catch (SCM_BOOL_T, load_with_backtrace, report, argv[i]));
      scm_flush_all_ports ();
    }
  printf ("%d of %d plug-ins loaded\n", running, argc - 1);
  return 0;
}
