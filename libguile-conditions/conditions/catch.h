/* What `guard' does, for C.  It tests a raised object before it unwinds, so
   that one of another type keeps its backtrace, and stays continuable.

   Scheme has its own copy, in (conditions internal guile handlers): C
   programs need no module, and Scheme code must be able to suspend.  The two
   share the tests in test-suite/support/catching.scm.  */

#ifndef CND_CONDITIONS_CATCH_H
#define CND_CONDITIONS_CATCH_H

#include <libguile.h>

typedef SCM cnd_body (void *data);

/* Return what BODY returns, and store SCM_UNDEFINED in RAISED.  If it raises
   an object of TYPE, a condition type, a symbol or #t, store that.  */
SCM cnd_catch (SCM type, cnd_body *body, void *data, SCM *raised);

/* A Scheme procedure that calls BODY.  */
SCM cnd_make_thunk (cnd_body *body, void *data);

void cnd_init_catch (void);

#endif
