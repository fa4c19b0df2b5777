/* See file-names.h.  */

#include "guile-errors/file-names.h"

#include "guile/stack.h"
#include "support/lists.h"
#include "support/words.h"
#include "text/strings.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define NAME_SIZE 32

#define TWO_FILE_CALLS                                                        \
  " link symlink symlinkat copy-file rename-file rename-file-at renameat "
#define PROGRAM_CALLS " execl execlp execle spawn "
#define PORT_CALLS                                                            \
  " fport_read fport_write fport_seek fport_close fport_truncate "

/* Some primitives fail under the name of another.  */
static const char *const synonyms[]
    = { " open open-fdes ",     " openat open-fdes-at ",
        " mkstemp mkstemp! ",   " truncate-file ftruncate ",
        " chown-at chownat ",   " rename-file-at renameat ",
        " execl execlp execle " };

/* A procedure's name between spaces, ready to be sought in a list.  */
typedef struct
{
  char text[NAME_SIZE + 2];
} word;

static word
word_of (SCM string)
{
  word w = { " " };
  cnd_copy_head (string, 0, w.text + 1, NAME_SIZE);
  w.text[strlen (w.text)] = ' ';
  return w;
}

static bool
is_among (const word *w, const char *names)
{
  return cnd_has_word (names, w->text);
}

/* Whether the primitive NAME fails as DATA, a word.  The innermost primitive
   need not be the one that raised this error: its own handler may have raised
   an earlier one again.  */
static bool
fails_as (SCM name, const void *data)
{
  const word *who = data;
  const word primitive = word_of (scm_symbol_to_string (name));
  if (is_among (&primitive, who->text))
    return true;
  for (size_t i = 0; i < sizeof synonyms / sizeof *synonyms; i++)
    if (is_among (who, synonyms[i]))
      return is_among (&primitive, synonyms[i]);
  return is_among (who, PORT_CALLS)
         && (!is_among (&primitive, CND_FILE_CALLS)
             || is_among (&primitive, " fsync truncate-file "));
}

static bool
is_file_port (SCM obj)
{
  return SCM_OPFPORTP (obj) && scm_is_string (scm_port_filename (obj));
}

/* The name of the file port that CALL ends with, or else starts with.  */
static SCM
port_name (SCM call)
{
  SCM port = SCM_CAR (scm_last_pair (call));
  if (!SCM_PORTP (port))
    port = cnd_element (call, 1);
  return is_file_port (port) ? scm_list_1 (scm_port_filename (port)) : SCM_EOL;
}

/* Copies of the first COUNT strings in ARGUMENTS.  */
static SCM
first_strings (SCM arguments, size_t count)
{
  cnd_queue names = CND_EMPTY_QUEUE;
  for (; count > 0 && scm_is_pair (arguments); arguments = SCM_CDR (arguments))
    if (scm_is_string (SCM_CAR (arguments)))
      {
        cnd_enqueue (&names, scm_string_copy (SCM_CAR (arguments)));
        count--;
      }
  return names.head;
}

static SCM
names_in (const word *who, SCM call)
{
  if (is_among (who, " getgr "))
    return scm_list_copy (SCM_CDR (call));
  if (is_among (who, PORT_CALLS))
    return port_name (call);
  SCM names
      = first_strings (SCM_CDR (call), is_among (who, TWO_FILE_CALLS) ? 2 : 1);
  return scm_is_null (names) ? port_name (call) : names;
}

/* Of two names, the first is at fault if it cannot be read or is missing,
   which is no matter for the target of a symbolic link.  */
static SCM
name_at_fault (const cnd_failure *f, const word *who, SCM names)
{
  if (scm_is_null (SCM_CDR (names)))
    return SCM_CAR (names);
  const bool first_is_usable
      = f->errnum == EEXIST || is_among (who, " symlink symlinkat ")
        || scm_is_true (scm_access (SCM_CAR (names), scm_from_int (R_OK)));
  return first_is_usable ? SCM_CADR (names) : SCM_CAR (names);
}

SCM
cnd_find_file_names (const cnd_failure *f, SCM stack)
{
  if (f->shape != CND_FORMATTED || !SCM_UNBNDP (f->value)
      || cnd_denies_file (f))
    return SCM_BOOL_F;
  const word who = word_of (f->who);
  if (!is_among (&who, " getgr ")
      && (f->errnum == 0
          || !is_among (&who, CND_FILE_CALLS PROGRAM_CALLS PORT_CALLS)))
    return SCM_BOOL_F;
  SCM call = cnd_find_call (stack, fails_as, &who);
  SCM names = scm_is_true (call) ? names_in (&who, call) : SCM_EOL;
  return scm_is_null (names)
             ? SCM_BOOL_F
             : scm_cons (name_at_fault (f, &who, names), names);
}
