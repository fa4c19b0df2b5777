/* Ordinary versions, packed into one word.

   Nearly every real version has at most four parts, all small and none
   negative.  Such versions compare as integers, and a cut (see
   intervals.h) is stored as the least such version above it.  */

#ifndef CND_VERSIONS_PACKED_H
#define CND_VERSIONS_PACKED_H

#include "guile/objects.h"
#include "versions/intervals.h"

#include <stdint.h>

#define CND_PACKED_PARTS 4
#define CND_PACKED_BITS 15 /* for each part, which leaves room for a carry */

/* Pack OBJ, any object, if it is such a version.  */
static inline bool
cnd_pack_version (SCM obj, uint64_t *packed)
{
  *packed = 0;
  for (int shift = CND_PACKED_PARTS * CND_PACKED_BITS;
       shift > 0 && scm_is_pair (obj); obj = SCM_CDR (obj))
    {
      const uint64_t part = (uint64_t)cnd_fixnum_value (SCM_CAR (obj));
      if (!cnd_is_fixnum (SCM_CAR (obj)) || part >> CND_PACKED_BITS != 0)
        return false;
      shift -= CND_PACKED_BITS;
      *packed |= part << shift;
    }
  return scm_is_null (obj);
}

/* For each cut of SET, the least packed version above it.  The collector
   frees the array.  */
const uint64_t *cnd_pack_cuts (cnd_intervals set);

static inline bool
cnd_contains_packed (const cnd_intervals *set, const uint64_t *cuts,
                     uint64_t version)
{
  size_t below = 0;
  for (size_t high = set->count; below < high;)
    {
      const size_t middle = (below + high) / 2;
      if (cuts[middle] <= version)
        below = middle + 1;
      else
        high = middle;
    }
  return cnd_is_inside_after (set, below);
}

#endif
