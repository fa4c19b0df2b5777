/* Constraints as strings, with npm's meaning on releases.

     constraint  = alternative {"||" alternative}
     alternative = term {("," | space) term}
     term        = [operator] version | version " - " version
     operator    = "=" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "^" | "~" |
   "~>"

   A version with a wildcard, or with fewer than three parts, stands for
   all that start with it.  */

#ifndef CND_VERSIONS_CONSTRAINT_STRING_H
#define CND_VERSIONS_CONSTRAINT_STRING_H

#include "versions/intervals.h"

cnd_intervals cnd_parse_constraint (const char *who, SCM text);

/* Write SET so that it reads back the same.  */
void cnd_write_constraint (cnd_intervals set, SCM port);

#endif
