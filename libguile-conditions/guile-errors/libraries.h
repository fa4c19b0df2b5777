/* The throws that do not follow Guile's convention: those of some of its
   own modules, and of the libraries that are known without being asked.  */

#ifndef CND_GUILE_ERRORS_LIBRARIES_H
#define CND_GUILE_ERRORS_LIBRARIES_H

#include "guile-errors/failure.h"

/* If FAILURE, still opaque, has a known key and the arguments that go with
   it, decode it and return true.  */
bool cnd_decode_library_throw (cnd_failure *failure);

/* LIST with those keys in front whose messages say all that their
   printers do.  */
SCM cnd_add_library_keys (SCM list);

void cnd_init_libraries (void);

#endif
