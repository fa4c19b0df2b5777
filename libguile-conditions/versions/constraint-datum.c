/* See constraint-datum.h.  */

#include "versions/constraint-datum.h"

#include "support/lists.h"
#include "support/names.h"
#include "versions/datum-limits.h"
#include "versions/version.h"

static SCM
skip_integers (SCM list)
{
  while (scm_is_pair (list) && cnd_is_integer (SCM_CAR (list)))
    list = SCM_CDR (list);
  return list;
}

/* Checking.  */

/* Raise an error about TAIL, the end of the list WHOLE, and suggest MEANT.  */
static _Noreturn void
bad_tail (const cnd_check *check, SCM whole, SCM tail, const char *cause,
          SCM meant)
{
  if (!SCM_UNBNDP (meant))
    {
      SCM length = scm_from_long (scm_ilength (whole) - scm_ilength (tail));
      meant = scm_append (scm_list_2 (scm_list_head (whole, length), meant));
    }
  cnd_malformed (check, whole, cause, meant);
}

/* What a TAIL that starts with no integer or keyword was meant to be.  */
static SCM
meant_by (SCM tail)
{
  SCM head = SCM_CAR (tail);
  if (scm_is_eq (head, cnd_name.below) || scm_is_eq (head, cnd_name.above))
    return scm_cons2 (cnd_name.negation,
                      scm_is_eq (head, cnd_name.below) ? cnd_name.at_least
                                                       : cnd_name.at_most,
                      SCM_CDR (tail));
  if (scm_ilength (head) < 1 || !scm_is_null (SCM_CDR (tail)))
    return SCM_UNDEFINED;
  return cnd_is_junction (SCM_CAR (head)) ? cnd_with_listed_operands (head)
                                          : head;
}

static void
check_bound (const cnd_check *check, SCM whole, SCM tail)
{
  SCM version = SCM_CDR (tail);
  if (scm_is_null (skip_integers (version)))
    return;
  const bool is_nested
      = scm_is_null (SCM_CDR (version)) && scm_ilength (SCM_CAR (version)) > 0;
  bad_tail (check, whole, tail, "only exact integers can follow >= or <=",
            is_nested ? scm_cons (SCM_CAR (tail), SCM_CAR (version))
                      : SCM_UNDEFINED);
}

static void
check_reference (cnd_check *check, SCM whole, const cnd_place *outer,
                 size_t prefix)
{
  cnd_place place = cnd_inside (outer, whole);
  const size_t length = cnd_check_nested_list (check, &place);
  cnd_count_elements (check, prefix);

  SCM tail = skip_integers (whole);
  while (scm_is_pair (tail) && scm_is_eq (SCM_CAR (tail), cnd_name.negation))
    {
      place.depth++;
      cnd_check_depth (check, &place);
      cnd_count_elements (check, prefix + length);
      tail = skip_integers (SCM_CDR (tail));
    }
  if (scm_is_null (tail))
    return;

  if (cnd_is_comparison (SCM_CAR (tail)))
    check_bound (check, whole, tail);
  else if (!cnd_is_junction (SCM_CAR (tail)))
    bad_tail (
        check, whole, tail,
        "expected an exact integer, and, or, not, >= or <=", meant_by (tail));
  else
    {
      prefix += length - (size_t)scm_ilength (tail);
      for (SCM rest = SCM_CDR (tail); scm_is_pair (rest);
           rest = SCM_CDR (rest))
        if (scm_is_pair (SCM_CAR (rest)) || scm_is_null (SCM_CAR (rest)))
          check_reference (check, SCM_CAR (rest), &place, prefix);
        else
          bad_tail (check, whole, tail, "each operand must be a list",
                    cnd_with_listed_operands (tail));
    }
}

/* Compiling.  */

/* The versions that start with PREFIX, which is reversed, and whose other
   parts match REFERENCE.  */
