/* See spelling.h.  */

#include "text/spelling.h"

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

SCM
cnd_near_miss (SCM name, SCM candidates)
{
  spelling given;
  spelling candidate;
  if (!spell (name, &given))
    return SCM_BOOL_F;

  /* Allow one slip for every three letters.  */
  size_t bound = (given.length + 1) / 3 + 1;
  SCM best = SCM_BOOL_F;
  for (; scm_is_pair (candidates); candidates = SCM_CDR (candidates))
    if (spell (SCM_CAR (candidates), &candidate))
      {
        const size_t slips = distance (&given, &candidate);
        if (slips < bound)
          {
            bound = slips;
            best = SCM_CAR (candidates);
          }
      }
  return best;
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
