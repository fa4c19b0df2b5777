/* See package.h.  */

#include "versions/package.h"

#include "text/strings.h"
#include "versions/scanner.h"

#include <stdint.h>

#define ASCII_SIZE 128

/* The part of TEXT that is still to be compared.  */
typedef struct
{
  SCM text;
  size_t start;
  size_t end;
} span;

enum
{
  EPOCH,
  UPSTREAM,
  REVISION,
  FIELD_COUNT
};

typedef struct
{
  span fields[FIELD_COUNT];
} package_version;

/* Reading.  */

static _Noreturn void
error_at (cnd_scanner *in, size_t position, const char *cause)
{
  in->position = position;
  cnd_scan_error (in, cause);
}

static span
scan_word (cnd_scanner *in)
{
  cnd_skip_spaces (in);
  const size_t start = in->position;
  while (cnd_peek (in, 0) > ' ' && cnd_peek (in, 0) <= '~')
    in->position++;
  const size_t end = in->position;
  const bool spaced = cnd_skip_spaces (in);
  if (cnd_peek (in, 0) != CND_END_OF_TEXT)
    error_at (in, end,
              spaced && end > start
                  ? "it cannot have a space inside; find-version takes the "
                    "release from any text"
                  : "expected a printing character of ASCII");
  return (span){ in->text, start, end };
}

/* Take the epoch, which may be empty, off the start of WORD.  */
static span
split_epoch (cnd_scanner *in, span *word)
{
  size_t colon = word->start;
  while (colon < word->end && cnd_char_at (word->text, colon) != ':')
    colon++;
  if (colon == word->end)
    return (span){ word->text, 0, 0 };

  in->position = word->start;
  cnd_skip (in, "+");
  const span epoch = { word->text, in->position, colon };
  while (cnd_is_digit (cnd_peek (in, 0)))
    in->position++;
  if (in->position < colon || epoch.start == colon)
    cnd_scan_error (in, "the epoch, before \":\", must be a number");
  in->position = epoch.start;
  if (!scm_is_signed_integer (cnd_scan_number (in), 0, INT32_MAX))
    error_at (in, epoch.start, "the epoch must be below 2147483648");
  word->start = colon + 1;
  return epoch;
}

/* Take the revision, which may be empty, off the end of WORD.  */
static span
split_revision (cnd_scanner *in, span *word)
{
  size_t start = word->end;
  while (start > word->start && cnd_char_at (word->text, start - 1) != '-')
    start--;
  if (start == word->start)
    return (span){ word->text, 0, 0 };
  if (start == word->end)
    error_at (in, start, "expected a revision after \"-\"");
  const span revision = { word->text, start, word->end };
  word->end = start - 1;
  return revision;
}

/* Only the empty string has an empty upstream version.  */
static package_version
parse (const char *who, SCM text)
{
  cnd_scanner in = cnd_start_scanning (who, "package version", text);
  span word = scan_word (&in);
  const span epoch = split_epoch (&in, &word);
  const span revision = split_revision (&in, &word);
  if (word.start == word.end && scm_c_string_length (text) > 0)
    error_at (&in, word.start, "expected a version");
  return (package_version){ { epoch, word, revision } };
}

/* Comparing.  */

static int
sign (int difference)
{
  return (difference > 0) - (difference < 0);
}

static int
first_char (const span *rest)
{
  return rest->start < rest->end ? cnd_char_at (rest->text, rest->start) : 0;
}

/* Remove a character of the text that REST starts with, and return its place
   in the order; or 0 at the end of that text.  */
static int
pop_weight (span *rest)
{
  const int c = first_char (rest);
  if (c == 0 || cnd_is_digit (c))
    return 0;
  rest->start++;
  if (c == '~')
    return -1;
  return cnd_is_letter (c) || (c >= 'A' && c <= 'Z') ? c : c + ASCII_SIZE;
}

static int
compare_texts (span *a, span *b)
{
  for (;;)
    {
      const int weight = pop_weight (a);
      const int order = sign (weight - pop_weight (b));
      if (order != 0 || weight == 0)
        return order;
    }
}

/* Remove the digits that REST starts with; return them without leading
   zeros.  */
static span
pop_number (span *rest)
{
  while (first_char (rest) == '0')
    rest->start++;
  const size_t start = rest->start;
  while (cnd_is_digit (first_char (rest)))
    rest->start++;
  return (span){ rest->text, start, rest->start };
}

static int
compare_numbers (span a, span b)
{
  if (a.end - a.start != b.end - b.start)
    return a.end - a.start < b.end - b.start ? -1 : 1;
  for (; a.start < a.end && first_char (&a) == first_char (&b); a.start++)
    b.start++;
  return sign (first_char (&a) - first_char (&b));
}

static int
compare_fields (span a, span b)
{
  int order = 0;
  while (order == 0 && (a.start < a.end || b.start < b.end))
    {
      order = compare_texts (&a, &b);
      if (order == 0)
        order = compare_numbers (pop_number (&a), pop_number (&b));
    }
  return order;
}

int
cnd_compare_package_versions (const char *who, SCM a, SCM b)
{
  const package_version first = parse (who, a);
  const package_version second = parse (who, b);
  int order = (scm_c_string_length (a) > 0) - (scm_c_string_length (b) > 0);
  for (size_t i = 0; order == 0 && i < FIELD_COUNT; i++)
    order = compare_fields (first.fields[i], second.fields[i]);
  return order;
}
