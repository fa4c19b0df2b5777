/* The standard types of each library's codes.  None of the libraries is needed
   to build or to run this one, so their numbers are written out.  */

#ifndef CND_GUILE_ERRORS_CODE_TABLES_H
#define CND_GUILE_ERRORS_CODE_TABLES_H

#include "guile-errors/error-codes.h"

extern const cnd_code_types cnd_sqlite_codes[];
/* These add to the types of the primary code.  */
extern const cnd_code_types cnd_sqlite_extended_codes[];
extern const cnd_code_types cnd_git_codes[];
extern const cnd_code_types cnd_git_classes[];
extern const cnd_code_types cnd_gnutls_codes[];
/* Those of `getaddrinfo'.  */
extern const cnd_code_types cnd_resolver_codes[];

#endif
