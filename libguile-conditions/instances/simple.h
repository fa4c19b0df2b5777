/* Simple conditions, put together without any check.  */

#ifndef CND_INSTANCES_SIMPLE_H
#define CND_INSTANCES_SIMPLE_H

#include <libguile.h>

/* R7RS's `error' raises a bare &message.  A mark says whether one that was
   made here is such an error.  See r7rs-errors.h.  */
enum cnd_message_mark
{
  CND_MERE_MESSAGE = 1,
  CND_ERROR_MESSAGE
};

/* An instance of TYPE whose fields are all still to be set.  */
SCM cnd_blank_instance (SCM type);

/* Instances of a type known to have one field, or two.  */
SCM cnd_instance_1 (SCM type, SCM first);
SCM cnd_instance_2 (SCM type, SCM first, SCM second);

#endif
