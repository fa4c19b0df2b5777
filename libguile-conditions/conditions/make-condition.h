/* Making conditions from users' arguments, in each dialect's way.  Every
   argument is checked, and errors name WHO.  */

#ifndef CND_CONDITIONS_MAKE_CONDITION_H
#define CND_CONDITIONS_MAKE_CONDITION_H

#include "support/arguments.h"

/* An instance of TYPE from alternating field names and values.  */
SCM cnd_make_simple (const char *who, SCM type, cnd_arguments *fields);

/* The same from an association list.  */
SCM cnd_make_from_alist (const char *who, SCM type, SCM alist);

/* A condition of each type in the list TYPES, where a field that several
   of them share is given once.  */
SCM cnd_make_flat (const char *who, SCM types, cnd_arguments *fields);

/* What SRFI 35's `condition' macro makes.  SHAPE has a list of field names
   for each clause, and VALUES the clause's type and then those fields.
   With SHARE, a missing field is taken from another clause.  */
SCM cnd_make_from_clauses (SCM shape, cnd_arguments *values, bool share);

/* The condition with the components of all CONDITIONS, in order.  */
SCM cnd_compose (const char *who, cnd_arguments *conditions);

/* Check and copy the list TYPES and the PROPERTIES into a condition.  */
SCM cnd_symbolic_from_alist (const char *who, SCM types, SCM properties);
SCM cnd_make_symbolic (const char *who, SCM types, cnd_arguments *properties);

#endif