static cnd_intervals
compile (SCM reference, SCM prefix)
{
  while (scm_is_pair (reference) && cnd_is_integer (SCM_CAR (reference)))
    prefix = scm_cons (cnd_pop_part (&reference), prefix);

  const cnd_intervals scope = cnd_starting_with (scm_reverse (prefix));
  if (scm_is_null (reference))
    return scope;

  SCM keyword = SCM_CAR (reference);
  SCM operands = SCM_CDR (reference);
  if (scm_is_eq (keyword, cnd_name.negation))
    return cnd_intersection (scope,
                             cnd_complement (compile (operands, prefix)));
  if (cnd_is_comparison (keyword))
    {
      SCM bound
          = scm_reverse_x (scm_list_copy (prefix), scm_list_copy (operands));
      return cnd_intersection (
          scope, scm_is_eq (keyword, cnd_name.at_least)
                     ? cnd_above (bound, CND_BEFORE)
                     : cnd_complement (cnd_above (bound, CND_AFTER)));
    }

  cnd_combiner *combiner
      = cnd_start_combining (scm_is_eq (keyword, cnd_name.any_of));
  for (; scm_is_pair (operands); operands = SCM_CDR (operands))
    cnd_combine (combiner, compile (SCM_CAR (operands), prefix));
  return cnd_intersection (scope, cnd_combined (combiner));
}

cnd_intervals
cnd_compile_datum (const char *who, SCM datum)
{
  cnd_check check = { who, datum, 0 };
  check_reference (&check, datum, NULL, 0);
  return compile (datum, SCM_EOL);
}

/* Writing.  */

static SCM
bound (SCM keyword, SCM parts)
{
  return scm_cons (keyword, scm_list_copy (parts));
}

/* The versions that start with PARTS, or are beyond it as KEYWORD says.  */
static SCM
from_prefix (SCM keyword, SCM parts)
{
  return scm_list_3 (cnd_name.any_of, scm_list_copy (parts),
                     bound (keyword, parts));
}

static SCM
above (cnd_cut cut)
{
  if (cut.kind == CND_FLOOR)
    return from_prefix (cnd_name.at_least, cut.parts);
  return cut.kind == CND_BEFORE
             ? bound (cnd_name.at_least, cut.parts)
             : scm_cons (cnd_name.negation,
                         bound (cnd_name.at_most, cut.parts));
}

static SCM
below (cnd_cut cut)
{
  if (cut.kind == CND_FLOOR)
    return from_prefix (cnd_name.at_most, cnd_step_last (cut.parts, -1));
  return cut.kind == CND_AFTER
             ? bound (cnd_name.at_most, cut.parts)
             : scm_cons (cnd_name.negation,
                         bound (cnd_name.at_least, cut.parts));
}

/* The versions that start with PREFIX and lie above LOW, which does too.  */
static SCM
within (SCM prefix, cnd_cut low)
{
  for (SCM rest = prefix; scm_is_pair (rest); rest = SCM_CDR (rest))
    cnd_pop_part (&low.parts);
  if (scm_is_null (low.parts) && low.kind == CND_FLOOR)
    return prefix;
  if (scm_is_null (low.parts))
    low.parts = scm_list_1 (SCM_INUM0);
  return scm_append_x (scm_list_2 (prefix, above (low)));
}

static SCM
interval_to_datum (cnd_interval interval)
{
  if (interval.low == NULL)
    return interval.high == NULL ? SCM_EOL : below (*interval.high);
  if (interval.high == NULL)
    return above (*interval.low);
  SCM prefix = cnd_closing_prefix (interval);
  return scm_is_true (prefix)
             ? within (prefix, *interval.low)
             : scm_list_3 (cnd_name.all_of, above (*interval.low),
                           below (*interval.high));
}

SCM
cnd_intervals_to_datum (cnd_intervals set)
{
  const size_t count = cnd_interval_count (set);
  SCM alternatives = SCM_EOL;
  for (size_t i = count; i-- > 0;)
    alternatives = scm_cons (interval_to_datum (cnd_interval_at (set, i)),
                             alternatives);
  return count == 1 ? SCM_CAR (alternatives)
                    : scm_cons (cnd_name.any_of, alternatives);
}
