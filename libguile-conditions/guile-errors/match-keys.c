/* See match-keys.h.  */

#include "guile-errors/match-keys.h"

#include "support/lists.h"
#include "support/names.h"
#include "support/words.h"
#include "text/strings.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The interpreter passes what it expected as an irritant; the compiler
   writes it into the format.  */
static void
find_expectation (cnd_match_keys *keys)
{
  static const char lead[] = "(expecting ";
  const char *found = strstr (keys->text, lead);
  if (found == NULL)
    return;
  const size_t start = (size_t)(found - keys->text) + sizeof lead - 1;
  SCM irritants = keys->failure->irritants;
  if (keys->text[start] == '~')
    cnd_copy_head (
        cnd_element (irritants, (size_t)scm_ilength (irritants) - 2), 0,
        keys->expected, sizeof keys->expected);
  else
    cnd_copy_head (keys->failure->message, start, keys->expected,
                   sizeof keys->expected);
}

void
cnd_get_match_keys (cnd_match_keys *keys, const cnd_failure *f)
{
  keys->failure = f;
  keys->who[0] = keys->text[0] = keys->expected[0] = '\0';
  if (cnd_is_error_call (f))
    return;
  if (scm_is_string (f->who))
    {
      keys->who[0] = ' ';
      cnd_copy_head (f->who, 0, keys->who + 1, CND_WHO_SIZE);
      const size_t end = strlen (keys->who);
      keys->who[end] = ' ';
      keys->who[end + 1] = '\0';
    }
  cnd_copy_head (f->message, f->text_start, keys->text, sizeof keys->text);
  if (scm_is_eq (f->key, cnd_name.wrong_type_arg))
    find_expectation (keys);
}

