/* Reading the stack while an error is being raised.  */

#ifndef CND_GUILE_STACK_H
#define CND_GUILE_STACK_H

#include <libguile.h>
#include <stdbool.h>

/* Whether Guile's stack is laid out as we expect.  If not, the functions
   here find no frames.  */
SCM cnd_stack_layout_known_p (void);

/* A bytevector of where each frame of the current stack will go on,
   innermost first, in 64 bits each.  MOST, if it is given, limits their
   number.  */
SCM cnd_stack_addresses (SCM most);

/* How high the frame of the running primitive is on the stack.  */
size_t cnd_stack_height (void);

/* The addresses of the innermost few frames that are at least that high.  */
SCM cnd_addresses_above (size_t height);

/* Those of all the frames of THREAD, if it is in a C primitive and stays
   there while they are read; or else #f.  */
SCM cnd_thread_addresses (SCM thread);

/* The innermost call of a primitive whose name is WANTED, as a list of that
   name and the arguments that were given; or #f.  STACK is #t for the current
   one, or a delimited continuation.  WANTED must not call Scheme.  */
SCM cnd_find_call (SCM stack, bool (*wanted) (SCM name, const void *data),
                   const void *data);

void cnd_init_stack (void);

#endif
