/* The errors that Guile's own modules raise by calling `error'.  */

#ifndef CND_GUILE_ERRORS_KNOWN_MESSAGES_H
#define CND_GUILE_ERRORS_KNOWN_MESSAGES_H

#include "guile-errors/failure.h"

/* If FAILURE, a call of `error', is one of Guile's, add what is known.  */
void cnd_recognise_known_message (cnd_failure *failure);

#endif
