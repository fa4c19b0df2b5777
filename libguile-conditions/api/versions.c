/* The public function that finds a version in text.  */

#include "api/guile-conditions.h"
#include "raising/raise.h"
#include "versions/find.h"

#include <string.h>

/* The release in TEXT, such as (1 1 1) in "OpenSSL 1.1.1w", or #f.  */
GCOND_API SCM gcond_find_version (const char *text);

SCM
gcond_find_version (const char *text)
{
  gcond_init ();
  if (text == NULL)
    cnd_fail (__func__, CND_BAD_VALUE, SCM_BOOL_F,
              "expected a string, but got NULL", SCM_EOL);
  return cnd_find_version (scm_from_stringn (
      text, strlen (text), "UTF-8", SCM_FAILED_CONVERSION_QUESTION_MARK));
}
