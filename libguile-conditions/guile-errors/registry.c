/* See registry.h.  */

#include "guile-errors/registry.h"

#include "support/lists.h"
#include "support/names.h"
#include "text/printing.h"

#include <stdatomic.h>

/* A description is a list of these.  */
enum
{
  TYPES,
  ARGUMENTS,
  MESSAGE,
  TAKES_REST /* the last of the names stands for all further arguments */
};

/* An alist, which is replaced and never changed; or null at first.  */
static _Atomic (SCM) registry;

static SCM
entries_of (SCM held)
{
  return held == NULL ? SCM_EOL : held;
}

void
cnd_register_throw (SCM key, SCM types, SCM arguments, bool takes_rest,
                    SCM message)
{
  SCM description = scm_list_4 (
      scm_list_copy (types),
      scm_is_true (arguments) ? scm_list_copy (arguments) : SCM_BOOL_F,
      scm_is_true (message) ? scm_substring_read_only (
          scm_string_copy (message), SCM_INUM0, SCM_UNDEFINED)
                            : SCM_BOOL_F,
      scm_from_bool (takes_rest));
  SCM held = atomic_load (&registry);
  SCM entries;
  do
    {
      entries = entries_of (held);
      SCM earlier = scm_assq (key, entries);
      entries = scm_acons (key, description,
                           scm_is_true (earlier) ? scm_delq (earlier, entries)
                                                 : entries);
    }
  while (!atomic_compare_exchange_weak (&registry, &held, entries));
}

SCM
cnd_find_description (SCM key)
{
  return cnd_lookup (key, entries_of (atomic_load (&registry)), SCM_BOOL_F);
}

bool
cnd_names_arguments (SCM description)
{
  return scm_is_true (cnd_element (description, ARGUMENTS));
}

static SCM
argument_named (SCM name, SCM names, SCM args, SCM fallback)
{
  for (; scm_is_pair (names) && scm_is_pair (args);
       names = SCM_CDR (names), args = SCM_CDR (args))
    if (scm_is_eq (SCM_CAR (names), name))
      return SCM_CAR (args);
  return fallback;
}

/* One value for each name of DESCRIPTION, if ARGS fit it.  */
static SCM
named_values (SCM description, SCM args)
{
  const long fixed = scm_ilength (cnd_element (description, ARGUMENTS)) - 1;
  if (scm_is_false (cnd_element (description, TAKES_REST))
      || scm_ilength (args) < fixed)
    return args;
  SCM count = scm_from_long (fixed);
  return scm_append_x (scm_list_2 (scm_list_head (args, count),
                                   scm_list_1 (scm_list_tail (args, count))));
}

static bool
message_is_rest (SCM description)
{
  return scm_is_true (cnd_element (description, TAKES_REST))
         && scm_is_eq (
             SCM_CAR (scm_last_pair (cnd_element (description, ARGUMENTS))),
             cnd_name.message);
}

static SCM
display_message_parts (const cnd_failure *f)
{
  cnd_queue pieces = CND_EMPTY_QUEUE;
  for (SCM parts = cnd_described_argument (f, cnd_name.message);
       scm_is_pair (parts); parts = SCM_CDR (parts))
    cnd_enqueue (&pieces, cnd_value_pieces (SCM_CAR (parts), false));
  return scm_append (pieces.head);
}

/* Three properties have types that every reader relies on.  */
static bool
take_arguments (cnd_failure *f, SCM description)
{
  SCM names = cnd_element (description, ARGUMENTS);
  SCM values = named_values (description, f->args);
  SCM who = argument_named (cnd_name.who, names, values, SCM_BOOL_F);
  SCM message = argument_named (cnd_name.message, names, values, SCM_BOOL_F);
  SCM irritants = argument_named (cnd_name.irritants, names, values, SCM_EOL);
  const bool in_parts = message_is_rest (description);
  if (scm_ilength (names) != scm_ilength (values) || !cnd_is_who (who)
      || (scm_is_true (message) && !scm_is_string (message) && !in_parts)
      || scm_ilength (irritants) < 0)
    return false;
  f->who = who;
  f->message = in_parts ? SCM_BOOL_F : message;
  f->irritants = irritants;
  f->shape = scm_is_true (f->message) ? CND_LITERAL : CND_OPAQUE;
  if (scm_is_pair (message))
    {
      f->shape = CND_EXPLAINED;
      f->explain = display_message_parts;
    }
  return true;
}

bool
cnd_apply_description (cnd_failure *f, SCM description)
{
  if (cnd_names_arguments (description) && !take_arguments (f, description))
    return false;
  SCM message = cnd_element (description, MESSAGE);
  if (f->shape == CND_OPAQUE && scm_is_true (message))
    {
      f->shape = CND_LITERAL;
      f->message = message;
    }
  f->description = description;
  f->is_described = true;
  f->types |= cnd_symbol_set_of_list (cnd_described_types (f));
  return true;
}

static SCM
described_list (const cnd_failure *f, size_t index)
{
  SCM list = cnd_element (f->description, index);
  return scm_is_true (list) ? list : SCM_EOL;
}

SCM
cnd_described_types (const cnd_failure *f)
{
  return described_list (f, TYPES);
}

SCM
cnd_described_names (const cnd_failure *f)
{
  return described_list (f, ARGUMENTS);
}

SCM
cnd_described_argument (const cnd_failure *f, SCM name)
{
  return argument_named (name, cnd_described_names (f),
                         named_values (f->description, f->args),
                         SCM_UNDEFINED);
}