bool
cnd_who_is_among (const cnd_match_keys *keys, const char *names)
{
  return keys->who[0] != '\0' && cnd_has_word (names, keys->who);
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
cnd_called_error (const cnd_match_keys *keys)
{
  return cnd_is_error_call (keys->failure) && keys->failure->types == 0;
}

/* For the keys that a program might well think of by itself.  */
bool
cnd_has_format (const cnd_match_keys *keys)
{
  return keys->failure->shape == CND_FORMATTED
         && keys->failure->format == NULL;
}

/* The system.  */

bool
cnd_names_a_file (const cnd_match_keys *keys)
{
  return scm_is_string (keys->failure->value);
}

bool
cnd_may_be_about_a_file (const cnd_match_keys *keys)
{
  return !cnd_denies_file (keys->failure);
}

/* The C library's databases set any of these, or none, for a missing entry. */
bool
cnd_found_no_entry (const cnd_match_keys *keys)
{
  const int errnum = keys->failure->errnum;
  return errnum == 0 || errnum == ENOENT || errnum == ESRCH;
}

/* The loader's message is in the locale's language.  But it starts with the
   bare name that was asked for only if no file of that name was found.  That
   of musl has a phrase before the name, and ends with the reason.  */
bool
cnd_found_no_library (const cnd_match_keys *keys)
{
  SCM name = cnd_element (keys->failure->irritants, 0);
  SCM reason = cnd_element (keys->failure->irritants, 1);
  if (!scm_is_string (name) || !scm_is_string (reason))
    return false;
  const size_t length = scm_c_string_length (name);
  static const char musl_lead[] = "Error loading shared library ";
  const bool is_musl = cnd_has_text_at (reason, 0, musl_lead);
  const size_t start = is_musl ? sizeof musl_lead - 1 : 0;
  if (!cnd_has_text_at (reason, start + length,
                        is_musl ? ": No such file" : ": "))
    return false;
  for (size_t i = 0; i < length; i++)
    if (cnd_char_at (name, i) == '/'
        || cnd_char_at (name, i) != cnd_char_at (reason, start + i))
      return false;
  return true;
}

/* Arguments.  */

bool
cnd_used_closed_port (const cnd_match_keys *keys)
{
  SCM port = keys->failure->value;
  if (!SCM_PORTP (port) || SCM_OPENP (port))
    return false;
  /* A port of the wrong direction may have been closed since.  */
  if (strstr (keys->expected, "input") != NULL)
    return SCM_INPUT_PORT_P (port);
  if (strstr (keys->expected, "output") != NULL)
    return SCM_OUTPUT_PORT_P (port);
  /* What takes a file port, or else a descriptor or a name, takes a closed
     port for one of those, and then forgets who it is.  */
  if (keys->who[0] == '\0' && SCM_FPORTP (port)
      && (strcmp (keys->expected, "exact integer") == 0
          || strcmp (keys->expected, "string") == 0))
    return true;
  return strstr (keys->expected, "port") != NULL
         || strstr (keys->who, "port") != NULL
         || cnd_who_is_among (
             keys, " display write newline simple-format "
                   "force-output read seek ftell fileno drain-input "
                   "setvbuf truncate-file get-output-string accept "
                   "bind connect listen send sendto recv! recvfrom! "
                   "shutdown select fsync fcntl ");
}

bool
cnd_changed_literal (const cnd_match_keys *keys)
{
  SCM obj = keys->failure->value;
  return (scm_is_pair (obj) && starts_with (keys->expected, "mutable pair"))
         || (scm_is_vector (obj)
             && starts_with (keys->expected, "mutable vector"))
         || (scm_is_bytevector (obj)
             && starts_with (keys->expected, "mutable bytevector"))
         || (scm_is_bitvector (obj)
             && starts_with (keys->expected, "mutable bitvector"))
         || (scm_is_array (obj)
             && starts_with (keys->expected, "mutable array"));
}

/* Guile reports some indices that are too large as ill-typed.  */
bool
cnd_index_too_large (const cnd_match_keys *keys)
{
  SCM obj = keys->failure->value;
  return (starts_with (keys->expected, "small integer")
          && scm_is_exact_integer (obj))
         || (scm_is_null (obj)
             && cnd_who_is_among (keys,
                                  " list-head list-tail take take! drop "));
}

/* For a message that does not say what was expected.  */
static bool
takes_list_there (const cnd_match_keys *keys)
{
  if (strcmp (keys->text, "Wrong type argument: ~S") == 0)
    return cnd_who_is_among (keys, " fold map for-each ");
  switch (cnd_argument_position (keys->failure))
    {
    case 1:
      return cnd_who_is_among (keys,
                               " length length+ reverse reverse! list-copy "
                               "vector string list->vector list->string sort "
                               "sort! sort-list stable-sort merge last-pair "
                               "concatenate concatenate! delete-duplicates "
                               "delete-duplicates! string-join "
                               "u8-list->bytevector ");
    case 2:
      return cnd_who_is_among (keys,
                               " filter filter! remove remove! partition "
                               "partition! delete delete! delq delv count "
                               "merge ");
    default:
      return cnd_who_is_among (keys, " count ");
    }
}

static bool
wanted_list (const cnd_match_keys *keys)
{
  static const char *const formats[]
      = { "Not a list: ~S", "Not a finite list: ~S", "Circular list: ~S",
          "Apply to non-list: ~S",
          "Argument not a proper or circular list: ~s" };
  if (!scm_is_pair (keys->failure->value))
    return false;
  if (keys->expected[0] != '\0')
    return strstr (keys->expected, "list") != NULL;
  for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
    if (strcmp (keys->text, formats[i]) == 0)
      return true;
  return takes_list_there (keys);
}

/* SRFI 1 gives all the lists, when none of them will do.  */
static SCM
list_at_fault (const cnd_match_keys *keys)
{
  if (strcmp (keys->text, "Args do not contain a proper (finite) list: ~S")
      == 0)
    return cnd_element (keys->failure->value, 0);
  return wanted_list (keys) ? keys->failure->value : SCM_EOL;
}

bool
cnd_list_is_circular (const cnd_match_keys *keys)
{
  return scm_is_pair (cnd_list_end (list_at_fault (keys)))
         || strcmp (keys->text, "Arguments do not contain a finite list") == 0;
}

bool
cnd_list_is_improper (const cnd_match_keys *keys)
{
  /* `append' says the same, but also of what is no list at all.  */
  if (starts_with (keys->expected, "empty list"))
    return cnd_who_is_among (keys, " append! ");
  SCM list = list_at_fault (keys);
  SCM end = cnd_list_end (list);
  return scm_is_pair (list) && !scm_is_pair (end) && !scm_is_null (end);
}

/* The rest.  */

bool
cnd_divided (const cnd_match_keys *keys)
{
  return cnd_who_is_among (keys,
                           " divide / quotient remainder modulo make-ratio ")
         || strstr (keys->who, "-quotient ") != NULL
         || strstr (keys->who, "-remainder ") != NULL
         || strstr (keys->who, "-divide ") != NULL
         || strstr (keys->who, "/ ") != NULL;
}

bool
cnd_input_ended (const cnd_match_keys *keys)
{
  return strstr (keys->text, "end of input") != NULL
         || strstr (keys->text, "end of file") != NULL
         || starts_with (keys->text, "unterminated")
         || cnd_is_member (SCM_EOF_VAL, keys->failure->irritants);
}

bool
cnd_lacks_clock (const cnd_match_keys *keys)
{
  return scm_is_eq (cnd_element (keys->failure->irritants, 0),
                    cnd_name.unsupported_clock);
}
