/* A libFuzzer target for the parsers of strings; see `make fuzz'.

   An input is either refused with a position, or read as something that
   is written and read back unchanged.  The halves of an input, as package
   versions, are in a consistent order.  */

#include "api/guile-conditions.h"
#include "versions/constraint-datum.h"
#include "versions/constraint-string.h"
#include "versions/find.h"
#include "versions/package.h"
#include "versions/scanner.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static void
require (bool holds)
{
  if (!holds)
    abort ();
}

static SCM
parse_version (void *text)
{
  return cnd_to_version ("fuzz", *(SCM *)text);
}

static SCM
parse_constraint (void *text)
{
  cnd_parse_constraint ("fuzz", *(SCM *)text);
  return SCM_BOOL_T;
}

static SCM
check_refusal (SCM raised, void *text)
{
  SCM position = gcond_ref (raised, "position", SCM_BOOL_F);
  require (scm_is_unsigned_integer (position, 0,
                                    scm_c_string_length (*(SCM *)text)));
  return SCM_BOOL_F;
}

static void
check_round_trips (cnd_intervals set)
{
  SCM port = scm_open_output_string ();
  cnd_write_constraint (set, port);
  require (cnd_same_intervals (
      set, cnd_parse_constraint ("fuzz", scm_get_output_string (port))));
  require (cnd_same_intervals (
      set, cnd_compile_datum ("fuzz", cnd_intervals_to_datum (set))));
}

static void
check_finding (SCM text)
{
  SCM found = cnd_find_version (text);
  if (scm_is_true (found))
    require (scm_is_true (scm_equal_p (
        found, cnd_find_version (cnd_version_to_string (found)))));
}

static int
compare (SCM a, SCM b)
{
  return cnd_compare_package_versions ("fuzz", a, b);
}

static SCM
parse_package_version (void *text)
{
  require (compare (*(SCM *)text, *(SCM *)text) == 0);
  return SCM_BOOL_T;
}

static bool
is_package_version (SCM text)
{
  return scm_is_true (
      gcond_catch (SCM_BOOL_T, parse_package_version, check_refusal, &text));
}

static void
check_package_order (SCM whole)
{
  const size_t length = scm_c_string_length (whole);
  SCM a = scm_c_substring (whole, 0, length / 2);
  SCM b = scm_c_substring (whole, length / 2, length);
  if (!is_package_version (whole) || !is_package_version (a)
      || !is_package_version (b))
    return;
  require (compare (a, b) == -compare (b, a));
  if (compare (a, whole) == compare (whole, b))
    require (compare (a, b) == compare (a, whole));
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  scm_init_guile ();
  SCM text = scm_from_stringn ((const char *)data, size, "UTF-8",
                               SCM_FAILED_CONVERSION_QUESTION_MARK);
  check_finding (text);
  check_package_order (text);

  SCM version = gcond_catch (SCM_BOOL_T, parse_version, check_refusal, &text);
  if (scm_is_true (version))
    {
      SCM again = cnd_to_version ("fuzz", cnd_version_to_string (version));
      require (cnd_compare_versions (version, again) == 0);
      require (gcond_version_satisfies (version, text));
    }
  if (scm_is_true (
          gcond_catch (SCM_BOOL_T, parse_constraint, check_refusal, &text)))
    check_round_trips (cnd_parse_constraint ("fuzz", text));
  return 0;
}
