/* What `register-throw!' has been told.  A description is data that no
   Scheme code can reach, and looking one up takes no lock.  */

#ifndef CND_GUILE_ERRORS_REGISTRY_H
#define CND_GUILE_ERRORS_REGISTRY_H

#include "guile-errors/failure.h"

/* Describe KEY, in place of any earlier description.  TYPES is a list of
   symbols, ARGUMENTS a list of symbols and #f or else #f, and MESSAGE a
   string or #f.  All are copied, and none is checked.  With TAKES_REST, the
   last of ARGUMENTS names the list of all further ones.  */
void cnd_register_throw (SCM key, SCM types, SCM arguments, bool takes_rest,
                         SCM message);

/* The description of KEY, or #f.  */
SCM cnd_find_description (SCM key);

bool cnd_names_arguments (SCM description);

/* If FAILURE fits DESCRIPTION, read it so and return true.  */
bool cnd_apply_description (cnd_failure *failure, SCM description);

/* The types of FAILURE's description, a list that must not be changed.  */
SCM cnd_described_types (const cnd_failure *failure);

/* The names of its arguments, likewise; #f stands for one that has none.  */
SCM cnd_described_names (const cnd_failure *failure);

/* The argument of FAILURE that is called NAME, or SCM_UNDEFINED.  */
SCM cnd_described_argument (const cnd_failure *failure, SCM name);

#endif
