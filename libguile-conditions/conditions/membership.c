/* See membership.h.  */

#include "conditions/membership.h"

#include "guile-errors/properties.h"
#include "instances/symbolic.h"
#include "support/seen.h"

bool
cnd_part_has_type (const cnd_parts *part, SCM type)
{
  if (part->role != CND_FAILURE)
    return cnd_is_instance (part->component, type);
  return scm_is_true (
      cnd_record_set_find (cnd_failure_records (&part->failure), type));
}

bool
cnd_find_part (cnd_parts *part, SCM obj, SCM type)
{
  if (!cnd_is_condition (obj))
    return false;
  if (!cnd_has_failure (obj) || cnd_record_set_of (type) == 0)
    {
      part->role = CND_PLAIN;
      part->component = cnd_first_component (obj, type);
      return scm_is_true (part->component);
    }
  CND_FOR_EACH_PART (*part, obj)
    if (cnd_part_has_type (part, type))
      return true;
  return false;
}

bool
cnd_has_interpreted_type (SCM obj, SCM type)
{
  cnd_parts part;
  return scm_is_eq (type, cnd_exception_type)
             ? cnd_is_condition (obj)
             : cnd_find_part (&part, obj, type);
}

/* The standard symbol types that the plain records of a condition give.
   R6RS's `error' is told by its &error and &message.  */
typedef struct
{
  cnd_symbol_set set;
  bool has_error;
  bool has_message;
} record_symbols;

static void
note_record (record_symbols *found, SCM component)
{
  found->set |= cnd_implied_symbols (cnd_vtable_of (component));
  found->has_error |= cnd_is_exactly (component, cnd_standard[CND_ERROR]);
  found->has_message |= cnd_is_exactly (component, cnd_standard[CND_MESSAGE]);
  if (found->has_error && found->has_message)
    found->set |= CND_IS (SIMPLE);
}

bool
cnd_has_symbol_type (SCM obj, SCM symbol)
{
  if (!cnd_is_condition (obj))
    return false;

  const cnd_symbol_set bit = cnd_symbol_set_of (symbol);
  record_symbols records = { 0, false, false };
  cnd_parts part;
  CND_FOR_EACH_PART (part, obj)
    if (part.role == CND_PLAIN)
      note_record (&records, part.component);
    else if ((part.role == CND_SYMBOLIC
              && cnd_is_member (
                  symbol, cnd_field (part.component, CND_SYMBOLIC_TYPES)))
             || (part.role == CND_FAILURE
                 && cnd_failure_has_type (&part.failure, symbol, bit)))
      return true;
  return (records.set & bit) != 0;
}

static SCM
add_new (SCM types, SCM more, cnd_seen *seen)
{
  SCM symbol;
  for (cnd_cursor at = cnd_cursor_at (more); cnd_cursor_next (&at, &symbol);)
    if (cnd_first_sight (seen, symbol))
      types = scm_cons (symbol, types);
  return types;
}

/* The symbol types that PART states, as opposed to those that it implies.  */
static SCM
stated_types (const cnd_parts *part)
{
  if (part->role == CND_SYMBOLIC)
    return cnd_field (part->component, CND_SYMBOLIC_TYPES);
  return part->role == CND_FAILURE ? cnd_failure_types (&part->failure)
                                   : SCM_EOL;
}

SCM
cnd_symbol_types (SCM condition)
{
  record_symbols records = { 0, false, false };
  cnd_seen seen = CND_NOTHING_SEEN;
  SCM types = SCM_EOL;
  cnd_parts part;
  CND_FOR_EACH_PART (part, condition)
    if (part.role == CND_PLAIN)
      note_record (&records, part.component);
    else
      types = add_new (types, stated_types (&part), &seen);
  return cnd_reverse (
      add_new (types, cnd_symbol_set_to_list (records.set), &seen));
}

static bool
only_describes (SCM component)
{
  return cnd_is_exactly (component, cnd_standard[CND_WHO])
         || cnd_is_exactly (component, cnd_standard[CND_MESSAGE])
         || cnd_is_exactly (component, cnd_standard[CND_IRRITANTS]);
}

SCM
cnd_type_names (SCM condition)
{
  cnd_seen seen = CND_NOTHING_SEEN;
  SCM names = SCM_EOL;
  cnd_parts part;
  CND_FOR_EACH_PART (part, condition)
    if (part.role != CND_PLAIN)
      names = add_new (names, stated_types (&part), &seen);
    else if (!only_describes (part.component))
      names = add_new (
          names, scm_list_1 (cnd_r6rs_name (cnd_type_of (part.component))),
          &seen);
  return cnd_reverse (names);
}
