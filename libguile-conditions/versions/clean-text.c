/* See clean-text.h.  */

#include "versions/clean-text.h"

#include "text/strings.h"

#include <string.h>

/* What C stands for, or NULL if that is itself.  */
static const char *
plain_spelling (scm_t_wchar c)
{
  switch (c)
    {
    case 0xFEFF: /* byte order mark */
    case 0x200B: /* zero-width space */
    case 0x2060: /* word joiner */
      return "";
    case 0x00A0: /* the no-break spaces */
    case 0x2007:
    case 0x202F:
      return " ";
    case 0x2260:
      return "!=";
    case 0x2264:
      return "<=";
    case 0x2265:
      return ">=";
    default:
      return NULL;
    }
}

SCM
cnd_clean_text (SCM text)
{
  const size_t length = scm_c_string_length (text);
  SCM pieces = SCM_EOL;
  size_t start = 0;
  for (size_t i = 0; i < length; i++)
    {
      const char *const plain = plain_spelling (cnd_char_at (text, i));
      if (plain != NULL)
        {
          pieces = scm_cons2 (scm_from_utf8_string (plain),
                              scm_c_substring_copy (text, start, i), pieces);
          start = i + 1;
        }
    }
  if (start == 0)
    return text;
  return scm_string_concatenate (scm_reverse (
      scm_cons (scm_c_substring_copy (text, start, length), pieces)));
}

size_t
cnd_position_as_typed (SCM text, size_t position)
{
  const size_t length = scm_c_string_length (text);
  size_t clean_length = 0;
  for (size_t i = 0; i < length; i++)
    {
      const char *const plain = plain_spelling (cnd_char_at (text, i));
      clean_length += plain == NULL ? 1 : strlen (plain);
      if (clean_length > position)
        return i;
    }
  return length;
}
