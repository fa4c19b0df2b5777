/* Conditions with symbol types and free properties, as in WG2.

   Such a condition is one &properties component, followed by the
   components that it implies: the matching R6RS types, and &who, &message
   and &irritants.  Those are there for Guile's own handlers and
   predicates, and add no symbol type or property.  */

#ifndef CND_INSTANCES_SYMBOLIC_H
#define CND_INSTANCES_SYMBOLIC_H

#include "types/standard-records.h"

enum cnd_symbolic_field
{
  CND_SYMBOLIC_TYPES,
  CND_SYMBOLIC_PROPERTIES,
  CND_SYMBOLIC_IMPLIED /* the list of the implied components' types */
};

/* The components of a condition with TYPES and PROPERTIES, lists that it
   keeps.  RECORDS are further types to imply, and the list LAST has
   further components, which count as implied too.  */
SCM cnd_symbolic_components (SCM types, SCM properties, cnd_record_set records,
                             SCM last);

/* The same with just the components in the list IMPLIED.  */
SCM cnd_symbolic_with (SCM types, SCM properties, SCM implied);

#endif
