/* Compound conditions, put together without any check.  */

#ifndef CND_INSTANCES_COMPOUND_H
#define CND_INSTANCES_COMPOUND_H

#include "support/lists.h"

/* The condition whose components are COMPONENTS, a list that it keeps.  */
SCM cnd_compound (SCM components);

/* CONDITION with COMPONENT, an attachment, in front.  Takes constant time.  */
SCM cnd_prepend (SCM component, SCM condition);

/* A fresh list of the components of CONDITION.  */
SCM cnd_component_list (SCM condition);

/* Add the components of CONDITION to Q.  */
void cnd_enqueue_components (cnd_queue *q, SCM condition);

#endif
