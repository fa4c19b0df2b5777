/* Making conditions: simple ones from field names and values, and
   compounds from other conditions.  */

#ifndef CND_CONDITIONS_MAKE_CONDITION_H
#define CND_CONDITIONS_MAKE_CONDITION_H

#include "support/arguments.h"

/* An instance of TYPE whose fields are all still to be set.  */
SCM cnd_blank_instance (SCM type);

/* Instances of a type known to have one field, or two.  */
SCM cnd_instance_1 (SCM type, SCM first);
SCM cnd_instance_2 (SCM type, SCM first, SCM second);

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

/* The condition whose components are COMPONENTS, a list that it keeps.  */
SCM cnd_compound (SCM components);

/* The condition with the components of all CONDITIONS, in order.  */
SCM cnd_compose (const char *who, cnd_arguments *conditions);

/* CONDITION with COMPONENT in front.  Takes constant time.  */
SCM cnd_prepend (SCM component, SCM condition);

/* A fresh list of the components of CONDITION.  */
SCM cnd_component_list (SCM condition);

#endif
