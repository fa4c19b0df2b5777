/* Sets of versions, as sorted intervals.

   The ends of an interval are cuts, which fall between versions and never
   on one.  There are three kinds:

     the floor of (1 2)   below every version that starts with 1.2
     just before (1 2)    above its pre-releases
     just after (1 2)     below (1 2 0 0 1) and the like

   The ceiling of (1 2) is the floor of (1 3), and is kept as that.  So two
   different cuts always have a version between them, each set has just one
   form, and the algebra is exact.  */

#ifndef CND_VERSIONS_INTERVALS_H
#define CND_VERSIONS_INTERVALS_H

#include <libguile.h>
#include <stdbool.h>

typedef enum
{
  CND_FLOOR,
  CND_BEFORE,
  CND_AFTER
} cnd_cut_kind;

typedef struct
{
  SCM parts; /* never empty for a floor */
  cnd_cut_kind kind;
} cnd_cut;

/* Immutable, and freed by the collector.  Each cut, in ascending order,
   switches between inside and outside.  */
typedef struct
{
  const cnd_cut *cuts;
  size_t count;
  bool starts_inside;
} cnd_intervals;

#define CND_NO_VERSIONS ((cnd_intervals){ NULL, 0, false })
#define CND_ALL_VERSIONS ((cnd_intervals){ NULL, 0, true })

/* These do not copy their list argument, so it must not change later.  */
cnd_intervals cnd_above (SCM version, cnd_cut_kind kind);
cnd_intervals cnd_starting_with (SCM prefix);
cnd_intervals cnd_above_all_starting_with (SCM prefix);

static inline cnd_intervals
cnd_complement (cnd_intervals set)
{
  set.starts_inside = !set.starts_inside;
  return set;
}

/* These take linear time.  */
cnd_intervals cnd_intersection (cnd_intervals a, cnd_intervals b);
bool cnd_same_intervals (cnd_intervals a, cnd_intervals b);

static inline bool
cnd_no_intervals (cnd_intervals set)
{
  return set.count == 0 && !set.starts_inside;
}

/* Whether SET has the versions that are above exactly CUTS of its cuts.  */
static inline bool
cnd_is_inside_after (const cnd_intervals *set, size_t cuts)
{
  return set->starts_inside != (cuts % 2 == 1);
}

/* Takes logarithmic time, and allocates nothing.  */
bool cnd_intervals_contain (const cnd_intervals *set, SCM version);

/* The union or intersection of up to 2^32 - 1 sets, in n log n time.  */
#define CND_COMBINER_DEPTH 32

typedef struct
{
  bool is_union;
  size_t added;
  size_t depth;
  cnd_intervals stack[CND_COMBINER_DEPTH]; /* results of falling size */
} cnd_combiner;

/* It is on the heap, to keep deep recursion off the stack.  */
cnd_combiner *cnd_start_combining (bool is_union);
void cnd_combine (cnd_combiner *combiner, cnd_intervals set);
cnd_intervals cnd_combined (const cnd_combiner *combiner);

/* One interval of a set.  An end that is NULL is unbounded.  */
typedef struct
{
  const cnd_cut *low;
  const cnd_cut *high;
} cnd_interval;

size_t cnd_interval_count (cnd_intervals set);
cnd_interval cnd_interval_at (cnd_intervals set, size_t index);

bool cnd_is_single_version (cnd_interval interval);

/* PARTS, not empty, with STEP added to the last.  */
SCM cnd_step_last (SCM parts, int step);

/* If all of INTERVAL starts with some prefix, and it reaches to the last
   version that does, return the prefix: (1) for "^1.2".  Otherwise #f.  */
SCM cnd_closing_prefix (cnd_interval interval);

#endif
