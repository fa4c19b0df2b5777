/* What R7RS's `error' raises has no type to say that it is an error.  It is
   a message that was not made here, any irritants, and nothing else.  To
   stay an error in a larger compound, its message is copied with a mark.  */

#ifndef CND_INSTANCES_R7RS_ERRORS_H
#define CND_INSTANCES_R7RS_ERRORS_H

#include <libguile.h>
#include <stdbool.h>

/* Whether CONDITION has just that shape, after any attachments.  */
bool cnd_is_r7rs_error (SCM condition);

/* Whether COMPONENT is such a copy.  */
bool cnd_is_error_message (SCM component);

/* Put copies in place of the messages that need one, in the fresh list
   COMPONENTS.  SPANS has, for each R7RS error that went into that list, a
   pair of its first and its last cell.  */
void cnd_keep_r7rs_errors (SCM components, SCM spans);

#endif
