/* See file-names.h.  */

#include "guile-errors/file-names.h"

#include "guile/stack.h"
#include "support/lists.h"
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

/* Whether the string NAME is in NAMES, each of which is between spaces.  */
static bool
is_among (SCM name, const char *names)
{
  char word[NAME_SIZE + 2] = " ";
  cnd_copy_head (name, 0, word + 1, NAME_SIZE);
  word[strlen (word)] = ' ';
  return strstr (names, word) != NULL;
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
names_in (const cnd_failure *f, SCM call)
{
  SCM primitive = scm_symbol_to_string (SCM_CAR (call));
  if (cnd_is_text (f->who, "getgr"))
    return cnd_is_text (primitive, "getgr") ? scm_list_copy (SCM_CDR (call))
                                            : SCM_EOL;
  if (is_among (f->who, PORT_CALLS))
    return port_name (call);
  if (!is_among (primitive, CND_FILE_CALLS PROGRAM_CALLS))
    return SCM_EOL;
  SCM names = first_strings (SCM_CDR (call),
                             is_among (primitive, TWO_FILE_CALLS) ? 2 : 1);
  return scm_is_null (names) ? port_name (call) : names;
}

/* Of two names, the first is at fault if it cannot be read or is missing,
   which is no matter for the target of a symbolic link.  */
static SCM
name_at_fault (const cnd_failure *f, SCM names)
{
  if (scm_is_null (SCM_CDR (names)))
    return SCM_CAR (names);
  const bool first_is_usable
      = f->errnum == EEXIST || is_among (f->who, " symlink symlinkat ")
        || scm_is_true (scm_access (SCM_CAR (names), scm_from_int (R_OK)));
  return first_is_usable ? SCM_CADR (names) : SCM_CAR (names);
}

SCM
cnd_find_file_names (const cnd_failure *f, SCM stack)
{
  if (f->shape != CND_FORMATTED || !SCM_UNBNDP (f->value)
      || cnd_denies_file (f)
      || (f->errnum == 0 && !cnd_is_text (f->who, "getgr"))
      || !is_among (f->who, CND_FILE_CALLS PROGRAM_CALLS PORT_CALLS " getgr "))
    return SCM_BOOL_F;
  SCM call = cnd_failing_call (stack);
  SCM names = scm_is_true (call) ? names_in (f, call) : SCM_EOL;
  return scm_is_null (names) ? SCM_BOOL_F
                             : scm_cons (name_at_fault (f, names), names);
}
