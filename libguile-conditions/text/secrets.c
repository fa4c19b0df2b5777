/* See secrets.h.  */

#include "text/secrets.h"

#include "support/lists.h"
#include "text/strings.h"

#include <unictype.h>

#define SHORT_LENGTH 3
/* A message may have cut a secret off before it reached us.  */
#define TELLING_PREFIX 12
/* No more of one string is ever shown.  */
#define MAX_SHOWN 8000

SCM cnd_secrets;

bool
cnd_is_secret (SCM obj)
{
  SCM secrets = scm_fluid_ref (cnd_secrets);
  return scm_is_pair (secrets)
         && scm_is_true (scm_hashv_ref (SCM_CAR (secrets), obj, SCM_BOOL_F));
}

static bool
is_word_at (SCM text, size_t index)
{
  return index < scm_c_string_length (text)
         && uc_is_alnum ((ucs4_t)cnd_char_at (text, index));
}

/* How many characters of TEXT from START are to be masked for SECRET.  */
static size_t
match_length (SCM text, size_t start, SCM secret, bool short_too)
{
  const size_t size = scm_c_string_length (secret);
  const size_t left = scm_c_string_length (text) - start;
  size_t same = 0;
  while (same < size && same < left
         && cnd_char_at (text, start + same) == cnd_char_at (secret, same))
    same++;

  if (same < size)
    return same >= TELLING_PREFIX ? same : 0;
  if (size > SHORT_LENGTH)
    return same;
  return short_too && !(start > 0 && is_word_at (text, start - 1))
                 && !is_word_at (text, start + size)
             ? same
             : 0;
}

static size_t
longest_match (SCM text, size_t start, SCM secrets, bool short_too)
{
  size_t longest = 0;
  for (; scm_is_pair (secrets); secrets = SCM_CDR (secrets))
    {
      const size_t length
          = match_length (text, start, SCM_CAR (secrets), short_too);
      longest = length > longest ? length : longest;
    }
  return longest;
}

SCM
cnd_mask_text (SCM text, bool short_too)
{
  SCM secrets = scm_fluid_ref (cnd_secrets);
  if (!scm_is_pair (secrets) || scm_is_null (SCM_CDR (secrets)))
    return text;

  const size_t length = scm_c_string_length (text);
  SCM pieces = SCM_EOL;
  size_t done = 0; /* the end of the last mask */
  size_t shown = 0;
  size_t i = 0;
  for (; i < length && (i < done || shown < MAX_SHOWN); i++)
    {
      /* Inside one secret another may start, and reach further.  Only the
         last part of a long one is searched, to keep the time linear.  */
      if (i + MAX_SHOWN < done)
        i = done - MAX_SHOWN;
      const size_t end
          = i + longest_match (text, i, SCM_CDR (secrets), short_too);
      if (end > i && (i > done || scm_is_null (pieces)))
        pieces = scm_cons2 (scm_from_utf8_string (CND_MASK),
                            scm_c_substring (text, done, i), pieces);
      if (end > i && end > done)
        done = end;
      shown += i >= done;
    }
  if (scm_is_null (pieces) && i == length)
    return text;
  return scm_string_append (
      cnd_reverse (scm_cons (scm_c_substring (text, done, i), pieces)));
}

void
cnd_init_secrets (void)
{
  cnd_secrets = scm_make_fluid ();
}
