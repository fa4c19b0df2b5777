/* See evidence.h.  */

#include "guile-errors/evidence.h"

#include "support/lists.h"
#include "support/names.h"
#include "text/strings.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The interpreter passes what it expected as an irritant; the compiler
   writes it into the format.  */
static void
find_expectation (cnd_evidence *e)
{
  static const char lead[] = "(expecting ";
  const char *found = strstr (e->text, lead);
  if (found == NULL)
    return;
  const size_t start = (size_t)(found - e->text) + sizeof lead - 1;
  SCM irritants = e->failure->irritants;
  if (e->text[start] == '~')
    cnd_copy_head (
        cnd_element (irritants, (size_t)scm_ilength (irritants) - 2), 0,
        e->expected, sizeof e->expected);
  else
    cnd_copy_head (e->failure->message, start, e->expected,
                   sizeof e->expected);
}

void
cnd_gather_evidence (cnd_evidence *e, const cnd_failure *f)
{
  e->failure = f;
  e->who[0] = e->text[0] = e->expected[0] = '\0';
  if (cnd_is_error_call (f))
    return;
  if (scm_is_string (f->who))
    {
      e->who[0] = ' ';
      cnd_copy_head (f->who, 0, e->who + 1, CND_WHO_SIZE);
      const size_t end = strlen (e->who);
      e->who[end] = ' ';
      e->who[end + 1] = '\0';
    }
  cnd_copy_head (f->message, f->text_start, e->text, sizeof e->text);
  if (scm_is_eq (f->key, cnd_name.wrong_type_arg))
    find_expectation (e);
}

bool
cnd_is_among (const cnd_evidence *e, const char *names)
{
  return e->who[0] != '\0' && strstr (names, e->who) != NULL;
}

int
cnd_argument_position (const cnd_failure *f)
{
  static const char *const leads[]
      = { "Wrong type argument in position ", "Argument " };
  if (f->shape != CND_FORMATTED || f->format != NULL)
    return 0;
  for (size_t i = 0; i < sizeof leads / sizeof *leads; i++)
    if (cnd_has_text_at (f->message, 0, leads[i]))
      {
        char digits[4];
        cnd_copy_head (f->message, strlen (leads[i]), digits, sizeof digits);
        SCM number = digits[0] == '~'
                         ? cnd_element (f->irritants, 0)
                         : scm_from_long (strtol (digits, NULL, 10));
        if (scm_is_signed_integer (number, 1, INT_MAX))
          return scm_to_int (number);
      }
  return 0;
}

static bool
starts_with (const char *text, const char *start)
{
  return strncmp (text, start, strlen (start)) == 0;
}

bool
cnd_called_error (const cnd_evidence *e)
{
  return cnd_is_error_call (e->failure) && e->failure->types == 0;
}

/* For the keys that a program might well think of by itself.  */
bool
cnd_has_format (const cnd_evidence *e)
{
  return e->failure->shape == CND_FORMATTED && e->failure->format == NULL;
}

/* The system.  */

bool
cnd_names_a_file (const cnd_evidence *e)
{
  return scm_is_string (e->failure->value);
}

bool
cnd_may_be_about_a_file (const cnd_evidence *e)
{
  return !cnd_denies_file (e->failure);
}

/* The C library's databases set any of these, or none, for a missing entry. */
bool
cnd_found_no_entry (const cnd_evidence *e)
{
  const int errnum = e->failure->errnum;
  return errnum == 0 || errnum == ENOENT || errnum == ESRCH;
}

/* The loader's message is in the locale's language.  But it starts with the
   bare name that was asked for only if no file of that name was found.  */
bool
cnd_found_no_library (const cnd_evidence *e)
{
  SCM name = cnd_element (e->failure->irritants, 0);
  SCM reason = cnd_element (e->failure->irritants, 1);
  if (!scm_is_string (name) || !scm_is_string (reason))
    return false;
  const size_t length = scm_c_string_length (name);
  if (!cnd_has_text_at (reason, length, ": "))
    return false;
  for (size_t i = 0; i < length; i++)
    if (cnd_char_at (name, i) == '/'
        || cnd_char_at (name, i) != cnd_char_at (reason, i))
      return false;
  return true;
}

/* Arguments.  */

bool
cnd_used_closed_port (const cnd_evidence *e)
{
  SCM port = e->failure->value;
  if (!SCM_PORTP (port) || SCM_OPENP (port))
    return false;
  /* A port of the wrong direction may have been closed since.  */
  if (strstr (e->expected, "input") != NULL)
    return SCM_INPUT_PORT_P (port);
  if (strstr (e->expected, "output") != NULL)
    return SCM_OUTPUT_PORT_P (port);
  /* What takes a file port, or else a descriptor or a name, takes a closed
     port for one of those, and then forgets who it is.  */
  if (e->who[0] == '\0' && SCM_FPORTP (port)
      && (strcmp (e->expected, "exact integer") == 0
          || strcmp (e->expected, "string") == 0))
    return true;
  return strstr (e->expected, "port") != NULL
         || strstr (e->who, "port") != NULL
         || cnd_is_among (e, " display write newline simple-format "
                             "force-output read seek ftell fileno drain-input "
                             "setvbuf truncate-file get-output-string accept "
                             "bind connect listen send sendto recv! recvfrom! "
                             "shutdown select fsync fcntl ");
}

