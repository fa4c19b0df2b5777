/* Short names for sets of symbol types, for the tables in this folder.  */

#ifndef CND_GUILE_ERRORS_TYPE_SETS_H
#define CND_GUILE_ERRORS_TYPE_SETS_H

#include "types/standard-symbols.h"

#define T CND_IS
#define BAD_RANGE (T (DOMAIN) | T (RANGE))
#define BAD_TEXT (T (READ) | T (LEXICAL))
#define MISSING_FILE (T (FILE) | T (NOT_FOUND) | T (NONEXISTENT))
#define NO_MEMORY (T (MEMORY) | T (RESTRICTION))

#endif
