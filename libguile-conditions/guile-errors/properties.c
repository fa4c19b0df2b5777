/* See properties.h.  */

#include "guile-errors/properties.h"

#include "support/lists.h"
#include "support/names.h"
#include "text/printing.h"
#include "text/strings.h"

#include <limits.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>

static bool
has_key (const cnd_failure *f, SCM key)
{
  return scm_is_eq (f->key, key);
}

static bool
is_resolver_error (const cnd_failure *f)
{
  return has_key (f, cnd_name.getaddrinfo_error)
         && scm_is_signed_integer (cnd_element (f->args, 0), INT_MIN, INT_MAX);
}

static bool
is_expander_error (const cnd_failure *f)
{
  return has_key (f, cnd_name.syntax_error) && f->shape == CND_LITERAL;
}

static bool
has_message (const cnd_failure *f, const cnd_class *class)
{
  return f->shape != CND_OPAQUE || class->message != NULL
         || is_resolver_error (f);
}

static SCM
compiled_error_pieces (const cnd_failure *f)
{
  const size_t directives = 3 * (size_t)scm_ilength (f->irritants);
  const size_t end = scm_c_string_length (f->message) - directives;
  return cnd_format_pieces (scm_c_substring (f->message, 0, end), 0, SCM_EOL);
}

static SCM
formatted_pieces (const cnd_failure *f)
{
  SCM pieces = cnd_format_pieces (f->message, f->text_start, f->irritants);
  if (scm_is_false (f->file_names))
    return pieces;
  SCM names = SCM_CDR (f->file_names);
  SCM format = scm_from_utf8_string (
      scm_is_null (SCM_CDR (names)) ? ": ~S" : ": ~S -> ~S");
  return scm_append (
      scm_list_2 (pieces, cnd_format_pieces (format, 0, names)));
}

SCM
cnd_failure_message_pieces (const cnd_failure *f)
{
  const cnd_class class = cnd_classify (f);
  if (class.message != NULL)
    return scm_list_1 (scm_from_utf8_string (class.message));
  if (is_resolver_error (f))
    return scm_list_1 (scm_from_locale_string (
        gai_strerror (scm_to_int (SCM_CAR (f->args)))));

  switch (f->shape)
    {
    case CND_FORMATTED:
      return formatted_pieces (f);
    case CND_COMPILED_ERROR:
      return compiled_error_pieces (f);
    case CND_LITERAL:
    case CND_ERROR_CALL:
      return cnd_value_pieces (f->message, false);
    case CND_OPAQUE:
      break;
    }
  return SCM_BOOL_F;
}

static SCM
or_absent (SCM value)
{
  return scm_is_true (value) ? value : SCM_UNDEFINED;
}

static SCM
message (const cnd_failure *f)
{
  if (f->shape == CND_ERROR_CALL && scm_is_string (f->message))
    return f->message;
  SCM pieces = cnd_failure_message_pieces (f);
  return scm_is_true (pieces) ? cnd_join_pieces (pieces) : SCM_UNDEFINED;
}

static SCM
who (const cnd_failure *f)
{
  return or_absent (f->who);
}

/* The arguments of a format include words, such as the "pair" that `car'
   expected.  Where the value at fault is known, it alone irritates.  */
static SCM
irritants (const cnd_failure *f)
{
  if (scm_is_true (f->file_names))
    return SCM_CDR (f->file_names);
  if (f->shape != CND_FORMATTED && !is_expander_error (f))
    return f->irritants;
  const cnd_class class = cnd_classify (f);
  if (scm_is_true (class.own_type))
    return f->irritants;
  if (!SCM_UNBNDP (class.what))
    return scm_list_1 (class.what);
  return f->errnum != 0 ? SCM_EOL : f->irritants;
}

static bool
read_location (const cnd_failure *f, cnd_read_location *location)
{
  return f->text_start > 0 && cnd_find_read_location (f->message, location);
}

static SCM
what (const cnd_failure *f)
{
  cnd_read_location location;
  if (!read_location (f, &location))
    return cnd_classify (f).what;
  return cnd_has_text_at (f->message, 0, "#<unknown port>")
             ? SCM_UNDEFINED
             : scm_c_substring (f->message, 0, location.file_end);
}

