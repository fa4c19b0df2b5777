/* Turning what the table says of Guile's errors into real components.  */

#ifndef CND_CONDITIONS_CLASSIFY_H
#define CND_CONDITIONS_CLASSIFY_H

#include <libguile.h>

/* CONDITION with each failure spelt out as real components.  */
SCM cnd_classify_condition (SCM condition);

#endif
