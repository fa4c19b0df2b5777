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
#include "text/spelling.h"

#include <poll.h>
#include <unistd.h>

static SCM
value_pieces (SCM obj, SCM write)
{
  return cnd_value_pieces (obj, scm_is_true (write));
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

/* A statement is a vector of a message and what goes with it.  */
enum statement_slot
{
  MESSAGE,   /* pieces, or #f */
  IRRITANTS, /* a list of lists, last first */
  QUOTED,
  THROWN, /* the key and arguments, if their printer knows better; or #f */
  STATEMENT_SIZE
};

static SCM
new_statement (cnd_queue *statements)
{
  SCM statement = scm_c_make_vector (STATEMENT_SIZE, SCM_EOL);
  scm_c_vector_set_x (statement, MESSAGE, SCM_BOOL_F);
  scm_c_vector_set_x (statement, THROWN, SCM_BOOL_F);
  cnd_enqueue (statements, statement);
  return statement;
}

static void
add_irritants (SCM statement, SCM irritants)
{
  if (scm_is_true (irritants))
    scm_c_vector_set_x (statement, IRRITANTS,
                        scm_cons (scm_ilength (irritants) < 0
                                      ? scm_list_1 (irritants)
                                      : irritants,
                                  scm_c_vector_ref (statement, IRRITANTS)));
}

static void
state_throw (SCM statement, const cnd_failure *failure)
{
  scm_c_vector_set_x (statement, QUOTED, quoted_values (failure));
  if (scm_is_true (failure->component)
      && (scm_is_false (scm_c_vector_ref (statement, MESSAGE))
          || scm_is_true (cnd_classify (failure).own_type)))
    scm_c_vector_set_x (statement, THROWN,
                        scm_cons (failure->key, failure->args));
}

static void
state_failure (SCM statement, const cnd_failure *failure)
{
  scm_c_vector_set_x (statement, MESSAGE,
                      cnd_failure_message_pieces (failure));
  state_throw (statement, failure);
  add_irritants (statement,
                 cnd_failure_property (failure, cnd_name.irritants));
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
restore_values (SCM statement, const cnd_failure *failure)
{
  SCM flat = scm_c_vector_ref (statement, MESSAGE);
  SCM pieces = cnd_failure_message_pieces (failure);
  if (opens_with_text (flat) && opens_with_text (pieces)
      && scm_is_true (scm_string_prefix_p (SCM_CAR (pieces), SCM_CAR (flat),
                                           SCM_UNDEFINED, SCM_UNDEFINED,
                                           SCM_UNDEFINED, SCM_UNDEFINED)))
    scm_c_vector_set_x (statement, MESSAGE, pieces);
}

static void
state_component (SCM statement, const cnd_parts *part, SCM file_names)
{
  SCM component = part->component;
  cnd_failure failure;
  if (cnd_is_instance (component, cnd_standard[CND_MESSAGE]))
    scm_c_vector_set_x (statement, MESSAGE,
                        cnd_value_pieces (cnd_field (component, 0), false));
  else if (cnd_is_instance (component, cnd_standard[CND_IRRITANTS]))
    add_irritants (statement, cnd_field (component, 0));
  else if (cnd_is_exactly (component, cnd_throw_type))
    {
      cnd_decode_throw (&failure, component);
      failure.file_names = file_names;
      if (part->role == CND_IMPLIED && shows_values (&failure))
        restore_values (statement, &failure);
      state_throw (statement, &failure);
    }
}

/* What CONDITION says: a statement for each message, in order.  */
static SCM
statements (SCM condition)
{
  cnd_check_condition ("statements", condition);
  cnd_queue found = CND_EMPTY_QUEUE;
  SCM current = new_statement (&found);
  SCM file_names = SCM_BOOL_F;
  cnd_parts part;
  CND_FOR_EACH_PART (part, condition)
    {
      if (part.role == CND_FAILURE
          || (cnd_is_instance (part.component, cnd_standard[CND_MESSAGE])
              && scm_is_true (scm_c_vector_ref (current, MESSAGE))))
        current = new_statement (&found);
      if (part.role == CND_FAILURE)
        state_failure (current, &part.failure);
      else
        state_component (current, &part, file_names);
      file_names = part.file_names;
    }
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
near_names (SCM name, SCM candidates, SCM slips)
{
  cnd_check_list ("near-names", candidates, "a list of symbols");
  return cnd_near_names (name, candidates, scm_to_size_t (slips));
}

/* Whether standard output is a pipe or a socket that nobody reads.  */
static SCM
output_is_abandoned_p (void)
{
  struct pollfd output = { STDOUT_FILENO, POLLOUT, 0 };
  return scm_from_bool (poll (&output, 1, 0) == 1
                        && (output.revents & (POLLERR | POLLHUP)) != 0);
}

const cnd_primitive cnd_report_primitives[] = {
  { "%value-pieces", 2, 0, false, value_pieces, NULL },
  { "%join-pieces", 1, 0, false, cnd_join_pieces, NULL },
  { "%type-names", 1, 0, false, type_names, NULL },
  { "%statements", 1, 0, false, statements, NULL },
  { "%attach", 3, 0, false, attach, NULL },
  { "%attachments", 2, 0, false, attachments, NULL },
  { "%throw-key", 1, 0, false, throw_key, NULL },
  { "%throw-arguments", 1, 0, false, throw_arguments, NULL },
  { "%exit-request?", 1, 0, false, exit_request_p, NULL },
  { "%name-files", 2, 0, false, cnd_name_files, NULL },
  { "%near-names", 3, 0, false, near_names, NULL },
  { "%output-is-abandoned?", 0, 0, false, output_is_abandoned_p, NULL },
  { "%classified-keys", 0, 0, false, cnd_classified_keys, NULL },
  { 0 },
};