/* An entry of the source properties that the expander throws, or #f.  */
static SCM
source_property (const cnd_failure *f, SCM name)
{
  return is_expander_error (f)
             ? cnd_lookup (name, cnd_element (f->args, 2), SCM_BOOL_F)
             : SCM_BOOL_F;
}

static SCM
argument_position (const cnd_failure *f)
{
  static const char *const leads[]
      = { "Wrong type argument in position ", "Argument " };
  for (size_t i = 0; i < sizeof leads / sizeof *leads; i++)
    if (cnd_has_text_at (f->message, 0, leads[i]))
      {
        char digits[4];
        cnd_copy_head (f->message, strlen (leads[i]), digits, sizeof digits);
        SCM number = digits[0] == '~'
                         ? cnd_element (f->irritants, 0)
                         : scm_from_long (strtol (digits, NULL, 10));
        if (scm_is_signed_integer (number, 1, INT_MAX))
          return number;
      }
  return SCM_UNDEFINED;
}

static SCM
position (const cnd_failure *f)
{
  cnd_read_location location;
  if (read_location (f, &location))
    return scm_cons (scm_from_ulong (location.line),
                     scm_from_ulong (location.column));

  SCM line = source_property (f, cnd_name.line);
  SCM column = source_property (f, cnd_name.column);
  if (scm_is_exact_integer (line) && scm_is_exact_integer (column))
    return scm_cons (scm_oneplus (line), column);

  if (f->shape != CND_FORMATTED)
    return SCM_UNDEFINED;
  const cnd_class class = cnd_classify (f);
  return class.symbols & CND_IS (INVALID_POSITION) ? class.what
                                                   : argument_position (f);
}

static SCM
source (const cnd_failure *f)
{
  return or_absent (source_property (f, cnd_name.filename));
}

static SCM
errnum (const cnd_failure *f)
{
  return f->errnum != 0 ? scm_from_int (f->errnum) : SCM_UNDEFINED;
}

static SCM
form (const cnd_failure *f)
{
  return is_expander_error (f) ? cnd_element (f->args, 3) : SCM_UNDEFINED;
}

static SCM
subform (const cnd_failure *f)
{
  return is_expander_error (f) ? or_absent (cnd_element (f->args, 4))
                               : SCM_UNDEFINED;
}

static const struct
{
  const SCM *name;
  SCM (*compute) (const cnd_failure *);
} properties[] = {
  { &cnd_name.who, who },
  { &cnd_name.message, message },
  { &cnd_name.irritants, irritants },
  { &cnd_name.what, what },
  { &cnd_name.source, source },
  { &cnd_name.position, position },
  { &cnd_name.errnum, errnum },
  { &cnd_name.form, form },
  { &cnd_name.subform, subform },
};

#define PROPERTY_COUNT (sizeof properties / sizeof *properties)

SCM
cnd_failure_property (const cnd_failure *f, SCM name)
{
  for (size_t i = 0; i < PROPERTY_COUNT; i++)
    if (scm_is_eq (name, *properties[i].name))
      return properties[i].compute (f);
  return SCM_UNDEFINED;
}

SCM
cnd_failure_properties (const cnd_failure *f)
{
  SCM alist = SCM_EOL;
  for (size_t i = PROPERTY_COUNT; i-- > 0;)
    {
      SCM value = properties[i].compute (f);
      if (!SCM_UNBNDP (value))
        alist = scm_acons (*properties[i].name, value, alist);
    }
  return alist;
}

SCM
cnd_failure_types (const cnd_failure *f)
{
  const cnd_class class = cnd_classify (f);
  return scm_is_true (class.own_type) ? scm_list_1 (class.own_type)
                                      : cnd_symbol_set_to_list (class.symbols);
}

cnd_record_set
cnd_failure_records (const cnd_failure *f)
{
  const cnd_class class = cnd_classify (f);
  return class.records | CND_RECORD (IRRITANTS)
         | (scm_is_true (f->who) ? CND_RECORD (WHO) : 0)
         | (has_message (f, &class) ? CND_RECORD (MESSAGE) : 0);
}
