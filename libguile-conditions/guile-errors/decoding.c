/* See decoding.h.  */

#include "guile-errors/decoding.h"

#include "guile-errors/known-messages.h"
#include "guile-errors/libraries.h"
#include "guile-errors/registry.h"
#include "guile/components.h"
#include "support/lists.h"
#include "support/names.h"
#include "text/strings.h"

#include <errno.h>
#include <limits.h>

#define MAX_LOCATION_DIGITS 9

/* Read the digits that end at *END, after a colon, and move *END back to
   that colon.  */
static bool
number_before (SCM string, size_t *end, unsigned long *number)
{
  unsigned long scale = 1;
  *number = 0;
  for (size_t digits = 0; digits < *end && digits <= MAX_LOCATION_DIGITS;
       digits++)
    {
      const scm_t_wchar c = cnd_char_at (string, *end - digits - 1);
      if (c < '0' || c > '9')
        {
          *end -= digits + 1;
          return c == ':' && digits > 0;
        }
      *number += scale * (unsigned long)(c - '0');
      scale *= 10;
    }
  return false;
}

/* The reader pastes the file name into its format string.  The name may
   hold anything, so the location is sought from the end.  */
bool
cnd_find_read_location (SCM message, cnd_read_location *location)
{
  for (size_t i = scm_c_string_length (message); i-- > 0;)
    {
      location->file_end = i;
      location->end = i + 2;
      if (cnd_has_text_at (message, i, ": ")
          && number_before (message, &location->file_end, &location->column)
          && number_before (message, &location->file_end, &location->line))
        return true;
    }
  return false;
}

static int
to_errnum (SCM obj)
{
  return scm_is_signed_integer (obj, 0, INT_MAX) ? scm_to_int (obj) : 0;
}

static void
take_error_arguments (cnd_failure *f, SCM message, SCM irritants)
{
  f->shape = CND_ERROR_CALL;
  if ((scm_is_symbol (message) || scm_is_false (message))
      && scm_is_string (cnd_element (irritants, 0)))
    {
      f->who = message;
      message = SCM_CAR (irritants);
      irritants = SCM_CDR (irritants);
    }
  f->message = message;
  f->irritants = irritants;
}

/* `error' throws "~A" with a " ~S" for each irritant.  The compiler puts a
   constant message in place of the "~A", with its tildes doubled.  */
static void
recognise_error_call (cnd_failure *f)
{
  SCM format = f->message;
  const size_t length = scm_c_string_length (format);
  const size_t count = (size_t)scm_ilength (f->irritants);
  const bool interpreted = count > 0 && cnd_has_text_at (format, 0, "~A");
  const size_t directives = 3 * (interpreted ? count - 1 : count);
  if (directives > length)
    return;

  const size_t end = length - directives;
  for (size_t i = end; i < length; i += 3)
    if (!cnd_has_text_at (format, i, " ~S"))
      return;
  if (interpreted)
    {
      if (end == 2)
        take_error_arguments (f, SCM_CAR (f->irritants),
                              SCM_CDR (f->irritants));
      return;
    }
  for (size_t i = 0; i < end; i++)
    if (cnd_char_at (format, i) == '~'
        && (++i == end || cnd_char_at (format, i) != '~'))
      return;
  f->shape = CND_COMPILED_ERROR;
}

static SCM
last_irritant (const cnd_failure *f)
{
  return scm_is_pair (f->irritants) ? SCM_CAR (scm_last_pair (f->irritants))
                                    : SCM_UNDEFINED;
}

static void
decode_system_error (cnd_failure *f)
{
  f->errnum = to_errnum (cnd_element (f->data, 0));
  if (scm_ilength (f->irritants) == 2 && cnd_is_text (f->message, "~A: ~S"))
    f->value = last_irritant (f);
}

bool
cnd_denies_file (const cnd_failure *f)
{
  return cnd_is_text (f->message, CND_NO_FILE_FORMAT);
}

