/* See constraint.h.  */

#include "versions/constraint.h"

#include "raising/raise.h"
#include "support/inlining.h"
#include "support/names.h"
#include "text/printing.h"
#include "versions/constraint-datum.h"
#include "versions/constraint-r6rs.h"
#include "versions/constraint-string.h"
#include "versions/packed.h"
#include "versions/scanner.h"
#include "versions/typos.h"

typedef struct
{
  cnd_intervals set;
  const uint64_t *packed_cuts;
  SCM reference; /* an R6RS reference, which stands in for SET; or #f */
} compiled;

static scm_t_bits constraint_tag;

bool
cnd_is_constraint (SCM obj)
{
  return SCM_SMOB_PREDICATE (constraint_tag, obj);
}

static inline const compiled *
contents (SCM constraint)
{
  return (const compiled *)SCM_SMOB_DATA (constraint);
}

static SCM
make_constraint (cnd_intervals set, SCM reference)
{
  compiled *data = scm_gc_malloc (sizeof *data, "version constraint");
  *data = (compiled){ set, cnd_pack_cuts (set), reference };
  return scm_new_smob (constraint_tag, (scm_t_bits)data);
}

SCM
cnd_constraint_from_intervals (cnd_intervals set)
{
  return make_constraint (set, SCM_BOOL_F);
}

SCM
cnd_constraint_from_r6rs (const char *who, SCM datum)
{
  cnd_check_r6rs_reference (who, datum);
  return make_constraint (CND_NO_VERSIONS, cnd_copy_r6rs_reference (datum));
}

SCM
cnd_to_constraint (const char *who, SCM obj)
{
  if (cnd_is_constraint (obj))
    return obj;
  return cnd_constraint_from_intervals (scm_is_string (obj)
                                            ? cnd_parse_constraint (who, obj)
                                            : cnd_compile_datum (who, obj));
}

cnd_intervals
cnd_to_intervals (const char *who, SCM obj)
{
  const compiled *data = contents (cnd_to_constraint (who, obj));
  if (scm_is_true (data->reference))
    cnd_fail (who, CND_IS (DOMAIN) | CND_IS (UNSUPPORTED), obj,
              "the R6RS reference ~S is no set of intervals; write it for "
              "version-constraint instead",
              scm_list_1 (data->reference));
  return data->set;
}

SCM
cnd_constraint_to_datum (const char *who, SCM obj)
{
  const compiled *data = contents (cnd_to_constraint (who, obj));
  return scm_is_true (data->reference)
             ? cnd_copy_r6rs_reference (data->reference)
             : cnd_intervals_to_datum (data->set);
}

static CND_SLOW_PATH bool
satisfies_unpacked (const char *who, SCM version, SCM constraint)
{
  const compiled *data = contents (cnd_to_constraint (who, constraint));
  version = cnd_to_version (who, version);
  return scm_is_true (data->reference)
             ? cnd_r6rs_matches (data->reference, version)
             : cnd_intervals_contain (&data->set, version);
}

bool
cnd_satisfies (const char *who, SCM version, SCM constraint)
{
  uint64_t packed;
  if (!cnd_is_constraint (constraint) || !cnd_pack_version (version, &packed))
    return satisfies_unpacked (who, version, constraint);
  const compiled *data = contents (constraint);
  return scm_is_true (data->reference)
             ? cnd_r6rs_matches (data->reference, version)
             : cnd_contains_packed (&data->set, data->packed_cuts, packed);
}

static void
write_contents (SCM constraint, SCM port)
{
  const compiled *data = contents (constraint);
  if (scm_is_true (data->reference))
    scm_write (data->reference, port);
  else
    cnd_write_constraint (data->set, port);
}

/* TEXT without the spaces around it, and cut off if it is long.  */
static SCM
tidy (SCM text)
{
  text = scm_string_trim_both (text, SCM_UNDEFINED, SCM_UNDEFINED,
                               SCM_UNDEFINED);
  if (scm_c_string_length (text) <= CND_VALUE_WIDTH)
    return text;
  return cnd_c_format (
      "~A...", scm_list_1 (scm_c_substring (text, 0, CND_VALUE_WIDTH)));
}

/* VERSION and CONSTRAINT are valid.  A string is shown as it was typed.  */
static SCM
describe_version (SCM version)
{
  if (scm_is_false (version))
    return scm_from_utf8_string ("declares no version");
  return cnd_c_format (
      "is version ~A",
      scm_list_1 (tidy (scm_is_string (version)
                            ? version
                            : cnd_version_to_string (version))));
}

static SCM
describe_constraint (const char *who, SCM constraint)
{
  if (scm_is_string (constraint))
    return tidy (constraint);
  SCM port = scm_open_output_string ();
  write_contents (cnd_to_constraint (who, constraint), port);
  return tidy (scm_get_output_string (port));
}

SCM
cnd_constraint_advice (SCM constraint)
{
  if (cnd_is_constraint (constraint))
    constraint = describe_constraint ("version-constraint", constraint);
  return scm_is_string (constraint) ? cnd_range_advice (constraint)
                                    : SCM_BOOL_F;
}

void
cnd_require_version (const char *who, SCM what, SCM version, SCM constraint)
{
  SCM wanted = cnd_to_constraint (who, constraint);
  if (scm_is_true (version) && cnd_satisfies (who, version, wanted))
    return;
  SCM advice = cnd_constraint_advice (constraint);
  cnd_raise_error (
      scm_from_utf8_symbol (who),
      cnd_symbol_set_to_list (CND_IS (VERSION_SKEW)),
      scm_list_3 (scm_cons (cnd_name.what, what),
                  scm_cons (scm_from_utf8_symbol ("found"), version),
                  scm_cons (scm_from_utf8_symbol ("wanted"), constraint)),
      scm_from_utf8_string ("~A ~A, but ~A is required~A"),
      scm_list_4 (what, describe_version (version),
                  describe_constraint (who, constraint),
                  scm_is_true (advice)
                      ? cnd_c_format ("; ~A", scm_list_1 (advice))
                      : scm_from_utf8_string ("")));
}

static int
print_constraint (SCM constraint, SCM port, scm_print_state *state SCM_UNUSED)
{
  scm_puts (scm_is_true (contents (constraint)->reference)
                ? "#<r6rs-version-constraint "
                : "#<version-constraint ",
            port);
  write_contents (constraint, port);
  scm_puts (">", port);
  return 1;
}

static SCM
constraints_are_equal (SCM a, SCM b)
{
  return scm_from_bool (
      scm_is_true (
          scm_equal_p (contents (a)->reference, contents (b)->reference))
      && cnd_same_intervals (contents (a)->set, contents (b)->set));
}

void
cnd_init_constraints (void)
{
  constraint_tag = scm_make_smob_type ("version-constraint", 0);
  scm_set_smob_print (constraint_tag, print_constraint);
  scm_set_smob_equalp (constraint_tag, constraints_are_equal);
}
