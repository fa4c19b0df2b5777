/* Constraints in the simplified grammar.

     reference = () | (integer . reference)
               | (or reference ...) | (and reference ...) | (not . reference)
               | (>= . version) | (<= . version)                           */

#ifndef CND_VERSIONS_CONSTRAINT_DATUM_H
#define CND_VERSIONS_CONSTRAINT_DATUM_H

#include "versions/intervals.h"

cnd_intervals cnd_compile_datum (const char *who, SCM datum);

/* A fresh datum that compiles to SET.  */
SCM cnd_intervals_to_datum (cnd_intervals set);

#endif
