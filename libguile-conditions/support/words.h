/* Lists of names in a C string, each name between spaces: " open stat ".  */

#ifndef CND_SUPPORT_WORDS_H
#define CND_SUPPORT_WORDS_H

#include <stdbool.h>
#include <string.h>

/* Whether WORD, a name between spaces, is in the list NAMES.  strstr takes
   longer to set up than this takes to finish.  */
static inline bool
cnd_has_word (const char *names, const char *word)
{
  for (const char *at = strchr (names + 1, word[1]); at != NULL && *at != '\0';
       at = strchr (at + 1, word[1]))
    if (at[-1] == ' ' && strncmp (at - 1, word, strlen (word)) == 0)
      return true;
  return false;
}

#endif
