/* Access to arrays of any rank and element type, which include SRFI 4
   vectors, bytevectors and bitvectors.  See ref.h.

   A key is a list with an index for each dimension, or an index into the
   first.  That gives a shared slice if more dimensions remain, so that a
   chain of keys reaches an element.  */

#ifndef CND_REF_ARRAYS_H
#define CND_REF_ARRAYS_H

#include <libguile.h>

SCM cnd_array_ref (SCM array, SCM key);
SCM cnd_array_set (SCM array, SCM key, SCM value);

#endif
