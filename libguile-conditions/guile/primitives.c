/* What the modules under (conditions internal guile) are built on.  */

#include "support/primitives.h"
#include "guile/handlers.h"

static SCM
remaining_handlers (void)
{
  return cnd_remaining_handlers;
}

const cnd_primitive cnd_guile_primitives[] = {
  { "%remaining-handlers", 0, 0, false, remaining_handlers, NULL },
  { 0 },
};
