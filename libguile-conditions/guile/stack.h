/* Reading the stack while an error is being raised.  */

#ifndef CND_GUILE_STACK_H
#define CND_GUILE_STACK_H

#include <libguile.h>

/* A bytevector of where each frame of the current stack will go on,
   innermost first, in 64 bits each.  */
SCM cnd_stack_addresses (void);

/* The call of the primitive that raised, as a list of its name and the
   arguments that were given; or #f.  STACK is #t for the current one, or a
   delimited continuation.  */
SCM cnd_failing_call (SCM stack);

void cnd_init_stack (void);

#endif
