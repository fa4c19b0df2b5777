/* The Scheme procedures on versions and constraints.  */

#include "support/primitives.h"
#include "raising/checks.h"
#include "versions/constraint-string.h"
#include "versions/constraint.h"
#include "versions/find.h"
#include "versions/package.h"
#include "versions/scanner.h"

static void
check_string (const char *who, SCM obj)
{
  if (!scm_is_string (obj))
    cnd_wrong_type (who, obj, "a string");
}

/* Versions.  */

static SCM
string_to_version (SCM text)
{
  check_string ("string->version", text);
  return cnd_to_version ("string->version", text);
}

static SCM
version_to_string (SCM version)
{
  return cnd_version_to_string (cnd_to_version ("version->string", version));
}

static SCM
version_compare (SCM a, SCM b)
{
  a = cnd_to_version ("version-compare", a);
  return scm_from_int (
      cnd_compare_versions (a, cnd_to_version ("version-compare", b)));
}

static SCM
find_version (SCM text)
{
  check_string ("find-version", text);
  return cnd_find_version (text);
}

static SCM
package_version_compare (SCM a, SCM b)
{
  const char *const who = "package-version-compare";
  check_string (who, a);
  check_string (who, b);
  return scm_from_int (cnd_compare_package_versions (who, a, b));
}

/* Whether each version compares to the next within LOW and HIGH.  */
static SCM
are_ordered (const char *who, int low, int high, SCM first, SCM second,
             SCM rest)
{
  bool ordered = true;
  SCM previous = cnd_to_version (who, first);
  for (SCM next = second;; next = cnd_pop_part (&rest))
    {
      next = cnd_to_version (who, next);
      const int order = cnd_compare_versions (previous, next);
      ordered &= order >= low && order <= high;
      if (scm_is_null (rest))
        return scm_from_bool (ordered);
      previous = next;
    }
}

#define DEFINE_ORDER(function, name, low, high)                               \
  static SCM function (SCM first, SCM second, SCM rest)                       \
  {                                                                           \
    return are_ordered (name, low, high, first, second, rest);                \
  }

DEFINE_ORDER (version_less_p, "version<?", -1, -1)
DEFINE_ORDER (version_at_most_p, "version<=?", -1, 0)
DEFINE_ORDER (version_equal_p, "version=?", 0, 0)
DEFINE_ORDER (version_at_least_p, "version>=?", 0, 1)
DEFINE_ORDER (version_greater_p, "version>?", 1, 1)

/* Constraints.  */

static SCM
version_constraint (SCM datum)
{
  return cnd_to_constraint ("version-constraint", datum);
}

static SCM
r6rs_version_constraint (SCM datum)
{
  return cnd_constraint_from_r6rs ("r6rs-version-constraint", datum);
}

static SCM
string_to_constraint (SCM text)
{
  check_string ("string->version-constraint", text);
  return cnd_to_constraint ("string->version-constraint", text);
}

static SCM
constraint_p (SCM obj)
{
  return scm_from_bool (cnd_is_constraint (obj));
}

static SCM
constraint_to_datum (SCM constraint)
{
  return cnd_constraint_to_datum ("version-constraint->datum", constraint);
}

static SCM
constraint_to_string (SCM constraint)
{
  SCM port = scm_open_output_string ();
  cnd_write_constraint (
      cnd_to_intervals ("version-constraint->string", constraint), port);
  return scm_get_output_string (port);
}

static SCM
satisfies_p (SCM version, SCM constraint)
{
  return scm_from_bool (
      cnd_satisfies ("version-satisfies?", version, constraint));
}

static SCM
best_version (SCM versions, SCM constraint)
{
  const char *const who = "best-version";
  cnd_check_list (who, versions, "a list of versions");
  constraint = cnd_to_constraint (who, constraint);
  SCM best = SCM_BOOL_F;
  SCM highest = SCM_BOOL_F;
  for (; scm_is_pair (versions); versions = SCM_CDR (versions))
    {
      SCM version = cnd_to_version (who, SCM_CAR (versions));
      if (cnd_satisfies (who, version, constraint)
          && (scm_is_false (best)
              || cnd_compare_versions (version, highest) > 0))
        {
          best = SCM_CAR (versions);
          highest = version;
        }
    }
  return best;
}

static SCM
require_version (SCM what, SCM version, SCM constraint)
{
  cnd_require_version ("require-version", what, version, constraint);
  return SCM_UNSPECIFIED;
}

static SCM
require_module_version (SCM name, SCM version, SCM constraint)
{
  cnd_require_version ("require-module-version", name, version, constraint);
  return SCM_UNSPECIFIED;
}

/* The algebra.  */

static SCM
combine (const char *who, bool is_union, SCM constraints)
{
  cnd_combiner *combiner = cnd_start_combining (is_union);
  for (; scm_is_pair (constraints); constraints = SCM_CDR (constraints))
    cnd_combine (combiner, cnd_to_intervals (who, SCM_CAR (constraints)));
  return cnd_constraint_from_intervals (cnd_combined (combiner));
}

