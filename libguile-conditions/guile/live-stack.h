/* Looking at, and shortening, the VM stack of the running thread.  This
   serves the code that `guild explain' compiles.  */

#ifndef CND_GUILE_LIVE_STACK_H
#define CND_GUILE_LIVE_STACK_H

#include <libguile.h>

/* Such code makes a tail call as an ordinary call, and returns its values
   at once.  It calls this just before.  If the caller was reached from the
   same call site through nothing but such calls, a loop has gone round, and
   the frames since the first turn are removed.  */
SCM cnd_drop_last_turn (void);

/* Whether the primitive PROCEDURE called the procedure that calls this.  */
SCM cnd_called_by_p (SCM procedure);

/* Overwrite the variable in SLOT of the frame at ADDRESS, so that the
   collector may take its value.  The frame must have no more use for it.  */
SCM cnd_clear_slot (SCM address, SCM slot);

/* The addresses of the COUNT frames at each end of the stack, innermost
   first, as a list: (number-between address ...).  Unlike make-stack, this
   copies nothing.  */
SCM cnd_stack_ends (SCM count);

#endif
