/* See properties.h.  */

#include "guile-errors/properties.h"

#include "guile-errors/match-keys.h"
#include "guile-errors/registry.h"
#include "support/lists.h"
#include "support/names.h"
#include "support/seen.h"
#include "text/printing.h"
#include "text/strings.h"

static bool
has_key (const cnd_failure *f, SCM key)
{
  return scm_is_eq (f->key, key);
}

static bool
is_expander_error (const cnd_failure *f)
{
  return has_key (f, cnd_name.syntax_error) && f->shape == CND_LITERAL;
}

static bool
has_message (const cnd_failure *f, const cnd_class *class)
{
  return f->shape != CND_OPAQUE || class->message != NULL;
}

static SCM
compiled_error_pieces (const cnd_failure *f)
{
  const size_t directives = 3 * (size_t)scm_ilength (f->irritants);
  const size_t end = scm_c_string_length (f->message) - directives;
  return cnd_format_pieces (scm_c_substring (f->message, 0, end), 0, SCM_EOL);
}

static SCM
bare_message_pieces (const cnd_failure *f)
{
  const cnd_class class = cnd_classify (f);
  if (class.message != NULL)
    return scm_list_1 (scm_from_utf8_string (class.message));

  switch (f->shape)
    {
    case CND_FORMATTED:
      return cnd_format_pieces (
          f->format != NULL ? scm_from_utf8_string (f->format) : f->message,
          f->text_start, f->irritants);
    case CND_EXPLAINED:
      return f->explain (f);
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

SCM
cnd_failure_message_pieces (const cnd_failure *f)
{
  SCM pieces = bare_message_pieces (f);
  if (scm_is_false (pieces) || scm_is_false (f->file_names))
    return pieces;
  SCM names = SCM_CDR (f->file_names);
  SCM format = scm_from_utf8_string (
      scm_is_null (SCM_CDR (names)) ? ": ~S" : ": ~S -> ~S");
  return scm_append (
      scm_list_2 (pieces, cnd_format_pieces (format, 0, names)));
}

static SCM
or_absent (SCM value)
{
  return scm_is_true (value) ? value : SCM_UNDEFINED;
}

static SCM
message (const cnd_failure *f)
{
  if ((f->shape == CND_ERROR_CALL
       || (f->shape == CND_LITERAL && f->is_described))
      && scm_is_string (f->message))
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
   expected.  If the value at fault is known, it is the only irritant.  */
static SCM
irritants (const cnd_failure *f)
{
  if (scm_is_true (f->file_names))
    return SCM_CDR (f->file_names);
  if (f->is_described && scm_is_null (f->irritants) && !SCM_UNBNDP (f->value))
    return scm_list_1 (f->value);
  if (f->shape != CND_FORMATTED && !is_expander_error (f))
    return f->irritants;
  const cnd_class class = cnd_classify (f);
  if (scm_is_true (class.own_type) || f->format != NULL)
    return f->irritants;
  if (!SCM_UNBNDP (class.what))
    return scm_list_1 (class.what);
  return f->errnum != 0
                 || (class.symbols & CND_IS (OS) && class.message != NULL)
             ? SCM_EOL
             : f->irritants;
}

static bool
read_location (const cnd_failure *f, cnd_read_location *location)
{
  return f->text_start > 0 && cnd_find_read_location (f->message, location);
}

static SCM
quoted_name (SCM message)
{
  const size_t end = cnd_find_text (message, "' ");
  return scm_string_to_symbol (
      scm_c_substring (message, cnd_find_text (message, "`") + 1, end));
}

static SCM
what (const cnd_failure *f)
{
  cnd_read_location location;
  if (f->quotes_name)
    return quoted_name (f->message);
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

/* A closed port has forgotten where it stood.  */
static bool
has_open_port (const cnd_failure *f)
{
  return SCM_OPPORTP (f->port);
}

static SCM
position (const cnd_failure *f)
{
  cnd_read_location location;
  if (read_location (f, &location))
    return scm_cons (scm_from_ulong (location.line),
                     scm_from_ulong (location.column));

  if (has_open_port (f))
    return scm_cons (scm_oneplus (scm_port_line (f->port)),
                     scm_port_column (f->port));

  SCM line = source_property (f, cnd_name.line);
  SCM column = source_property (f, cnd_name.column);
  if (scm_is_exact_integer (line) && scm_is_exact_integer (column))
    return scm_cons (scm_oneplus (line), column);

  if (f->shape != CND_FORMATTED)
    return SCM_UNDEFINED;
  const cnd_class class = cnd_classify (f);
  if (class.symbols & CND_IS (INVALID_POSITION))
    return class.what;
  const int argument = cnd_argument_position (f);
  return argument != 0 ? scm_from_int (argument) : SCM_UNDEFINED;
}

static SCM
source (const cnd_failure *f)
{
  if (has_open_port (f) && scm_is_string (scm_port_filename (f->port)))
    return scm_port_filename (f->port);
  return or_absent (source_property (f, cnd_name.filename));
}

static SCM
code (const cnd_failure *f)
{
  return or_absent (f->code);
}

static SCM
code_class (const cnd_failure *f)
{
  return or_absent (f->code_class);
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
  { &cnd_name.code, code },
  { &cnd_name.code_class, code_class },
  { &cnd_name.form, form },
  { &cnd_name.subform, subform },
};

#define PROPERTY_COUNT (sizeof properties / sizeof *properties)

/* A description's who, message and irritants are in the failure already.  */
static SCM
named_argument (const cnd_failure *f, SCM name)
{
  return scm_is_false (f->description) || !scm_is_symbol (name)
                 || scm_is_eq (name, cnd_name.who)
                 || scm_is_eq (name, cnd_name.message)
                 || scm_is_eq (name, cnd_name.irritants)
             ? SCM_UNDEFINED
             : cnd_described_argument (f, name);
}

SCM
cnd_failure_property (const cnd_failure *f, SCM name)
{
  SCM value = named_argument (f, name);
  for (size_t i = 0; i < PROPERTY_COUNT && SCM_UNBNDP (value); i++)
    if (scm_is_eq (name, *properties[i].name))
      value = properties[i].compute (f);
  return value;
}

SCM
cnd_failure_properties (const cnd_failure *f)
{
  SCM alist = SCM_EOL;
  for (size_t i = 0; i < PROPERTY_COUNT; i++)
    {
      SCM value = properties[i].compute (f);
      if (!SCM_UNBNDP (value))
        alist = scm_acons (*properties[i].name, value, alist);
    }
  for (SCM names = cnd_described_names (f); scm_is_pair (names);
       names = SCM_CDR (names))
    {
      SCM value = named_argument (f, SCM_CAR (names));
      if (!SCM_UNBNDP (value))
        alist = scm_acons (SCM_CAR (names), value, alist);
    }
  return cnd_reverse (alist);
}

bool
cnd_failure_has_type (const cnd_failure *f, SCM symbol, cnd_symbol_set bit)
{
  const cnd_class class = cnd_classify (f);
  return (class.symbols & bit) != 0 || scm_is_eq (class.own_type, symbol)
         || cnd_is_member (symbol, cnd_described_types (f));
}

SCM
cnd_failure_types (const cnd_failure *f)
{
  const cnd_class class = cnd_classify (f);
  SCM standard = cnd_symbol_set_to_list (class.symbols);
  if (scm_is_false (f->description))
    return scm_is_true (class.own_type) ? scm_cons (class.own_type, standard)
                                        : standard;

  cnd_seen seen = CND_NOTHING_SEEN;
  cnd_queue types = CND_EMPTY_QUEUE;
  for (SCM rest = scm_cons (f->key, scm_append (scm_list_2 (
                                        cnd_described_types (f), standard)));
       scm_is_pair (rest); rest = SCM_CDR (rest))
    if (cnd_first_sight (&seen, SCM_CAR (rest)))
      cnd_enqueue (&types, SCM_CAR (rest));
  return types.head;
}

cnd_record_set
cnd_failure_records (const cnd_failure *f)
{
  const cnd_class class = cnd_classify (f);
  return class.records | CND_RECORD (IRRITANTS)
         | (scm_is_true (f->who) ? CND_RECORD (WHO) : 0)
         | (has_message (f, &class) ? CND_RECORD (MESSAGE) : 0);
}