static SCM
constraint_and (SCM constraints)
{
  return combine ("version-constraint-and", false, constraints);
}

static SCM
constraint_or (SCM constraints)
{
  return combine ("version-constraint-or", true, constraints);
}

static SCM
constraint_not (SCM constraint)
{
  return cnd_constraint_from_intervals (cnd_complement (
      cnd_to_intervals ("version-constraint-not", constraint)));
}

static SCM
constraint_empty_p (SCM constraint)
{
  return scm_from_bool (cnd_no_intervals (
      cnd_to_intervals ("version-constraint-empty?", constraint)));
}

static SCM
constraint_subset_p (SCM a, SCM b)
{
  const char *const who = "version-constraint-subset?";
  const cnd_intervals inner = cnd_to_intervals (who, a);
  return scm_from_bool (cnd_no_intervals (
      cnd_intersection (inner, cnd_complement (cnd_to_intervals (who, b)))));
}

static SCM
constraint_equal_p (SCM a, SCM b)
{
  const char *const who = "version-constraint=?";
  const cnd_intervals first = cnd_to_intervals (who, a);
  return scm_from_bool (cnd_same_intervals (first, cnd_to_intervals (who, b)));
}

const cnd_primitive cnd_version_primitives[] = {
  { "string->version", 1, 0, false, string_to_version,
    "Return the version that a string such as \"v1.2-rc1\" spells." },
  { "version->string", 1, 0, false, version_to_string,
    "Return a string that reads back as an equal version." },
  { "version-compare", 2, 0, false, version_compare,
    "Return -1, 0 or 1 as the first version is below, equal to or above the\n"
    "second.  Both are padded with zeros." },
  { "find-version", 1, 0, false, find_version,
    "Return the release in any text, such as (1 1 1) in \"OpenSSL 1.1.1w\", "
    "or\n"
    "#f.  Whatever follows its numbers is left out." },
  { "package-version-compare", 2, 0, false, package_version_compare,
    "Return -1, 0 or 1 as the first string is below, equal to or above the\n"
    "second, in the order that dpkg gives to the versions of packages." },
  { "version<?", 2, 0, true, version_less_p,
    "Return true if each version is below the next." },
  { "version<=?", 2, 0, true, version_at_most_p,
    "Return true if no version is above the next." },
  { "version=?", 2, 0, true, version_equal_p,
    "Return true if the versions are equal once padded with zeros." },
  { "version>=?", 2, 0, true, version_at_least_p,
    "Return true if no version is below the next." },
  { "version>?", 2, 0, true, version_greater_p,
    "Return true if each version is above the next." },
  { "version-constraint", 1, 0, false, version_constraint,
    "Compile a datum of the simplified grammar, such as (1 >= 2 3)." },
  { "r6rs-version-constraint", 1, 0, false, r6rs_version_constraint,
    "Compile an R6RS version reference, such as (1 (>= 2))." },
  { "string->version-constraint", 1, 0, false, string_to_constraint,
    "Compile a string such as \">=1.2, <2\" or \"^1.2.3\"." },
  { "version-constraint?", 1, 0, false, constraint_p,
    "Return true if the argument is a compiled version constraint." },
  { "version-constraint->datum", 1, 0, false, constraint_to_datum,
    "Return a datum, in the constraint's grammar, that compiles to its "
    "equal." },
  { "version-constraint->string", 1, 0, false, constraint_to_string,
    "Return a string that compiles to an equal constraint." },
  { "version-satisfies?", 2, 0, false, satisfies_p,
    "(version-satisfies? version constraint)\n"
    "Return true if VERSION, a list or a string, satisfies CONSTRAINT, which\n"
    "is compiled, a simplified datum or a string." },
  { "best-version", 2, 0, false, best_version,
    "(best-version versions constraint)\n"
    "Return the highest of VERSIONS that satisfies CONSTRAINT, or #f." },
  { "require-version", 3, 0, false, require_version,
    "(require-version what version constraint)\n"
    "Raise a version-skew error about WHAT unless VERSION satisfies\n"
    "CONSTRAINT." },
  { "version-constraint-and", 0, 0, true, constraint_and,
    "Return the constraint for the versions that satisfy every argument." },
  { "version-constraint-or", 0, 0, true, constraint_or,
    "Return the constraint for the versions that satisfy any argument." },
  { "version-constraint-not", 1, 0, false, constraint_not,
    "Return the constraint for the versions that fail the argument." },
  { "version-constraint-empty?", 1, 0, false, constraint_empty_p,
    "Return true if no version satisfies the constraint." },
  { "version-constraint-subset?", 2, 0, false, constraint_subset_p,
    "Return true if all that satisfies the first constraint satisfies the\n"
    "second." },
  { "version-constraint=?", 2, 0, false, constraint_equal_p,
    "Return true if the same versions satisfy both constraints." },
  { "%require-module-version", 3, 0, false, require_module_version, NULL },
  { "%constraint-advice", 1, 0, false, cnd_constraint_advice, NULL },
  { 0 },
};
