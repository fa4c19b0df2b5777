/* An `equal?' that ends on cycles through pairs, vectors and records.  */

#ifndef CND_REF_EQUALITY_H
#define CND_REF_EQUALITY_H

#include <libguile.h>
#include <stdbool.h>

/* Whether OBJ is small enough to show that it has no such cycle.  Allocates
   nothing.  */
bool cnd_is_plainly_finite (SCM obj);

bool cnd_is_equal (SCM a, SCM b);

#endif
