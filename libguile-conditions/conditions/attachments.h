/* What this library adds to a condition on its way to a handler.  */

#ifndef CND_CONDITIONS_ATTACHMENTS_H
#define CND_CONDITIONS_ATTACHMENTS_H

#include "types/record-types.h"

/* CONDITION with VALUE attached.  Takes constant time.  */
SCM cnd_attach (SCM condition, enum cnd_attachment kind, SCM value);

/* A fresh list of the values of KIND in CONDITION, oldest first.  */
SCM cnd_attachments (SCM condition, enum cnd_attachment kind);

/* Whether OBJ, any object, is what `exit' raises.  */
bool cnd_is_exit (SCM obj);

/* OBJ, any object, with the file names that Guile left out of it, if STACK
   has them.  STACK is as in guile/stack.h.  */
SCM cnd_name_files (SCM obj, SCM stack);

#endif
