#include <errno.h>
#include <guile-conditions.h>
#include <stdio.h>
#include <unistd.h>

static SCM
check_readable (void *name)
{
  if (access (name, R_OK) != 0)
    gcond_raise_errno ("check-readable", errno, name);
  return SCM_BOOL_T;
}

static SCM
use_defaults (SCM condition, void *name)
{
  printf ("no %s (errno %d)\n", (const char *)name,
          scm_to_int (gcond_ref (condition, "errno", SCM_UNDEFINED)));
  return SCM_BOOL_F;
}

int
main (void)
{
  scm_init_guile ();
  gcond_catch (gcond_standard_type ("&i/o-file-does-not-exist"),
               check_readable, use_defaults, "settings.conf");
  return 0;
}
