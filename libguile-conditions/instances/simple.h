/* Simple conditions, put together without any check.  */

#ifndef CND_INSTANCES_SIMPLE_H
#define CND_INSTANCES_SIMPLE_H

#include <libguile.h>

/* An instance of TYPE whose fields are all still to be set.  */
SCM cnd_blank_instance (SCM type);

/* Instances of a type known to have one field, or two.  */
SCM cnd_instance_1 (SCM type, SCM first);
SCM cnd_instance_2 (SCM type, SCM first, SCM second);

#endif
