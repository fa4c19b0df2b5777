/* Advice on a misspelt name.  */

#ifndef CND_TEXT_SPELLING_H
#define CND_TEXT_SPELLING_H

#include <libguile.h>

/* Those symbols in the list CANDIDATES that are nearest to NAME, if they are
   near enough to suggest.  A typo is an insertion, a deletion, a change or a
   swap.  Case does not count.  */
SCM cnd_near_names (SCM name, SCM candidates);

/* The symbol in the list CANDIDATES that NAME most likely misspells, or
   #f if none is close.  */
SCM cnd_near_miss (SCM name, SCM candidates);

/* A clause that suggests one of FIELDS for NAME, or else lists them.  */
SCM cnd_field_advice (SCM name, SCM fields);

#endif
