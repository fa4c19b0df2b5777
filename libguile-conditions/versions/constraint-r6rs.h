/* R6RS version references (section 7.1).

     reference = (sub ...) | (and reference ...) | (or reference ...)
               | (not reference)
     sub       = natural | (>= natural) | (<= natural)
               | (and sub ...) | (or sub ...) | (not sub)

   These are no intervals: ((>= 1) 4) has a hole in every major version.
   So a reference is kept as a checked copy of its datum.  */

#ifndef CND_VERSIONS_CONSTRAINT_R6RS_H
#define CND_VERSIONS_CONSTRAINT_R6RS_H

#include <libguile.h>
#include <stdbool.h>

void cnd_check_r6rs_reference (const char *who, SCM datum);

/* These take a checked REFERENCE.  Matching allocates nothing.  */
SCM cnd_copy_r6rs_reference (SCM reference);
bool cnd_r6rs_matches (SCM reference, SCM version);

#endif
