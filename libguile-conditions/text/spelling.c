/* See spelling.h.  */

#include "text/spelling.h"

#include "support/lists.h"
#include "text/printing.h"

#include <stdbool.h>

#define MAX_NAME 64

typedef struct
{
  scm_t_wchar chars[MAX_NAME];
  size_t length;
} spelling;

static bool
spell (SCM symbol, spelling *out)
{
  if (!scm_is_symbol (symbol) || scm_c_symbol_length (symbol) > MAX_NAME)
    return false;
  SCM text = scm_symbol_to_string (symbol);
  out->length = scm_c_string_length (text);
  for (size_t i = 0; i < out->length; i++)
    out->chars[i] = scm_c_downcase (SCM_CHAR (scm_c_string_ref (text, i)));
  return true;
}

static size_t
min (size_t a, size_t b)
{
  return a < b ? a : b;
}

/* How many insertions, deletions, changes and swaps turn A into B.  */
static size_t
distance (const spelling *a, const spelling *b)
{
  size_t cost[MAX_NAME + 1][MAX_NAME + 1];
  for (size_t i = 0; i <= a->length; i++)
    for (size_t j = 0; j <= b->length; j++)
      {
        if (i == 0 || j == 0)
          {
            cost[i][j] = i + j;
            continue;
          }
        const size_t change = a->chars[i - 1] != b->chars[j - 1];
        cost[i][j] = min (min (cost[i - 1][j], cost[i][j - 1]) + 1,
                          cost[i - 1][j - 1] + change);
        if (i > 1 && j > 1 && a->chars[i - 1] == b->chars[j - 2]
            && a->chars[i - 2] == b->chars[j - 1])
          cost[i][j] = min (cost[i][j], cost[i - 2][j - 2] + 1);
      }
  return cost[a->length][b->length];
}

/* The one rule for "did you mean".  In a short name, even one typo leaves too
   little to go by.  */
static size_t
typos_allowed (size_t length)
{
  if (length < 3)
    return 0;
  return length < 8 ? 1 : 2;
}

static bool
has_near_length (SCM symbol, size_t length, size_t typos)
{
  const size_t its = scm_is_symbol (symbol) ? scm_c_symbol_length (symbol) : 0;
  return its <= length + typos && length <= its + typos;
}

SCM
cnd_near_names (SCM name, SCM candidates)
{
  spelling given;
  spelling candidate;
  if (!spell (name, &given))
    return SCM_EOL;

  size_t typos = typos_allowed (given.length);
  SCM best = SCM_EOL;
  for (; scm_is_pair (candidates); candidates = SCM_CDR (candidates))
    {
      if (!has_near_length (SCM_CAR (candidates), given.length, typos)
          || !spell (SCM_CAR (candidates), &candidate))
        continue;
      const size_t found = distance (&given, &candidate);
      if (found <= typos)
        {
          best = scm_cons (SCM_CAR (candidates),
                           found < typos ? SCM_EOL : best);
          typos = found;
        }
    }
  return cnd_reverse (best);
}

SCM
cnd_near_miss (SCM name, SCM candidates)
{
  return cnd_element (cnd_near_names (name, candidates), 0);
}

SCM
cnd_field_advice (SCM name, SCM fields)
{
  SCM meant = cnd_near_miss (name, fields);
  if (scm_is_true (meant))
    return cnd_c_format ("did you mean '~S'?", scm_list_1 (meant));
  if (scm_is_null (fields))
    return scm_from_utf8_string ("it has no fields");
  return cnd_c_format ("its fields are ~S", scm_list_1 (fields));
}
