/* Making a condition type from users' arguments.  */

#ifndef CND_CONDITIONS_MAKE_TYPE_H
#define CND_CONDITIONS_MAKE_TYPE_H

#include <libguile.h>
#include <stdbool.h>

/* Guile takes quadratic time over the fields of a new record type.  */
#define CND_MAX_FIELDS 10000

/* A new type.  With MAY_SHADOW, FIELDS can reuse the parent's names.  */
SCM cnd_make_type (const char *who, SCM name, SCM parent, SCM fields,
                   bool may_shadow);

#endif
