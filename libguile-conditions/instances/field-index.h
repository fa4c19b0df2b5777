/* An index, by name, of the unset fields of new instances.  Without it,
   filling in a type with many fields would take quadratic time.  */

#ifndef CND_INSTANCES_FIELD_INDEX_H
#define CND_INSTANCES_FIELD_INDEX_H

#include <libguile.h>
#include <stdbool.h>

/* An index for INSTANCES, a list of blank instances; or #f if they have
   so few fields that a search is quicker.  */
SCM cnd_index_fields (SCM instances);

/* In each instance that has a field NAME, set the first such field that is
   unset.  Return false, and set none, if there is no such instance, or if
   one of them has no such field left or had it set in some other way.  */
bool cnd_set_indexed_field (SCM index, SCM name, SCM value);

/* No more than this many fields are few.  */
#define CND_FEW_FIELDS 64

#endif
