/* The private side of the public header.  */

#ifndef CND_API_INIT_H
#define CND_API_INIT_H

#include "api/guile-conditions.h"

/* The entry point for `load-extension': define the primitives in the
   current module.  */
GCOND_API void gcond_init_extension (void);

void cnd_init_catch (void);
void cnd_init_pointers (void);

#endif
