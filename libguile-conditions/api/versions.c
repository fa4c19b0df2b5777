/* The public functions on versions.  */

#include "api/guile-conditions.h"
#include "api/strings.h"
#include "versions/constraint.h"
#include "versions/find.h"

SCM
gcond_find_version (const char *text)
{
  gcond_init ();
  return cnd_find_version (cnd_from_c_string (__func__, text));
}

SCM
gcond_version_constraint (const char *text)
{
  gcond_init ();
  return cnd_to_constraint (__func__, cnd_from_c_string (__func__, text));
}

bool
gcond_version_satisfies (SCM version, SCM constraint)
{
  gcond_init ();
  return cnd_satisfies (__func__, version, constraint);
}

void
gcond_require_version (const char *what, const char *version, SCM constraint)
{
  gcond_init ();
  cnd_require_version (__func__, cnd_from_c_string (__func__, what),
                       cnd_from_c_string (__func__, version), constraint);
}
