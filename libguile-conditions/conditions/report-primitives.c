/* What reports need to know about a condition.  The layout of
   a report, and all calls to users' printers, are in Scheme.  */

#include "conditions/attachments.h"
#include "conditions/membership.h"
#include "conditions/walk.h"
#include "guile-errors/properties.h"
#include "raising/checks.h"
#include "support/names.h"
#include "support/primitives.h"
#include "text/printing.h"
#include "text/secrets.h"
#include "text/spelling.h"
#include "text/strings.h"

#include <fnmatch.h>
#include <poll.h>
#include <unistd.h>
#include <uniwidth.h>

static SCM
value_pieces (SCM obj, SCM write)
{
  return cnd_value_pieces (obj, scm_is_true (write));
}

static SCM
secrets_fluid (void)
{
  return cnd_secrets;
}

static SCM
mask_text (SCM text)
{
  return cnd_mask_text (text, true);
}

static SCM
type_names (SCM condition)
{
  cnd_check_condition ("type-names", condition);
  return cnd_type_names (condition);
}

/* The values that the message of FAILURE already shows.  */
static SCM
quoted_values (const cnd_failure *failure)
{
  if (scm_is_true (failure->file_names))
    return failure->file_names;
  if (failure->shape != CND_FORMATTED || scm_is_null (failure->irritants))
    return SCM_EOL;
  return scm_ilength (failure->data) == 1
             ? scm_cons (SCM_CAR (failure->data), failure->irritants)
             : failure->irritants;
}

/* One message of a condition, and what goes with it.  */
typedef struct
{
  SCM who;       /* or #f */
  SCM pieces;    /* of its text, or #f */
  SCM irritants; /* a list of lists, last first */
  SCM quoted;    /* the values that the message shows */
  SCM thrown;    /* the key and arguments, if their printer knows better */
} message;

static message
empty_message (void)
{
  return (message){ SCM_BOOL_F, SCM_BOOL_F, SCM_EOL, SCM_EOL, SCM_BOOL_F };
}

static void
add_irritants (message *current, SCM irritants)
{
  if (scm_is_true (irritants))
    current->irritants = scm_cons (
        scm_ilength (irritants) < 0 ? scm_list_1 (irritants) : irritants,
        current->irritants);
}

static void
add_throw (message *current, const cnd_failure *failure)
{
  current->quoted = quoted_values (failure);
  if (scm_is_true (failure->component)
      && (scm_is_false (current->pieces)
          || scm_is_true (cnd_classify (failure).own_type)))
    current->thrown = scm_cons (failure->key, failure->args);
}

static void
add_failure (message *current, const cnd_failure *failure)
{
  current->who = cnd_failure_property (failure, cnd_name.who);
  current->pieces = cnd_failure_message_pieces (failure);
  add_throw (current, failure);
  add_irritants (current, cnd_failure_property (failure, cnd_name.irritants));
}

/* Whether the message of FAILURE shows more than plain strings.  */
static bool
shows_values (const cnd_failure *failure)
{
  if (failure->shape == CND_FORMATTED)
    for (SCM rest = failure->irritants; scm_is_pair (rest);
         rest = SCM_CDR (rest))
      if (!scm_is_string (SCM_CAR (rest)) || cnd_is_verbatim (SCM_CAR (rest)))
        return true;
  return false;
}

static bool
opens_with_text (SCM pieces)
{
  return scm_is_pair (pieces) && scm_is_string (SCM_CAR (pieces));
}

/* Classifying made a string of the message, without users' printers.  So
   take it from the throw again, unless that now reads as something else, as
   it may when a datum has turned its arguments into text.  */
static void
restore_values (message *current, const cnd_failure *failure)
{
  SCM flat = current->pieces;
  SCM pieces = cnd_failure_message_pieces (failure);
  if (opens_with_text (flat) && opens_with_text (pieces)
      && scm_is_true (scm_string_prefix_p (SCM_CAR (pieces), SCM_CAR (flat),
                                           SCM_UNDEFINED, SCM_UNDEFINED,
                                           SCM_UNDEFINED, SCM_UNDEFINED)))
    current->pieces = pieces;
}

static void
add_component (message *current, const cnd_parts *part, SCM file_names)
{
  SCM component = part->component;
  cnd_failure failure;
  if (cnd_is_instance (component, cnd_standard[CND_MESSAGE]))
    current->pieces = cnd_value_pieces (cnd_field (component, 0), false);
  else if (cnd_is_instance (component, cnd_standard[CND_IRRITANTS]))
    add_irritants (current, cnd_field (component, 0));
  else if (cnd_is_instance (component, cnd_standard[CND_WHO]))
    {
      if (scm_is_false (current->who))
        current->who = cnd_field (component, 0);
    }
  else if (cnd_is_exactly (component, cnd_throw_type))
    {
      cnd_decode_throw (&failure, component);
      failure.file_names = file_names;
      if (part->role == CND_IMPLIED && shows_values (&failure))
        restore_values (current, &failure);
      add_throw (current, &failure);
    }
}

static bool
starts_message (const cnd_parts *part, const message *current)
{
  if (part->role == CND_FAILURE)
    return true;
  if (scm_is_false (current->pieces))
    return false;
  return part->role == CND_SYMBOLIC
         || cnd_is_instance (part->component, cnd_standard[CND_MESSAGE])
         || (cnd_is_instance (part->component, cnd_standard[CND_WHO])
             && scm_is_true (current->who));
}

