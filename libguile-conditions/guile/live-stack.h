/* Looking at the VM stack of the running thread.  This serves the code that
   `guild explain' compiles.  */

#ifndef CND_GUILE_LIVE_STACK_H
#define CND_GUILE_LIVE_STACK_H

#include <libguile.h>

/* Whether the primitive PROCEDURE called the procedure that calls this.  */
SCM cnd_called_by_p (SCM procedure);

/* Overwrite the variable in SLOT of the frame at ADDRESS, so that the
   collector may take its value.  The frame must have no more use for it.  */
SCM cnd_clear_slot (SCM address, SCM slot);

/* Make THUNK an async after each collection.  Guile calls after-gc-hook from
   C, and another async that suspended the thread in there could never resume
   it.  */
SCM cnd_after_each_gc (SCM thunk);

/* The addresses of the COUNT frames at each end of the stack, innermost
   first, as a list: (number-between address ...).  Unlike make-stack, this
   copies nothing.  */
SCM cnd_stack_ends (SCM count);

#endif
