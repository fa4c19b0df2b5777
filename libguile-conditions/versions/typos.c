/* See typos.h.  */

#include "versions/typos.h"

#include "text/printing.h"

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
