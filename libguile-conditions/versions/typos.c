/* See typos.h.  */

#include "versions/typos.h"

#include "text/printing.h"
#include "versions/find.h"

typedef struct
{
  const char *token;
  const char *meant;
  const char *cause;
} typo;

#define BOTH "\",\" or a space stands for both"
#define EITHER "\"||\" stands for either"

static const typo operators[] = {
  { "=>", ">=", "there is no such operator" },
  { "=<", "<=", "there is no such operator" },
  { "<>", "!=", "there is no such operator" },
  { "===", "=", "there is no such operator" },
  { "!==", "!=", "there is no such operator" },
};

/* The first match wins, so "&&" must come before "&".  */
static const typo separators[] = {
  { "&&", ", ", BOTH },    { "&", ", ", BOTH },       { "and ", ", ", BOTH },
  { ";", ", ", BOTH },     { "or ", " || ", EITHER }, { "||", NULL, NULL },
  { "|", " || ", EITHER },
};

/* Python's "~=" lets only the last part rise.  Return the same constraint in
   our syntax, for OPERAND, which was written as TEXT.  */
static SCM
compatible_release (cnd_scanned_version operand, SCM text)
{
  const long count = scm_ilength (operand.release);
  if (count == CND_RELEASE_PARTS)
    return cnd_c_format ("~~~A", scm_list_1 (text));
  if (count < 2
      || (count == 2 && !scm_is_eq (SCM_CAR (operand.release), SCM_INUM0)))
    return cnd_c_format ("^~A", scm_list_1 (text));
  SCM fixed = scm_list_head (operand.release, scm_from_long (count - 1));
  return cnd_c_format (">=~A ~A.x",
                       scm_list_2 (text, cnd_version_to_string (fixed)));
}

void
cnd_check_operator (const cnd_scanner *in)
{
  cnd_scanner after = *in;
  for (size_t i = 0; i < sizeof operators / sizeof *operators; i++)
    if (cnd_skip (&after, operators[i].token))
      cnd_scan_typo (in, operators[i].cause, in->position, after.position,
                     scm_from_utf8_string (operators[i].meant));
  if (!cnd_skip (&after, "~="))
    return;

  cnd_skip_spaces (&after);
  const size_t start = after.position;
  const cnd_scanned_version operand = cnd_scan_version (&after, true);
  cnd_scan_typo (
      in, "\"~=\" is Python's", in->position, after.position,
      compatible_release (operand,
                          scm_c_substring (in->text, start, after.position)));
}

static void
check_comma (const cnd_scanner *comma, size_t end_of_term)
{
  cnd_scanner after = *comma;
  if (!cnd_skip (&after, ","))
    return;
  cnd_skip_spaces (&after);
  if (cnd_peek (&after, 0) == CND_END_OF_TEXT)
    cnd_scan_typo (comma, "nothing follows the comma", end_of_term,
                   after.position, scm_from_utf8_string (""));
}

void
cnd_check_separator (const cnd_scanner *in)
{
  cnd_check_decimal_comma (in);
  cnd_scanner at = *in;
  cnd_skip_spaces (&at);
  check_comma (&at, in->position);

  cnd_scanner after = at;
  for (size_t i = 0; i < sizeof separators / sizeof *separators; i++)
    if (cnd_skip (&after, separators[i].token))
      {
        if (separators[i].meant == NULL)
          return;
        cnd_skip_spaces (&after);
        cnd_scan_typo (&at, separators[i].cause, in->position, after.position,
                       scm_from_utf8_string (separators[i].meant));
      }
}

/* Move past a version such as "2.6.x", and return how many parts it has.  */
static size_t
skip_release (cnd_scanner *in)
{
  size_t parts = 0;
  cnd_skip (in, "v");
  do
    {
      const size_t start = in->position;
      while (cnd_is_digit (cnd_peek (in, 0)))
        in->position++;
      if (in->position == start
          && (parts == 0 || !(cnd_skip (in, "x") || cnd_skip (in, "*"))))
        return 0;
      parts++;
    }
  while (cnd_skip (in, "."));
  return parts;
}

static bool
is_in_operand (int c)
{
  return cnd_is_letter (c) || cnd_is_digit (c) || c == '.' || c == '-'
         || c == '+' || c == '*';
}

/* If the operand at IN is two rising versions joined by a hyphen, return the
   position of the hyphen.  Otherwise return 0.  */
static size_t
find_range_hyphen (cnd_scanner in)
{
  const size_t start = in.position;
  const size_t low_parts = skip_release (&in);
  const size_t hyphen = in.position;
  if (low_parts == 0 || !cnd_skip (&in, "-"))
    return 0;

  /* "2.6.0-3" is an ordinary pre-release, and so is "2.6.0-0.3".  */
  const size_t high_parts = skip_release (&in);
  if (high_parts == 0 || (high_parts == 1 && low_parts > 1)
      || is_in_operand (cnd_peek (&in, 0)))
    return 0;
  SCM low = cnd_find_version (scm_c_substring (in.text, start, hyphen));
  SCM high
      = cnd_find_version (scm_c_substring (in.text, hyphen + 1, in.position));
  return scm_is_true (low) && scm_is_true (high)
                 && cnd_compare_versions (low, high) <= 0
             ? hyphen
             : 0;
}

SCM
cnd_range_advice (SCM text)
{
  cnd_scanner in
      = cnd_start_scanning ("version-constraint", "constraint", text);
  for (; cnd_peek (&in, 0) != CND_END_OF_TEXT; in.position++)
    {
      const size_t start = in.position;
      const size_t hyphen = find_range_hyphen (in);
      while (is_in_operand (cnd_peek (&in, 0)))
        in.position++;
      if (hyphen != 0)
        return cnd_c_format (
            "~A is one pre-release; a range needs spaces round the hyphen, as "
            "in \"~A - ~A\"",
            scm_list_3 (scm_c_substring (in.text, start, in.position),
                        scm_c_substring (in.text, start, hyphen),
                        scm_c_substring (in.text, hyphen + 1, in.position)));
    }
  return SCM_BOOL_F;
}
