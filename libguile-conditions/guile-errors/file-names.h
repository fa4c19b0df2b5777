/* The file names that Guile leaves out of its errors.  They are still in
   the frame of the primitive that failed, until the stack unwinds.  So is
   the name of a group that was not found.  */

#ifndef CND_GUILE_ERRORS_FILE_NAMES_H
#define CND_GUILE_ERRORS_FILE_NAMES_H

#include "guile-errors/decoding.h"

/* The primitives whose every failure is about a file.  */
#define CND_FILE_CALLS                                                        \
  " open-file open open-fdes openat open-fdes-at stat lstat statat chown "    \
  "chown-at chownat chmod chmodat link symlink symlinkat readlink chdir "     \
  "chroot getcwd copy-file mkdir mkdirat rmdir rename-file rename-file-at "   \
  "renameat delete-file delete-file-at mkstemp mkstemp! mkdtemp tmpfile "     \
  "canonicalize-path opendir readdir closedir utime mknod flock fsync "       \
  "truncate-file ftruncate load-thunk-from-file "

/* If FAILURE lacks names that STACK has, return a list of the name at fault
   and then all the names; or else #f.  STACK is as in guile/stack.h.  */
SCM cnd_find_file_names (const cnd_failure *failure, SCM stack);

#endif
