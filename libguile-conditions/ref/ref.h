/* SRFI 123's access to Guile's containers.

   These functions neither raise nor call Scheme code.  What they cannot
   do, they answer with an error code, which (conditions ref) turns into an
   error or handles itself.  That is where users' getters are called.  */

#ifndef CND_REF_REF_H
#define CND_REF_REF_H

#include "ref/errors.h"

SCM cnd_ref (SCM obj, SCM key);
SCM cnd_ref_or (SCM obj, SCM key, SCM fallback);
SCM cnd_set (SCM obj, SCM key, SCM value);

/* The symbols that are keys of OBJ, for an error to list.  */
SCM cnd_known_keys (SCM obj);

void cnd_init_ref (void);

#endif
