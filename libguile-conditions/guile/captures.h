/* Copies of the stack, for `guild explain' to read values from after it has
   unwound.

   A dynamic-wind in Scheme cannot take them.  Guile calls its thunks from C,
   and an async that suspended the thread in there could never resume it.  */

#ifndef CND_GUILE_CAPTURES_H
#define CND_GUILE_CAPTURES_H

#include <libguile.h>

/* A copy of the current stack, as from make-stack; or #f if it is very deep,
   or if this place has had its share.  */
SCM cnd_copy_stack (void);

/* Keep such a copy among the recent ones.  OBJECTS is a list of what is being
   raised, or is empty if that is not known.  */
SCM cnd_note_unwinding (SCM objects);

/* Do that on any non-local exit between these two calls, which must pair up
   like the parts of a dynamic-wind.  */
SCM cnd_watch_unwinding (void);
SCM cnd_end_watch (void);

/* Like cnd_watch_unwinding, but call PROCEDURE, with asyncs blocked.  It gets
   the addresses of the frames that are inside the present one by then.  */
SCM cnd_watch_escape (SCM procedure);

/* Add MORE to a count of caught errors that all threads share, and return it.
   (ice-9 atomic) takes 10 ms to load.  */
SCM cnd_count_catches (SCM more);

/* Like cnd_watch_escape, but add 1 to that count, unless one of the addresses
   is in RANGE, a pair.  This spares each run a call of Scheme.  */
SCM cnd_count_escape (SCM range);

/* A variable that has the recent copies, the latest first.  Each is a vector
   of a number for its place, its addresses, the copy, the current module, the
   time, and the objects.  */
SCM cnd_recent_captures (void);

void cnd_init_captures (void);

#endif
