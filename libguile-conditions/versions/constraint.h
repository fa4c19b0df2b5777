/* Compiled version constraints, as Scheme objects.

   They are SMOBs: Scheme code cannot alter one, Guile's exception
   predicates do not throw on one, and making the type does not load GOOPS,
   as scm_make_foreign_object_type would.  */

#ifndef CND_VERSIONS_CONSTRAINT_H
#define CND_VERSIONS_CONSTRAINT_H

#include "versions/intervals.h"

bool cnd_is_constraint (SCM obj);

SCM cnd_constraint_from_intervals (cnd_intervals set);
SCM cnd_constraint_from_r6rs (const char *who, SCM datum);

/* OBJ, a constraint, a string or a simplified datum, as a constraint.  */
SCM cnd_to_constraint (const char *who, SCM obj);

/* The same as a set.  An R6RS reference is refused.  */
cnd_intervals cnd_to_intervals (const char *who, SCM obj);

SCM cnd_constraint_to_datum (const char *who, SCM obj);

/* Whether VERSION, a list or a string, satisfies what cnd_to_constraint
   takes.  For a list and a constraint, this allocates nothing.  */
bool cnd_satisfies (const char *who, SCM version, SCM constraint);

/* A sentence on a likely mistake in the valid CONSTRAINT, for the error when
   no version satisfies it; or #f.  */
SCM cnd_constraint_advice (SCM constraint);

/* Raise a version-skew error about WHAT unless VERSION satisfies
   CONSTRAINT.  VERSION is #f if WHAT has none.  */
void cnd_require_version (const char *who, SCM what, SCM version,
                          SCM constraint);

void cnd_init_constraints (void);

#endif
