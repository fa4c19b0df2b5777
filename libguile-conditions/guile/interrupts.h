/* Stopping a program that `guild explain' runs, on Control-C or after a time,
   and hearing of its exit.

   Guile's `sigaction' would start a thread that the program can see, and a
   timer would take a signal that belongs to the program.  So the waiting is
   done by a thread that Guile does not know of.  */

#ifndef CND_GUILE_INTERRUPTS_H
#define CND_GUILE_INTERRUPTS_H

#include <libguile.h>

/* Call STOP in a new thread: on #t if SIGINT comes while its action is the
   default, or on #f after SECONDS, unless that is #f.  If the process is still
   there some seconds later, it is ended.  Return whether all that was set up.
 */
SCM cnd_watch_for_stop (SCM stop, SCM seconds);

/* Say that each thread has its async.  Until then, the one that got SIGINT
   waits, or it would go on past a `sleep' that the signal has cut short.  */
SCM cnd_asyncs_marked (void);

/* Give STOP all the time that it wants.  */
SCM cnd_cancel_deadline (void);

/* Make a system call that THREAD is in fail with EINTR.  */
SCM cnd_wake_thread (SCM thread);

/* Whether the action of SIGINT is ours, and stands for the default.  */
SCM cnd_watching_interrupt_p (void);

/* Call PROCEDURE when this process calls exit(3): on the status, or on #f
   where the C library does not tell that.  */
SCM cnd_on_exit (SCM procedure);

#endif
