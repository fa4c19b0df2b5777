/* Common mistakes in constraint strings: typos, and the syntax of other
   tools.  The error for each suggests the corrected string.  */

#ifndef CND_VERSIONS_TYPOS_H
#define CND_VERSIONS_TYPOS_H

#include "versions/scanner.h"

/* Call this where a term starts.  It raises if the operator is mistaken.  */
void cnd_check_operator (const cnd_scanner *in);

/* Call this where a term ends.  It raises if the separator is mistaken.  */
void cnd_check_separator (const cnd_scanner *in);

#endif