bool
cnd_changed_literal (const cnd_evidence *e)
{
  SCM obj = e->failure->value;
  return (scm_is_pair (obj) && starts_with (e->expected, "mutable pair"))
         || (scm_is_vector (obj)
             && starts_with (e->expected, "mutable vector"))
         || (scm_is_bytevector (obj)
             && starts_with (e->expected, "mutable bytevector"))
         || (scm_is_bitvector (obj)
             && starts_with (e->expected, "mutable bitvector"))
         || (scm_is_array (obj) && starts_with (e->expected, "mutable array"));
}

/* Guile reports some indices that are too large as ill-typed.  */
bool
cnd_index_too_large (const cnd_evidence *e)
{
  SCM obj = e->failure->value;
  return (starts_with (e->expected, "small integer")
          && scm_is_exact_integer (obj))
         || (scm_is_null (obj)
             && cnd_is_among (e, " list-head list-tail take take! drop "));
}

/* For a message that does not say what was expected.  */
static bool
takes_list_there (const cnd_evidence *e)
{
  if (strcmp (e->text, "Wrong type argument: ~S") == 0)
    return cnd_is_among (e, " fold map for-each ");
  switch (cnd_argument_position (e->failure))
    {
    case 1:
      return cnd_is_among (e, " length length+ reverse reverse! list-copy "
                              "vector string list->vector list->string sort "
                              "sort! sort-list stable-sort merge last-pair "
                              "concatenate concatenate! delete-duplicates "
                              "delete-duplicates! string-join "
                              "u8-list->bytevector ");
    case 2:
      return cnd_is_among (e, " filter filter! remove remove! partition "
                              "partition! delete delete! delq delv count "
                              "merge ");
    default:
      return cnd_is_among (e, " count ");
    }
}

static bool
wanted_list (const cnd_evidence *e)
{
  static const char *const complaints[]
      = { "Not a list: ~S", "Not a finite list: ~S", "Circular list: ~S",
          "Apply to non-list: ~S",
          "Argument not a proper or circular list: ~s" };
  if (!scm_is_pair (e->failure->value))
    return false;
  if (e->expected[0] != '\0')
    return strstr (e->expected, "list") != NULL;
  for (size_t i = 0; i < sizeof complaints / sizeof *complaints; i++)
    if (strcmp (e->text, complaints[i]) == 0)
      return true;
  return takes_list_there (e);
}

/* SRFI 1 gives all the lists, when none of them will do.  */
static SCM
list_at_fault (const cnd_evidence *e)
{
  if (strcmp (e->text, "Args do not contain a proper (finite) list: ~S") == 0)
    return cnd_element (e->failure->value, 0);
  return wanted_list (e) ? e->failure->value : SCM_EOL;
}

bool
cnd_list_is_circular (const cnd_evidence *e)
{
  return scm_is_pair (cnd_list_end (list_at_fault (e)))
         || strcmp (e->text, "Arguments do not contain a finite list") == 0;
}

bool
cnd_list_is_improper (const cnd_evidence *e)
{
  /* `append' says the same, but also of what is no list at all.  */
  if (starts_with (e->expected, "empty list"))
    return cnd_is_among (e, " append! ");
  SCM list = list_at_fault (e);
  SCM end = cnd_list_end (list);
  return scm_is_pair (list) && !scm_is_pair (end) && !scm_is_null (end);
}

/* The rest.  */

bool
cnd_divided (const cnd_evidence *e)
{
  return cnd_is_among (e, " divide / quotient remainder modulo make-ratio ")
         || strstr (e->who, "-quotient ") != NULL
         || strstr (e->who, "-remainder ") != NULL
         || strstr (e->who, "-divide ") != NULL
         || strstr (e->who, "/ ") != NULL;
}

bool
cnd_input_ended (const cnd_evidence *e)
{
  return strstr (e->text, "end of input") != NULL
         || strstr (e->text, "end of file") != NULL
         || starts_with (e->text, "unterminated")
         || cnd_is_member (SCM_EOF_VAL, e->failure->irritants);
}

bool
cnd_lacks_clock (const cnd_evidence *e)
{
  return scm_is_eq (cnd_element (e->failure->irritants, 0),
                    cnd_name.unsupported_clock);
}
