/* Reading the fields and properties of a condition.  Every CONDITION here
   has been checked to be one.  */

#ifndef CND_FIELDS_H
#define CND_FIELDS_H

#include <libguile.h>

/* The first field or property called NAME, or SCM_UNDEFINED.  */
SCM cnd_property (SCM condition, SCM name);

/* The same with its arguments checked.  An absent property gives FALLBACK,
   or an error if that is SCM_UNDEFINED.  */
SCM cnd_property_or (const char *who, SCM condition, SCM name, SCM fallback);

/* A fresh alist of the properties, each name once.  */
SCM cnd_properties (SCM condition);
SCM cnd_property_names (SCM condition);

/* The first component that belongs to TYPE, or #f.  One that Guile left
   out of its own error is made up.  */
SCM cnd_find_component (SCM condition, SCM type);

/* A new instance of just TYPE from that component, or #f.  */
SCM cnd_extract (SCM condition, SCM type);

/* CONDITION with each failure spelt out as real components.  */
SCM cnd_classify_condition (SCM condition);

#endif
