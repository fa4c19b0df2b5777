/* Bounding the frames that `guild explain' keeps for tail calls.

   Explained code makes a tail call as an ordinary call, and returns its
   values at once.  A frame that waits in such a call is "kept", and kept
   frames that follow each other are a "run".  All other frames are there
   under `guile' too.  So space is bounded as it is there, if each run is.
   A run can grow in just two ways.

   1. A call pushes a frame on it.  A long run must have some call site in it
      twice.  A hot site calls cnd_drop_last_turn every so often, which cuts
      the run back to that site's first frame.

   2. A composable continuation is resumed on it, and starts with a run of
      its own.  That repeats only if the joined run is captured in turn, and
      is then at the start of the new continuation: any other frame below it
      would pile up under `guile' as well.  So the run must rest directly on
      a prompt.  There, cnd_keep_frame_p drops it before any call that might
      resume a continuation, and the call is a real tail call.

   A SITE is the return address of the call, with the tag of a fixnum in its
   two low bits.  */

#ifndef CND_GUILE_TAIL_CALLS_H
#define CND_GUILE_TAIL_CALLS_H

#include <libguile.h>

/* Note that the bytevector IMAGE holds explained code, which obeys both
   rules by itself.  */
SCM cnd_add_explained_code (SCM image);

/* If the caller's run has an earlier frame that waits at SITE, put the
   caller's frame in the place of the first such.  */
SCM cnd_drop_last_turn (SCM site);

/* Whether the caller's frame may stay while it calls CALLEE at SITE.  If that
   holds for the code of CALLEE on any stack, the result is the address of that
   code, tagged like a site.  If it is #f, the rest of the run is gone.  */
SCM cnd_keep_frame_p (SCM callee, SCM site);

#endif
