/* Finding a release in any text, such as what --version prints.

   The first of the best kind is taken:

     1. numbers with dots, as in "OpenSSH_9.2p1";
     2. the same at the end of a name, as in "go1.21";
     3. one number that is no part of a name, as in "less 590".

   An epoch is passed over.  So is all that follows the number in a word that
   starts with one, as the revision in "590-2.1".  */

#ifndef CND_VERSIONS_FIND_H
#define CND_VERSIONS_FIND_H

#include <libguile.h>

/* The release in the string TEXT, or #f.  */
SCM cnd_find_version (SCM text);

#endif
