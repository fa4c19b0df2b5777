/* See packed.h.  */

#include "versions/packed.h"

#include "versions/version.h"

static uint64_t
least_above (cnd_cut cut)
{
  uint64_t packed = 0;
  for (int shift = CND_PACKED_PARTS * CND_PACKED_BITS; shift > 0;)
    {
      SCM part = cnd_pop_part (&cut.parts);
      if (cnd_is_negative (part))
        return packed;
      if (!scm_is_signed_integer (part, 0, (1 << CND_PACKED_BITS) - 1))
        return packed + ((uint64_t)1 << shift);
      shift -= CND_PACKED_BITS;
      packed |= scm_to_uint64 (part) << shift;
    }
  const int excess = cnd_compare_versions (cut.parts, SCM_EOL);
  return packed + (excess > 0 || (excess == 0 && cut.kind == CND_AFTER));
}

const uint64_t *
cnd_pack_cuts (cnd_intervals set)
{
  uint64_t *packed
      = scm_gc_malloc_pointerless (set.count * sizeof *packed, "packed cuts");
  for (size_t i = 0; i < set.count; i++)
    packed[i] = least_above (set.cuts[i]);
  return packed;
}
