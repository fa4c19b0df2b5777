/* Advice on a misspelt name.  */

#ifndef CND_TEXT_SPELLING_H
#define CND_TEXT_SPELLING_H

#include <libguile.h>

/* The symbol in the list CANDIDATES that NAME most likely misspells, or
   #f if none is close.  */
SCM cnd_near_miss (SCM name, SCM candidates);

/* A clause that suggests one of FIELDS for NAME, or else lists them.  */
SCM cnd_field_advice (SCM name, SCM fields);

#endif
