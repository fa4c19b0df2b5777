/* The public function that finds a version in text.  */

#include "api/guile-conditions.h"
#include "api/strings.h"
#include "versions/find.h"

/* The release in TEXT, such as (1 1 1) in "OpenSSL 1.1.1w", or #f.  */
GCOND_API SCM gcond_find_version (const char *text);

SCM
gcond_find_version (const char *text)
{
  gcond_init ();
  return cnd_find_version (cnd_from_c_string (__func__, text));
}
