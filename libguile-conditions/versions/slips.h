/* Constraints as other tools spell them, and slips of the hand.  Each is
   refused with the spelling that was meant.  */

#ifndef CND_VERSIONS_SLIPS_H
#define CND_VERSIONS_SLIPS_H

#include "versions/scanner.h"

/* Each returns if there is no slip at the current position, which is where a
   term starts; or just where one has ended.  */
void cnd_check_operator (const cnd_scanner *in);
void cnd_check_separator (const cnd_scanner *in);

#endif
