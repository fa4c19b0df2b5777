/* See find.h.  */

#include "versions/find.h"

#include "versions/scanner.h"

typedef enum
{
  NO_VERSION,
  ONE_NUMBER,
  DOTTED_IN_NAME,
  DOTTED
} rank;

static int
behind (const cnd_scanner *in, size_t distance)
{
  cnd_scanner there = *in;
  there.position -= distance;
  return distance > in->position ? CND_END_OF_TEXT : cnd_peek (&there, 0);
}

static bool
is_alphanumeric (int c)
{
  return cnd_is_letter (c) || cnd_is_digit (c);
}

static bool
is_word_char (int c)
{
  return is_alphanumeric (c) || c == '.' || c == '-' || c == '+' || c == '~'
         || c == '_';
}

static void
skip_digits (cnd_scanner *in)
{
  while (cnd_is_digit (cnd_peek (in, 0)))
    in->position++;
}

static bool
skip_before_digit (cnd_scanner *in, const char *separator)
{
  return cnd_is_digit (cnd_peek (in, 1)) && cnd_skip (in, separator);
}

/* Pass over the numbers that start here, and return their rank.  */
static rank
skip_candidate (cnd_scanner *in)
{
  const bool has_v
      = behind (in, 1) == 'v' && !is_alphanumeric (behind (in, 2));
  const int before = behind (in, has_v ? 2 : 1);
  skip_digits (in);
  if (skip_before_digit (in, ":"))
    return NO_VERSION;

  bool is_dotted = false;
  for (; skip_before_digit (in, "."); is_dotted = true)
    skip_digits (in);
  if (is_dotted)
    return cnd_is_letter (before) ? DOTTED_IN_NAME : DOTTED;

  /* "sqlite3", "x86_64" and "7zip" are names, but "2023c" is a version.  */
  if (cnd_is_letter (before) || before == '_'
      || (cnd_is_letter (cnd_peek (in, 0))
          && cnd_is_letter (cnd_peek (in, 1))))
    return NO_VERSION;
  if (!is_word_char (before))
    while (is_word_char (cnd_peek (in, 0)))
      in->position++;
  return ONE_NUMBER;
}

SCM
cnd_find_version (SCM text)
{
  cnd_scanner in = cnd_start_scanning ("find-version", "version", text);
  rank best = NO_VERSION;
  size_t start = 0;
  while (best != DOTTED && cnd_peek (&in, 0) != CND_END_OF_TEXT)
    if (cnd_is_digit (cnd_peek (&in, 0)))
      {
        const size_t here = in.position;
        const rank found = skip_candidate (&in);
        start = found > best ? here : start;
        best = found > best ? found : best;
      }
    else
      in.position++;
  if (best == NO_VERSION)
    return SCM_BOOL_F;

  SCM parts = SCM_EOL;
  in.position = start;
  do
    parts = scm_cons (cnd_scan_number (&in), parts);
  while (skip_before_digit (&in, "."));
  return cnd_reverse (parts);
}
