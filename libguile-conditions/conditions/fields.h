/* Reading the fields and properties of a condition.  Every CONDITION here
   has been checked to be one.  */

#ifndef CND_CONDITIONS_FIELDS_H
#define CND_CONDITIONS_FIELDS_H

#include "conditions/fast-path.h"

/* The first field or property called NAME, or else FALLBACK, which may be
   SCM_UNDEFINED.  */
SCM cnd_property (SCM condition, SCM name, SCM fallback);

/* The same with its arguments checked.  An absent property gives FALLBACK,
   or an error if that is SCM_UNDEFINED.  */
SCM cnd_property_or (const char *who, SCM condition, SCM name, SCM fallback);

/* A fresh alist of the properties, each name once.  */
SCM cnd_properties (SCM condition);
SCM cnd_property_names (SCM condition);

/* The slow way to cnd_typed_field.  */
SCM cnd_interpreted_field (SCM obj, SCM type, size_t index);

/* Field INDEX of the first component of OBJ, any object, that belongs to
   TYPE; or SCM_UNDEFINED if there is none.  */
CND_QUICK_PATH SCM
cnd_typed_field (SCM obj, SCM type, size_t index)
{
  SCM found = cnd_find_quickly (obj, type, true);
  return SCM_IMP (found) || cnd_may_be_replaced (type)
             ? cnd_interpreted_field (obj, type, index)
             : cnd_field (found, index);
}

/* The same by NAME, with its arguments checked.  An absent field is an
   error.  */
SCM cnd_named_field (const char *who, SCM condition, SCM type, SCM name);

/* The first component of OBJ that belongs to TYPE, or #f.  One that Guile left
   out of its own error is made up.  */
SCM cnd_find_component (SCM obj, SCM type);

/* A new instance of just TYPE from that component, or #f.  */
SCM cnd_extract (SCM condition, SCM type);

#endif
