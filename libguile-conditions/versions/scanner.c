/* See scanner.h.  */

#include "versions/scanner.h"

#include "raising/checks.h"
#include "support/lists.h"
#include "support/names.h"
#include "text/printing.h"
#include "text/strings.h"
#include "versions/clean-text.h"

#include <string.h>

#define DIGITS_IN_A_WORD 18

#define FOR_OTHER_TEXT                                                        \
  "; find-version takes the release from such text, and "                     \
  "package-version-compare orders it as a package manager does"

cnd_scanner
cnd_start_scanning (const char *who, const char *subject, SCM text)
{
  return (cnd_scanner){ who, subject, text, cnd_clean_text (text), 0 };
}

int
cnd_peek (const cnd_scanner *in, size_t ahead)
{
  if (in->position + ahead >= scm_c_string_length (in->text))
    return CND_END_OF_TEXT;
  const int c = cnd_char_at (in->text, in->position + ahead);
  return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool
is_ahead (const cnd_scanner *in, size_t ahead, const char *token)
{
  for (; *token != '\0'; token++, ahead++)
    if (cnd_peek (in, ahead) != *token)
      return false;
  return true;
}

bool
cnd_skip (cnd_scanner *in, const char *token)
{
  const bool found = is_ahead (in, 0, token);
  in->position += found ? strlen (token) : 0;
  return found;
}

bool
cnd_skip_spaces (cnd_scanner *in)
{
  const size_t start = in->position;
  while (cnd_skip (in, " ") || cnd_skip (in, "\t") || cnd_skip (in, "\n")
         || cnd_skip (in, "\r"))
    continue;
  return in->position > start;
}

static _Noreturn void
syntax_error (const cnd_scanner *in, SCM cause)
{
  const size_t index = cnd_position_as_typed (in->typed, in->position);
  SCM position = scm_from_size_t (index);
  SCM found = cnd_peek (in, 0) == CND_END_OF_TEXT
                  ? scm_from_utf8_string ("the end")
                  : cnd_c_format ("~S", scm_list_1 (scm_c_substring (
                                            in->typed, index, index + 1)));
  cnd_raise_error (scm_from_utf8_symbol (in->who),
                   cnd_symbol_set_to_list (CND_BAD_VALUE),
                   scm_list_2 (scm_cons (cnd_name.what, in->typed),
                               scm_cons (cnd_name.position, position)),
                   scm_from_utf8_string ("bad ~A ~S at position ~A (~A): ~A"),
                   scm_list_5 (scm_from_utf8_string (in->subject), in->typed,
                               position, found, cause));
}

void
cnd_scan_error (const cnd_scanner *in, const char *cause)
{
  syntax_error (in, scm_from_utf8_string (cause));
}

void
cnd_scan_typo (const cnd_scanner *in, const char *cause, size_t start,
               size_t end, SCM meant)
{
  SCM corrected = scm_string_append (scm_list_3 (
      scm_c_substring (in->text, 0, start), meant,
      scm_c_substring (in->text, end, scm_c_string_length (in->text))));
  syntax_error (
      in, cnd_c_format ("~A; did you mean ~S?",
                        scm_list_2 (scm_from_utf8_string (cause), corrected)));
}

void
cnd_check_decimal_comma (const cnd_scanner *in)
{
  if (cnd_peek (in, 0) == ',' && cnd_is_digit (cnd_peek (in, 1))
      && in->position > 0
      && cnd_is_digit (cnd_char_at (in->text, in->position - 1)))
    cnd_scan_typo (in, "a comma cannot stand between digits", in->position,
                   in->position + 1, scm_from_utf8_string ("."));
}

/* Halving keeps a very long number from taking quadratic time.  */
static SCM
digits_value (SCM text, size_t start, size_t end)
{
  if (end - start > DIGITS_IN_A_WORD)
    {
      const size_t middle = start + (end - start) / 2;
      SCM scale = scm_expt (scm_from_int (10), scm_from_size_t (end - middle));
      return scm_sum (scm_product (digits_value (text, start, middle), scale),
                      digits_value (text, middle, end));
    }
  int64_t value = 0;
  for (size_t i = start; i < end; i++)
    value = 10 * value + (cnd_char_at (text, i) - '0');
  return scm_from_int64 (value);
}

SCM
cnd_scan_number (cnd_scanner *in)
{
  const size_t start = in->position;
  if (!cnd_is_digit (cnd_peek (in, 0)))
    cnd_scan_error (in, "expected a number");
  while (cnd_is_digit (cnd_peek (in, 0)))
    in->position++;
  return digits_value (in->text, start, in->position);
}

static SCM
scan_part (cnd_scanner *in)
{
  if (!cnd_skip (in, "(-"))
    return cnd_scan_number (in);
  SCM part = scm_difference (SCM_INUM0, cnd_scan_number (in));
  if (!cnd_skip (in, ")"))
    cnd_scan_error (in, "expected \")\" after a negative part");
  return part;
}

static bool
is_identifier_char (int c)
{
  return cnd_is_letter (c) || cnd_is_digit (c) || c == '-';
}

static bool
only_digits_follow (const cnd_scanner *in)
{
  size_t ahead = 0;
  while (cnd_is_digit (cnd_peek (in, ahead)))
    ahead++;
  return !is_identifier_char (cnd_peek (in, ahead));
}

static SCM
push (int marker, SCM parts)
{
  return scm_cons (scm_from_int (marker), parts);
}

/* Add one identifier to PARTS, which is reversed.  Digits that follow a
   letter are a number of their own.  */
static SCM
scan_identifier (cnd_scanner *in, SCM parts)
{
  if (!is_identifier_char (cnd_peek (in, 0)))
    cnd_scan_error (in, "expected letters or digits");

  int previous = 0;
  while (is_identifier_char (cnd_peek (in, 0)))
    if (cnd_is_letter (previous) || only_digits_follow (in))
      {
        parts = scm_cons (cnd_scan_number (in), push (CND_NUMBER, parts));
        previous = 0;
      }
    else
      {
        parts = push (CND_WORD, parts);
        for (int c = cnd_peek (in, 0);
             is_identifier_char (c)
             && !(cnd_is_digit (c) && cnd_is_letter (previous));
             c = cnd_peek (in, 0))
          {
            parts = push (c, parts);
            previous = c;
            in->position++;
          }
        parts = push (CND_END_OF_WORD, parts);
      }
  return parts;
}

static SCM
scan_identifiers (cnd_scanner *in, SCM parts)
{
  do
    parts = scan_identifier (in, parts);
  while (cnd_skip (in, "."));
  return parts;
}

static bool
is_pre_release_word (const cnd_scanner *in, size_t ahead)
{
  static const char *const words[] = { "alpha", "beta", "pre", "rc", "dev" };
  for (size_t i = 0; i < sizeof words / sizeof *words; i++)
    if (is_ahead (in, ahead, words[i])
        && !cnd_is_letter (cnd_peek (in, ahead + strlen (words[i]))))
      return true;
  return false;
}

static bool
skip_to_pre_release (cnd_scanner *in)
{
  if (cnd_skip (in, "-") || cnd_skip (in, "~"))
    return true;
  cnd_skip (in, ".");
  if (is_pre_release_word (in, 0))
    return true;
  if (cnd_is_letter (cnd_peek (in, 0)))
    cnd_scan_error (
        in,
        "this suffix could mean before or after the release" FOR_OTHER_TEXT);
  return false;
}

/* Pad the reversed list RELEASE to three parts; drop zeros that end a
   longer one.  */
static SCM
pad_release (SCM release)
{
  long length = scm_ilength (release);
  for (;
       length > CND_RELEASE_PARTS && scm_is_eq (SCM_CAR (release), SCM_INUM0);
       length--)
    release = SCM_CDR (release);
  for (; length < CND_RELEASE_PARTS; length++)
    release = scm_cons (SCM_INUM0, release);
  return release;
}

static bool
is_wildcard (const cnd_scanner *in, size_t ahead)
{
  const int c = cnd_peek (in, ahead);
  return c == '*' || (c == 'x' && !cnd_is_letter (cnd_peek (in, ahead + 1)));
}

/* A dot goes on to another part unless a suffix follows it.  */
static bool
skip_dot (cnd_scanner *in)
{
  return (!cnd_is_letter (cnd_peek (in, 1)) || is_wildcard (in, 1))
         && cnd_skip (in, ".");
}

cnd_scanned_version
cnd_scan_version (cnd_scanner *in, bool allow_wildcards)
{
  cnd_scanned_version result = { SCM_EOL, SCM_EOL, false, false };
  SCM parts = SCM_EOL;
  cnd_skip (in, "v");
  do
    if (is_wildcard (in, 0))
      {
        if (!allow_wildcards)
          cnd_scan_error (in, "only a constraint can have a wildcard");
        result.is_open = true;
        in->position++;
      }
    else if (result.is_open)
      cnd_scan_error (in, "only wildcards can follow a wildcard");
    else
      parts = scm_cons (scan_part (in), parts);
  while (skip_dot (in));

  result.release = result.version = scm_reverse (parts);
  if (result.is_open)
    return result;

  result.is_pre_release = skip_to_pre_release (in);
  if (result.is_pre_release)
    result.version = cnd_reverse (
        scan_identifiers (in, push (CND_PRE_RELEASE, pad_release (parts))));
  if (cnd_skip (in, "+"))
    scan_identifiers (in, SCM_EOL);
  return result;
}

/* Whether the text starts with a name, and has a number later.  */
static bool
starts_with_name (cnd_scanner in)
{
  cnd_skip (&in, "v");
  if (!cnd_is_letter (cnd_peek (&in, 0)) || is_wildcard (&in, 0))
    return false;
  while (cnd_peek (&in, 0) != CND_END_OF_TEXT
         && !cnd_is_digit (cnd_peek (&in, 0)))
    in.position++;
  return cnd_is_digit (cnd_peek (&in, 0));
}

static SCM
parse_version (const char *who, SCM text)
{
  cnd_scanner in = cnd_start_scanning (who, "version", text);
  cnd_skip_spaces (&in);
  if (starts_with_name (in))
    cnd_scan_error (
        &in,
        "expected a number; find-version takes the release from any text");
  SCM version = cnd_scan_version (&in, false).version;
  cnd_check_decimal_comma (&in);
  cnd_skip_spaces (&in);
  if (cnd_peek (&in, 0) != CND_END_OF_TEXT)
    cnd_scan_error (&in, "expected the end of the version" FOR_OTHER_TEXT);
  return version;
}

SCM
cnd_parse_version (const char *who, SCM obj)
{
  if (scm_is_string (obj))
    return parse_version (who, obj);
  cnd_check_list (who, obj, "a version, as a list of integers or a string");
  SCM rest = obj;
  while (cnd_is_integer (SCM_CAR (rest)))
    rest = SCM_CDR (rest);
  cnd_fail (who, CND_BAD_TYPE, obj,
            "the version ~S has a part that is no exact integer: ~S",
            scm_list_2 (obj, SCM_CAR (rest)));
}
