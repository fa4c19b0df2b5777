/* Where Guile keeps its exception handlers, and its printers of them.

   Guile names none of these, so they are found by trial when the library
   loads.  Each has a stand-in for when that fails.  */

#ifndef CND_GUILE_HANDLERS_H
#define CND_GUILE_HANDLERS_H

#include <libguile.h>
#include <stdbool.h>

/* The fluid whose bindings are the handlers, or #f.  We call a value of it an
   entry.  The entry of a handler that unwinds first is a pair of a prompt tag
   and a type.  Any other entry is a procedure; or, from 3.0.10 on, a pair of a
   fluid and a procedure.  That handler is running, and is skipped, if its
   fluid has reached the value of cnd_handler_epoch.  */
extern SCM cnd_innermost_handler;
extern SCM cnd_handler_epoch; /* a fluid; #f before 3.0.10 */

/* The fluid in which Guile before 3.0.10 lists the handlers that remain
   while one of them runs.  Handlers installed meanwhile are ignored
   unless they are added to it.  Its value is #f outside a handler, and
   always #f in later releases.  */
extern SCM cnd_remaining_handlers;

/* The pair that (conditions internal guile short-cut) fills in, and puts in
   that fluid in place of #f.  */
extern SCM cnd_short_cut;

/* Whether that fluid's value ENTRIES makes Guile ignore a new handler.  */
static inline bool
cnd_handler_is_running (SCM entries)
{
  return scm_is_true (entries) && !scm_is_eq (entries, cnd_short_cut);
}

/* A fresh list of all the entries, innermost first.  This takes linear time,
   where fluid-ref* would take quadratic.  */
SCM cnd_list_handlers (void);

/* Whether ENTRY, the innermost, is a guard's.  This and the next are only for
   Guile before 3.0.10.  */
bool cnd_is_innermost_guard (SCM entry);

/* A fresh list of the entries outside the guard whose tests are running.  */
SCM cnd_list_outer_handlers (void);

/* Whether there may be so many handlers that Guile's search is slow.  */
bool cnd_may_have_many_handlers (void);

/* What set-exception-printer! has for KEY, or #f.  */
SCM cnd_exception_printer (SCM key);

void cnd_init_handlers (void);

#endif
