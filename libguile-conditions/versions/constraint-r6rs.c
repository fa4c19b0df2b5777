/* See constraint-r6rs.h.  */

#include "versions/constraint-r6rs.h"

#include "guile/objects.h"
#include "support/inlining.h"
#include "support/lists.h"
#include "versions/datum-limits.h"
#include "versions/version.h"

static bool
is_natural (SCM obj)
{
  return cnd_is_integer (obj) && !cnd_is_negative (obj);
}

static bool
is_connective (SCM obj)
{
  return cnd_is_junction (obj) || scm_is_eq (obj, cnd_name.negation);
}

/* Checking.  */

static void
check_negation (const cnd_check *check, SCM form, size_t length, SCM meant)
{
  if (scm_is_eq (SCM_CAR (form), cnd_name.negation) && length != 2)
    cnd_malformed (check, form, "not takes one operand", meant);
}

static void
check_sub_reference (cnd_check *check, SCM sub, const cnd_place *outer)
{
  if (is_natural (sub))
    return;
  if (!scm_is_pair (sub))
    cnd_malformed (check, outer->list,
                   "a sub-version is an exact integer that is not negative",
                   SCM_UNDEFINED);

  const cnd_place place = cnd_inside (outer, sub);
  const size_t length = cnd_check_nested_list (check, &place);
  SCM keyword = SCM_CAR (sub);
  if (is_connective (keyword))
    {
      check_negation (check, sub, length, SCM_UNDEFINED);
      for (SCM rest = SCM_CDR (sub); scm_is_pair (rest); rest = SCM_CDR (rest))
        check_sub_reference (check, SCM_CAR (rest), &place);
    }
  else if (!cnd_is_comparison (keyword))
    cnd_malformed (check, sub,
                   "a sub-version reference starts with and, or, "
                   "not, >= or <=",
                   SCM_UNDEFINED);
  else if (length != 2 || !is_natural (SCM_CADR (sub)))
    cnd_malformed (check, sub,
                   ">= and <= take one integer that is not negative",
                   SCM_UNDEFINED);
}

/* Raise the error for (1 >= 2), which R6RS writes as (1 (>= 2)).  */
static _Noreturn void
bare_comparison_error (const cnd_check *check, SCM form, SCM tail)
{
  SCM before = scm_list_head (
      form, scm_from_long (scm_ilength (form) - scm_ilength (tail)));
  cnd_malformed (check, form, ">= and <= apply to a single sub-version",
                 scm_ilength (tail) == 2
                     ? scm_append (scm_list_2 (before, scm_list_1 (tail)))
                     : SCM_UNDEFINED);
}

static void
check_reference (cnd_check *check, SCM form, const cnd_place *outer)
{
  const cnd_place place = cnd_inside (outer, form);
  const size_t length = cnd_check_nested_list (check, &place);
  if (length == 0 || !is_connective (SCM_CAR (form)))
    {
      for (SCM rest = form; scm_is_pair (rest); rest = SCM_CDR (rest))
        if (cnd_is_comparison (SCM_CAR (rest)))
          bare_comparison_error (check, form, rest);
        else
          check_sub_reference (check, SCM_CAR (rest), &place);
      return;
    }

  check_negation (check, form, length,
                  cnd_is_integer (cnd_element (form, 1))
                      ? scm_list_2 (cnd_name.negation, SCM_CDR (form))
                      : SCM_UNDEFINED);
  for (SCM rest = SCM_CDR (form); scm_is_pair (rest); rest = SCM_CDR (rest))
    if (scm_is_pair (SCM_CAR (rest)) || scm_is_null (SCM_CAR (rest)))
      check_reference (check, SCM_CAR (rest), &place);
    else
      cnd_malformed (check, form, "each operand must be a list",
                     cnd_with_listed_operands (form));
}

void
cnd_check_r6rs_reference (const char *who, SCM datum)
{
  cnd_check check = { who, datum, 0 };
  check_reference (&check, datum, NULL);
}

SCM
cnd_copy_r6rs_reference (SCM reference)
{
  if (!scm_is_pair (reference))
    return reference;
  SCM copy = SCM_EOL;
  for (; scm_is_pair (reference); reference = SCM_CDR (reference))
    copy = scm_cons (cnd_copy_r6rs_reference (SCM_CAR (reference)), copy);
  return cnd_reverse (copy);
}

/* Matching.  Only connectives recurse, and all else is inlined in them.  */

typedef bool matcher (SCM reference, SCM subject);

CND_QUICK_PATH bool
connective_matches (SCM form, SCM subject, matcher *operand_matches)
{
  /* `not' is `and' of its one operand, negated.  */
  const bool negated = scm_is_eq (SCM_CAR (form), cnd_name.negation);
  const bool decisive = scm_is_eq (SCM_CAR (form), cnd_name.any_of);
  for (SCM rest = SCM_CDR (form); !scm_is_null (rest); rest = SCM_CDR (rest))
    if (operand_matches (SCM_CAR (rest), subject) == decisive)
      return decisive != negated;
  return decisive == negated;
}

static bool sub_connective_matches (SCM form, SCM part);

static inline bool
sub_matches (SCM sub, SCM part)
{
  if (cnd_is_fixnum (sub))
    return scm_is_eq (sub, part);
  if (!scm_is_pair (sub))
    return cnd_compare_large_integers (part, sub) == 0;
  if (scm_is_eq (SCM_CAR (sub), cnd_name.at_least))
    return cnd_compare_integers (part, SCM_CADR (sub)) >= 0;
  if (scm_is_eq (SCM_CAR (sub), cnd_name.at_most))
    return cnd_compare_integers (part, SCM_CADR (sub)) <= 0;
  return sub_connective_matches (sub, part);
}

static bool
sub_connective_matches (SCM form, SCM part)
{
  return connective_matches (form, part, sub_matches);
}

static bool version_connective_matches (SCM form, SCM version);

static inline bool
reference_matches (SCM reference, SCM version)
{
  if (!scm_is_null (reference) && !cnd_is_fixnum (SCM_CAR (reference))
      && is_connective (SCM_CAR (reference)))
    return version_connective_matches (reference, version);
  for (; !scm_is_null (reference); reference = SCM_CDR (reference))
    if (!scm_is_pair (version)
        || !sub_matches (SCM_CAR (reference), cnd_pop_part (&version)))
      return false;
  return true;
}

static bool
version_connective_matches (SCM form, SCM version)
{
  return connective_matches (form, version, reference_matches);
}

bool
cnd_r6rs_matches (SCM reference, SCM version)
{
  return reference_matches (reference, version);
}
