/* Raising an object, and the errors that this library raises.  */

#ifndef CND_RAISING_RAISE_H
#define CND_RAISING_RAISE_H

#include "types/standard-symbols.h"

_Noreturn void cnd_raise (SCM obj);
SCM cnd_raise_continuable (SCM obj);

/* Raise a condition of the symbol types TYPES, a list, from WHO, a
   symbol.  Its message is FORMAT, a string, filled from the list ARGS;
   PROPERTIES is an alist of any others.  */
_Noreturn void cnd_raise_error (SCM who, SCM types, SCM properties, SCM format,
                                SCM args);

/* The same for the usual case, where WHAT is the value at fault.  */
_Noreturn void cnd_fail (const char *who, cnd_symbol_set types, SCM what,
                         const char *format, SCM args);

void cnd_init_raising (void);

#endif
