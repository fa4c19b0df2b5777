/* The order of Debian's package versions, [EPOCH:]UPSTREAM[-REVISION].

   The three fields are compared in turn.  Each is a series of texts and
   numbers.  In a text, "~" is before its end, and that is before letters, and
   those before all else.  The empty string is before every version.  */

#ifndef CND_VERSIONS_PACKAGE_H
#define CND_VERSIONS_PACKAGE_H

#include <libguile.h>

/* -1, 0 or 1, for two strings.  */
int cnd_compare_package_versions (const char *who, SCM a, SCM b);

#endif
