/* See constraint-string.h.  */

#include "versions/constraint-string.h"

#include "versions/scanner.h"
#include "versions/typos.h"
#include "versions/version.h"

/* Reading.  */

typedef cnd_intervals comparison (cnd_scanned_version operand);

static bool
is_partial (cnd_scanned_version v)
{
  return v.is_open
         || (!v.is_pre_release && scm_ilength (v.release) < CND_RELEASE_PARTS);
}

/* ">=1.2" leaves out the pre-releases of 1.2.0, but ">=1.2.x" has them.  */
static cnd_intervals
at_least (cnd_scanned_version v)
{
  return cnd_above (v.version, v.is_open ? CND_FLOOR : CND_BEFORE);
}

static cnd_intervals
greater (cnd_scanned_version v)
{
  return is_partial (v) ? cnd_above_all_starting_with (v.version)
                        : cnd_above (v.version, CND_AFTER);
}

static cnd_intervals
at_most (cnd_scanned_version v)
{
  return cnd_complement (greater (v));
}

static cnd_intervals
less (cnd_scanned_version v)
{
  return cnd_complement (
      cnd_above (v.version, is_partial (v) ? CND_FLOOR : CND_BEFORE));
}

static cnd_intervals
equal (cnd_scanned_version v)
{
  return cnd_intersection (cnd_complement (less (v)), at_most (v));
}

static cnd_intervals
unequal (cnd_scanned_version v)
{
  return cnd_complement (equal (v));
}

static SCM
first_parts (SCM parts, long count)
{
  const long length = scm_ilength (parts);
  return scm_list_head (parts,
                        scm_from_long (count < length ? count : length));
}

/* What "^" holds fixed: the parts up to the first that is not zero.  */
static SCM
caret_prefix (SCM release)
{
  long count = 1;
  for (SCM rest = release;
       scm_is_pair (rest) && scm_is_eq (SCM_CAR (rest), SCM_INUM0);
       rest = SCM_CDR (rest))
    count++;
  return first_parts (release, count);
}

static cnd_intervals
caret (cnd_scanned_version v)
{
  return cnd_intersection (at_least (v),
                           cnd_starting_with (caret_prefix (v.release)));
}

static cnd_intervals
tilde (cnd_scanned_version v)
{
  return cnd_intersection (at_least (v),
                           cnd_starting_with (first_parts (v.release, 2)));
}

/* The first match wins, so ">=" must come before ">".  */
static const struct
{
  const char *token;
  comparison *meaning;
} operators[] = {
  { ">=", at_least }, { ">", greater }, { "<=", at_most }, { "<", less },
  { "==", equal },    { "=", equal },   { "!=", unequal }, { "^", caret },
  { "~>", tilde },    { "~", tilde },
};

static cnd_scanned_version
scan_operand (cnd_scanner *in)
{
  cnd_skip_spaces (in);
  return cnd_scan_version (in, true);
}

static cnd_intervals
scan_term (cnd_scanner *in)
{
  cnd_skip_spaces (in);
  if (cnd_peek (in, 0) == CND_END_OF_TEXT)
    cnd_scan_error (in, "expected a version, or \"*\" for any");
  cnd_check_operator (in);
  for (size_t i = 0; i < sizeof operators / sizeof *operators; i++)
    if (cnd_skip (in, operators[i].token))
      return operators[i].meaning (scan_operand (in));

  const cnd_scanned_version first = scan_operand (in);
  cnd_scanner ahead = *in;
  if (!cnd_skip_spaces (&ahead) || !cnd_skip (&ahead, "-")
      || !cnd_skip_spaces (&ahead))
    return equal (first);
  *in = ahead;
  return cnd_intersection (at_least (first), at_most (scan_operand (in)));
}

/* Whether another term of the same alternative follows.  */
static bool
skip_to_term (cnd_scanner *in)
{
  cnd_check_separator (in);
  const bool spaced = cnd_skip_spaces (in);
  if (cnd_peek (in, 0) == CND_END_OF_TEXT || cnd_peek (in, 0) == '|')
    return false;
  if (!cnd_skip (in, ",") && !spaced)
    cnd_scan_error (in, "expected a space, \",\" or \"||\"");
  return true;
}

static cnd_intervals
scan_alternative (cnd_scanner *in)
{
  const cnd_intervals first = scan_term (in);
  if (!skip_to_term (in))
    return first;
  cnd_combiner *terms = cnd_start_combining (false);
  cnd_combine (terms, first);
  do
    cnd_combine (terms, scan_term (in));
  while (skip_to_term (in));
  return cnd_combined (terms);
}

cnd_intervals
cnd_parse_constraint (const char *who, SCM text)
{
  cnd_scanner in = cnd_start_scanning (who, "constraint", text);
  cnd_combiner *alternatives = cnd_start_combining (true);
  do
    cnd_combine (alternatives, scan_alternative (&in));
  while (cnd_skip (&in, "||"));
  return cnd_combined (alternatives);
}

/* Writing.  */

static void
write_cut (const char *comparison_token, const cnd_cut *cut, SCM port)
{
  scm_puts (comparison_token, port);
  if (cut->kind == CND_FLOOR)
    {
      cnd_write_parts (cut->parts, 0, port);
      scm_puts (".x", port);
    }
  else
    cnd_write_version (cut->parts, CND_RELEASE_PARTS, port);
}

/* Write INTERVAL as "1.x", "=1.2.3" or "^1.2.3" if it is one of those.  */
static bool
write_shorthand (cnd_interval interval, SCM port)
{
  if (cnd_is_single_version (interval))
    {
      write_cut ("=", interval.low, port);
      return true;
    }
  SCM prefix = cnd_closing_prefix (interval);
  if (scm_is_false (prefix))
    return false;

  const cnd_cut *low = interval.low;
  if (low->kind == CND_FLOOR && scm_is_true (scm_equal_p (low->parts, prefix)))
    write_cut ("", low, port);
  else if (low->kind == CND_BEFORE && scm_ilength (prefix) <= CND_RELEASE_PARTS
           && scm_is_true (scm_positive_p (SCM_CAR (scm_last_pair (prefix))))
           && scm_is_true (scm_equal_p (caret_prefix (low->parts), prefix)))
    write_cut ("^", low, port);
  else
    return false;
  return true;
}

static void
write_interval (cnd_interval interval, SCM port)
{
  if (write_shorthand (interval, port))
    return;
  if (interval.low != NULL)
    write_cut (interval.low->kind == CND_AFTER ? ">" : ">=", interval.low,
               port);
  if ((interval.low == NULL) == (interval.high == NULL))
    scm_puts (interval.low == NULL ? "*" : " ", port);
  if (interval.high != NULL)
    write_cut (interval.high->kind == CND_AFTER ? "<=" : "<", interval.high,
               port);
}

void
cnd_write_constraint (cnd_intervals set, SCM port)
{
  if (cnd_no_intervals (set))
    scm_puts ("!=*", port);
  for (size_t i = 0; i < cnd_interval_count (set); i++)
    {
      scm_puts (i > 0 ? " || " : "", port);
      write_interval (cnd_interval_at (set, i), port);
    }
}
