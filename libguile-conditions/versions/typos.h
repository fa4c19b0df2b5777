/* Common mistakes in constraint strings: typos, and the syntax of other
   tools.  The error for each suggests the corrected string.  */

#ifndef CND_VERSIONS_TYPOS_H
#define CND_VERSIONS_TYPOS_H

#include "versions/scanner.h"

/* Call this where a term starts.  It raises if the operator is mistaken.  */
void cnd_check_operator (const cnd_scanner *in);

/* Call this where a term ends.  It raises if the separator is mistaken.  */
void cnd_check_separator (const cnd_scanner *in);

/* If the constraint string TEXT has a term such as "2.0.0-2.6.3", which is
   valid but was probably meant as a range, return a sentence that says so.
   Otherwise return #f.  */
SCM cnd_range_advice (SCM text);

#endif