static SCM
construct (SCM constructor, const message *done)
{
  SCM who = SCM_UNBNDP (done->who) ? SCM_BOOL_F : done->who;
  return scm_call_5 (constructor, who, done->pieces,
                     scm_append (cnd_reverse (done->irritants)), done->quoted,
                     done->thrown);
}

/* What CONDITION says: each of its messages, in order.  CONSTRUCTOR
   makes each one from its five fields.  */
static SCM
messages (SCM condition, SCM constructor)
{
  cnd_check_condition ("messages", condition);
  cnd_queue found = CND_EMPTY_QUEUE;
  message current = empty_message ();
  SCM file_names = SCM_BOOL_F;
  cnd_parts part;
  CND_FOR_EACH_PART (part, condition)
    {
      if (starts_message (&part, &current))
        {
          cnd_enqueue (&found, construct (constructor, &current));
          current = empty_message ();
        }
      if (part.role == CND_FAILURE)
        add_failure (&current, &part.failure);
      else
        add_component (&current, &part, file_names);
      file_names = part.file_names;
    }
  cnd_enqueue (&found, construct (constructor, &current));
  return found.head;
}

static enum cnd_attachment
attachment_named (SCM name)
{
  enum cnd_attachment kind = 0;
  while (kind < CND_ATTACHMENT_COUNT
         && !scm_is_eq (name, cnd_type_name (cnd_attachment_type[kind])))
    kind++;
  if (kind == CND_ATTACHMENT_COUNT)
    cnd_wrong_type ("attach", name, "the name of an attachment");
  return kind;
}

static SCM
attach (SCM condition, SCM kind, SCM value)
{
  cnd_check_condition ("attach", condition);
  return cnd_attach (condition, attachment_named (kind), value);
}

static SCM
attachments (SCM condition, SCM kind)
{
  cnd_check_condition ("attachments", condition);
  return cnd_attachments (condition, attachment_named (kind));
}

/* Guile's own `exception-kind' trusts the list of components.  */
static SCM
throw_key (SCM obj)
{
  SCM component = cnd_first_component (obj, cnd_throw_type);
  return scm_is_true (component) ? cnd_field (component, 0) : SCM_BOOL_F;
}

static SCM
throw_arguments (SCM obj)
{
  SCM component = cnd_first_component (obj, cnd_throw_type);
  return scm_is_true (component) ? cnd_field (component, 1) : SCM_EOL;
}

static SCM
exit_request_p (SCM obj)
{
  return scm_from_bool (cnd_is_exit (obj));
}

static SCM
near_names (SCM name, SCM candidates)
{
  cnd_check_list ("near-names", candidates, "a list of symbols");
  return cnd_near_names (name, candidates);
}

/* How many columns the string TEXT takes on a terminal.  The C library's
   wcwidth would know only in a UTF-8 locale.  */
static SCM
text_width (SCM text)
{
  const size_t length = scm_c_string_length (text);
  size_t total = 0;
  for (size_t i = 0; i < length; i++)
    {
      const int width = uc_width ((ucs4_t)cnd_char_at (text, i), "UTF-8");
      total += width > 0 ? (size_t)width : 0;
    }
  return scm_from_size_t (total);
}

/* Whether standard output is a pipe or a socket that nobody reads.  */
static SCM
output_is_abandoned_p (void)
{
  struct pollfd output = { STDOUT_FILENO, POLLOUT, 0 };
  return scm_from_bool (poll (&output, 1, 0) == 1
                        && (output.revents & (POLLERR | POLLHUP)) != 0);
}

static SCM
matches_pattern_p (SCM pattern, SCM name)
{
  scm_dynwind_begin (0);
  char *c_pattern = scm_to_utf8_string (pattern);
  scm_dynwind_free (c_pattern);
  char *c_name = scm_to_utf8_string (name);
  scm_dynwind_free (c_name);
  const bool matches = fnmatch (c_pattern, c_name, 0) == 0;
  scm_dynwind_end ();
  return scm_from_bool (matches);
}

const cnd_primitive cnd_report_primitives[] = {
  { "%value-pieces", 2, 0, false, value_pieces, NULL },
  { "%join-pieces", 1, 0, false, cnd_join_pieces, NULL },
  { "%format", 1, 0, true, cnd_format, NULL },
  { "%secrets-fluid", 0, 0, false, secrets_fluid, NULL },
  { "%mask-text", 1, 0, false, mask_text, NULL },
  { "%text-width", 1, 0, false, text_width, NULL },
  { "%type-names", 1, 0, false, type_names, NULL },
  { "%messages", 2, 0, false, messages, NULL },
  { "%attach", 3, 0, false, attach, NULL },
  { "%attachments", 2, 0, false, attachments, NULL },
  { "%throw-key", 1, 0, false, throw_key, NULL },
  { "%throw-arguments", 1, 0, false, throw_arguments, NULL },
  { "%exit-request?", 1, 0, false, exit_request_p, NULL },
  { "%name-files", 2, 0, false, cnd_name_files, NULL },
  { "%near-names", 2, 0, false, near_names, NULL },
  { "%matches-pattern?", 2, 0, false, matches_pattern_p, NULL },
  { "%output-is-abandoned?", 0, 0, false, output_is_abandoned_p, NULL },
  { "%classified-keys", 0, 0, false, cnd_classified_keys, NULL },
  { 0 },
};