/* The arguments of `scm-error': who, format, irritants and data.  */
static void
decode_formatted (cnd_failure *f, SCM irritants)
{
  cnd_read_location location;
  f->shape = CND_FORMATTED;
  f->irritants = irritants;
  f->data = cnd_element (f->args, 3);

  if (scm_is_eq (f->key, cnd_name.system_error))
    decode_system_error (f);
  else if (scm_is_eq (f->key, cnd_name.read_error))
    f->text_start
        = cnd_find_read_location (f->message, &location) ? location.end : 0;
  else if (scm_is_eq (f->key, cnd_name.misc_error) && scm_is_false (f->who)
           && scm_is_false (f->data))
    {
      recognise_error_call (f);
      if (cnd_is_error_call (f))
        cnd_recognise_known_message (f);
    }
  else if (scm_ilength (f->data) == 1
           || (scm_is_eq (f->key, cnd_name.keyword_argument_error)
               && scm_is_pair (f->data)))
    f->value = SCM_CAR (f->data);
  else if (scm_is_eq (f->key, cnd_name.wrong_type_arg)
           || scm_is_eq (f->key, cnd_name.out_of_range))
    f->value = last_irritant (f);
}

/* The keys whose third argument is no list of irritants.  */
static bool
decode_literal (cnd_failure *f, long count)
{
  if (scm_is_eq (f->key, cnd_name.syntax_error) && count >= 5)
    {
      SCM subform = cnd_element (f->args, 4);
      f->value = scm_is_true (subform) ? subform : cnd_element (f->args, 3);
      f->irritants = SCM_EOL;
    }
  else if (scm_is_eq (f->key, cnd_name.match_error) && count >= 2)
    {
      f->irritants = SCM_CDDR (f->args);
      f->value = last_irritant (f);
    }
  else if ((scm_is_eq (f->key, cnd_name.encoding_error)
            || scm_is_eq (f->key, cnd_name.decoding_error))
           && count >= 4)
    {
      /* Guile's own decoders set no errno, and pass on an earlier call's.  */
      f->errnum = to_errnum (cnd_element (f->args, 2)) == EILSEQ ? EILSEQ : 0;
      f->irritants = scm_last_pair (f->args);
      f->value = last_irritant (f);
    }
  else
    return false;
  f->shape = CND_LITERAL;
  return true;
}

static cnd_failure
opaque_failure (SCM component, SCM key, SCM args)
{
  return (cnd_failure){ .component = component,
                        .key = key,
                        .args = args,
                        .shape = CND_OPAQUE,
                        .who = SCM_BOOL_F,
                        .message = SCM_BOOL_F,
                        .irritants = args,
                        .data = SCM_BOOL_F,
                        .file_names = SCM_BOOL_F,
                        .value = SCM_UNDEFINED,
                        .description = SCM_BOOL_F,
                        .port = SCM_BOOL_F,
                        .code = SCM_BOOL_F,
                        .code_class = SCM_BOOL_F };
}

/* Guile's convention: who, a message, and then what depends on the key.  */
static void
decode_conventional (cnd_failure *f)
{
  SCM args = f->args;
  const long count = scm_ilength (args);
  if (count < 2 || !cnd_is_who (SCM_CAR (args))
      || !scm_is_string (SCM_CADR (args)))
    return;

  SCM third = cnd_element (args, 2);
  cnd_repair_range_error (third);
  f->who = SCM_CAR (args);
  f->message = SCM_CADR (args);
  if (decode_literal (f, count))
    return;
  if (count > 2 && (scm_is_false (third) || scm_ilength (third) >= 0))
    decode_formatted (f, scm_is_false (third) ? SCM_EOL : third);
  else
    f->who = f->message = SCM_BOOL_F;
}

void
cnd_decode_throw (cnd_failure *f, SCM component)
{
  SCM args = cnd_field (component, 1);
  *f = opaque_failure (component, cnd_field (component, 0),
                       scm_ilength (args) < 0 ? SCM_EOL : args);
  SCM description = cnd_find_description (f->key);
  const bool is_registered = scm_is_true (description);
  const bool names_arguments
      = is_registered && cnd_names_arguments (description);
  if (names_arguments && cnd_apply_description (f, description))
    return;
  if (!cnd_decode_library_throw (f))
    decode_conventional (f);
  if (is_registered && !names_arguments)
    cnd_apply_description (f, description);
}

/* Its key is that of a throw that names a standard symbol type.  */
void
cnd_decode_r7rs_error (cnd_failure *f, SCM message, SCM irritants)
{
  *f = opaque_failure (SCM_BOOL_F, cnd_name.simple, SCM_EOL);
  take_error_arguments (f, message, irritants);
}
