/* Where Guile keeps its exception handlers, and its printers of them.

   Guile names none of these, so they are found by trial when the library
   loads.  Each has a stand-in for when that fails.  */

#ifndef CND_GUILE_HANDLERS_H
#define CND_GUILE_HANDLERS_H

#include <libguile.h>
#include <stdbool.h>

/* The fluid whose bindings are the handlers, or #f.  One that unwinds is a
   pair of a prompt tag and a type.  Any other is a procedure; from 3.0.10 on,
   with a fluid consed on, which says whether it is running.  */
extern SCM cnd_innermost_handler;
extern bool cnd_handlers_have_fluids;

/* The fluid in which Guile before 3.0.10 lists the handlers that remain
   while one of them runs.  Handlers installed meanwhile are ignored
   unless they are added to it.  Its value is #f outside a handler, and
   always #f in later releases.  */
extern SCM cnd_remaining_handlers;

/* Whether the fluid's value ENTRIES makes Guile ignore a new handler.  The
   short cut of (conditions internal guile handlers), a pair that is its own
   tail, does not.  */
static inline bool
cnd_handler_is_running (SCM entries)
{
  return scm_is_pair (entries) && !scm_is_eq (SCM_CDR (entries), entries);
}

/* What set-exception-printer! has for KEY, or #f.  */
SCM cnd_exception_printer (SCM key);

void cnd_init_handlers (void);

#endif
