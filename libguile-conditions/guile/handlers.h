/* Where Guile keeps its exception handlers.  */

#ifndef CND_GUILE_HANDLERS_H
#define CND_GUILE_HANDLERS_H

#include <libguile.h>

/* The fluid in which Guile before 3.0.10 lists the handlers that remain
   while one of them runs.  Handlers installed meanwhile are ignored
   unless they are added to it.  Its value is #f outside a handler, and
   always #f in later releases.  */
extern SCM cnd_remaining_handlers;

void cnd_init_handlers (void);

#endif
