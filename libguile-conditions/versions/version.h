/* Versions: lists of exact integers, ordered as if padded with zeros.

   A pre-release is its release, padded to three parts, then -1, then its
   identifiers: 1 and N for a number, or 2, the character codes and 0 for a
   word.  So "1.0-rc.2" is (1 0 0 -1 2 114 99 0 1 2), which keeps SemVer's
   order and lies inside (1 0 0) but below it.  */

#ifndef CND_VERSIONS_VERSION_H
#define CND_VERSIONS_VERSION_H

#include "guile/objects.h"
#include "support/lists.h"

#define CND_RELEASE_PARTS 3

static inline bool
cnd_is_digit (int c)
{
  return c >= '0' && c <= '9';
}

/* Versions are read in lower case.  */
static inline bool
cnd_is_letter (int c)
{
  return c >= 'a' && c <= 'z';
}

enum cnd_version_marker
{
  CND_PRE_RELEASE = -1,
  CND_END_OF_WORD = 0,
  CND_NUMBER = 1,
  CND_WORD = 2
};

int cnd_compare_large_integers (SCM a, SCM b);

/* -1, 0 or 1, for two exact integers.  */
static inline int
cnd_compare_integers (SCM a, SCM b)
{
  if (scm_is_eq (a, b))
    return 0;
  if (SCM_LIKELY (cnd_is_fixnum (a) && cnd_is_fixnum (b)))
    return cnd_fixnum_value (a) < cnd_fixnum_value (b) ? -1 : 1;
  return cnd_compare_large_integers (a, b);
}

static inline bool
cnd_is_negative (SCM integer)
{
  return cnd_compare_integers (integer, SCM_INUM0) < 0;
}

/* Remove and return the first part of *VERSION, or 0 if there is none.  */
static inline SCM
cnd_pop_part (SCM *version)
{
  if (!scm_is_pair (*version))
    return SCM_INUM0;
  SCM part = SCM_CAR (*version);
  *version = SCM_CDR (*version);
  return part;
}

/* -1, 0 or 1, for two versions.  */
static inline int
cnd_compare_versions (SCM a, SCM b)
{
  int order = 0;
  while (order == 0 && (scm_is_pair (a) || scm_is_pair (b)))
    order = cnd_compare_integers (cnd_pop_part (&a), cnd_pop_part (&b));
  return order;
}

/* Write PARTS with dots, and at least MINIMUM of them.  */
void cnd_write_parts (SCM parts, size_t minimum, SCM port);

/* The same, but a pre-release is written as one.  */
void cnd_write_version (SCM version, size_t minimum, SCM port);

SCM cnd_version_to_string (SCM version);

#endif
