/* See strings.h.  */

#include "text/strings.h"

#include <string.h>

#define MAX_ASCII 127

void
cnd_copy_head (SCM string, size_t start, char *buffer, size_t size)
{
  const size_t length
      = scm_is_string (string) ? scm_c_string_length (string) : 0;
  size_t n = 0;
  for (; n + 1 < size && start + n < length; n++)
    {
      const scm_t_wchar c = cnd_char_at (string, start + n);
      buffer[n] = (char)(c > 0 && c <= MAX_ASCII ? c : '?');
    }
  buffer[n] = '\0';
}

bool
cnd_has_text_at (SCM string, size_t start, const char *text)
{
  const size_t length = scm_c_string_length (string);
  for (; *text != '\0'; text++, start++)
    if (start >= length || cnd_char_at (string, start) != *text)
      return false;
  return true;
}

bool
cnd_is_text (SCM obj, const char *text)
{
  return scm_is_string (obj) && scm_c_string_length (obj) == strlen (text)
         && cnd_has_text_at (obj, 0, text);
}

size_t
cnd_find_text (SCM string, const char *text)
{
  const size_t length = scm_c_string_length (string);
  size_t i = 0;
  while (i < length && !cnd_has_text_at (string, i, text))
    i++;
  return i;
}
