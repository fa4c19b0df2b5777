/* See intervals.h.  */

#include "versions/intervals.h"

#include "versions/version.h"

static cnd_cut *
allocate_cuts (size_t count)
{
  return scm_gc_malloc (count * sizeof (cnd_cut), "version cuts");
}

static inline int
compare_cuts (cnd_cut a, cnd_cut b)
{
  for (;;)
    {
      const bool a_ended = !scm_is_pair (a.parts);
      const bool b_ended = !scm_is_pair (b.parts);
      if (a_ended && b_ended)
        return (a.kind > b.kind) - (a.kind < b.kind);
      if (a_ended && a.kind == CND_FLOOR)
        return -1;
      if (b_ended && b.kind == CND_FLOOR)
        return 1;
      const int order = cnd_compare_integers (cnd_pop_part (&a.parts),
                                              cnd_pop_part (&b.parts));
      if (order != 0)
        return order;
    }
}

SCM
cnd_step_last (SCM parts, int step)
{
  SCM copy = scm_list_copy (parts);
  SCM last = scm_last_pair (copy);
  SCM_SETCAR (last, scm_sum (SCM_CAR (last), scm_from_int (step)));
  return copy;
}

cnd_intervals
cnd_above (SCM version, cnd_cut_kind kind)
{
  if (kind == CND_FLOOR && scm_is_null (version))
    return CND_ALL_VERSIONS;
  cnd_cut *cuts = allocate_cuts (1);
  cuts[0] = (cnd_cut){ version, kind };
  return (cnd_intervals){ cuts, 1, false };
}

cnd_intervals
cnd_above_all_starting_with (SCM prefix)
{
  return scm_is_null (prefix)
             ? CND_NO_VERSIONS
             : cnd_above (cnd_step_last (prefix, 1), CND_FLOOR);
}

cnd_intervals
cnd_starting_with (SCM prefix)
{
  if (scm_is_null (prefix))
    return CND_ALL_VERSIONS;
  cnd_cut *cuts = allocate_cuts (2);
  cuts[0] = (cnd_cut){ prefix, CND_FLOOR };
  cuts[1] = (cnd_cut){ cnd_step_last (prefix, 1), CND_FLOOR };
  return (cnd_intervals){ cuts, 2, false };
}

cnd_intervals
cnd_intersection (cnd_intervals a, cnd_intervals b)
{
  if (a.count == 0)
    return a.starts_inside ? b : a;
  if (b.count == 0)
    return b.starts_inside ? a : b;

  cnd_cut *cuts = allocate_cuts (a.count + b.count);
  cnd_intervals result = { cuts, 0, a.starts_inside && b.starts_inside };
  bool in_a = a.starts_inside;
  bool in_b = b.starts_inside;
  for (size_t i = 0, j = 0; i < a.count || j < b.count;)
    {
      int order = i == a.count ? 1 : -1;
      if (i < a.count && j < b.count)
        order = compare_cuts (a.cuts[i], b.cuts[j]);
      const cnd_cut cut = order <= 0 ? a.cuts[i] : b.cuts[j];
      const bool was_inside = in_a && in_b;
      if (order <= 0)
        {
          in_a = !in_a;
          i++;
        }
      if (order >= 0)
        {
          in_b = !in_b;
          j++;
        }
      if (was_inside != (in_a && in_b))
        cuts[result.count++] = cut;
    }
  return result;
}

bool
cnd_same_intervals (cnd_intervals a, cnd_intervals b)
{
  if (a.count != b.count || a.starts_inside != b.starts_inside)
    return false;
  for (size_t i = 0; i < a.count; i++)
    if (compare_cuts (a.cuts[i], b.cuts[i]) != 0)
      return false;
  return true;
}

bool
cnd_intervals_contain (const cnd_intervals *set, SCM version)
{
  /* No cut lies between a version and the cut just before it.  */
  const cnd_cut here = { version, CND_BEFORE };
  size_t low = 0;
  size_t high = set->count;
  while (low < high)
    {
      const size_t middle = low + (high - low) / 2;
      if (compare_cuts (set->cuts[middle], here) <= 0)
        low = middle + 1;
      else
        high = middle;
    }
  return cnd_is_inside_after (set, low);
}

/* Combining works like a binary counter, so that only results of like size
   are merged.  A union is the complement of an intersection.  */

cnd_combiner *
cnd_start_combining (bool is_union)
{
  cnd_combiner *combiner = scm_gc_malloc (sizeof *combiner, "version sets");
  combiner->is_union = is_union;
  combiner->added = combiner->depth = 0;
  return combiner;
}

void
cnd_combine (cnd_combiner *combiner, cnd_intervals set)
{
  if (combiner->is_union)
    set = cnd_complement (set);
  for (size_t carry = combiner->added++; carry % 2 == 1; carry /= 2)
    set = cnd_intersection (combiner->stack[--combiner->depth], set);
  combiner->stack[combiner->depth++] = set;
}

cnd_intervals
cnd_combined (const cnd_combiner *combiner)
{
  cnd_intervals set = CND_ALL_VERSIONS;
  for (size_t i = combiner->depth; i-- > 0;)
    set = cnd_intersection (combiner->stack[i], set);
  return combiner->is_union ? cnd_complement (set) : set;
}

size_t
cnd_interval_count (cnd_intervals set)
{
  return (set.count + set.starts_inside + 1) / 2;
}

cnd_interval
cnd_interval_at (cnd_intervals set, size_t index)
{
  const size_t high = 2 * index + !set.starts_inside;
  return (cnd_interval){ high > 0 ? &set.cuts[high - 1] : NULL,
                         high < set.count ? &set.cuts[high] : NULL };
}

SCM
cnd_closing_prefix (cnd_interval interval)
{
  if (interval.low == NULL || interval.high == NULL
      || interval.high->kind != CND_FLOOR)
    return SCM_BOOL_F;
  SCM prefix = cnd_step_last (interval.high->parts, -1);
  return compare_cuts ((cnd_cut){ prefix, CND_FLOOR }, *interval.low) <= 0
             ? prefix
             : SCM_BOOL_F;
}

bool
cnd_is_single_version (cnd_interval interval)
{
  return interval.low != NULL && interval.high != NULL
         && interval.low->kind == CND_BEFORE
         && interval.high->kind == CND_AFTER
         && cnd_compare_versions (interval.low->parts, interval.high->parts)
                == 0;
}
