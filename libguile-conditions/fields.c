/* See fields.h.  */

#include "fields.h"

#include "errors.h"
#include "failure-properties.h"
#include "instances.h"
#include "membership.h"
#include "names.h"
#include "parts.h"
#include "seen.h"
#include "symbolic.h"
#include "text.h"

/* Whether the components of CONDITION can be read as they are.  */
static inline bool
is_plain (SCM condition)
{
  bool has_message = false;
  SCM component;
  for (cnd_components at = cnd_components_of (condition);
       cnd_next_component (&at, &component);)
    {
      SCM type = cnd_vtable_of (component);
      if (cnd_needs_interpreting (type))
        return false;
      has_message |= scm_is_eq (type, cnd_standard[CND_MESSAGE]);
    }
  return !has_message || !cnd_is_r7rs_error (condition);
}

static inline SCM
record_property (SCM record, SCM name)
{
  SCM type = cnd_vtable_of (record);
  if (scm_is_eq (name, cnd_name.who)
      && scm_is_eq (type, cnd_standard[CND_WHO]))
    return cnd_field (record, 0);
  const size_t index = cnd_field_index (type, name);
  return index == CND_NO_FIELD ? SCM_UNDEFINED : cnd_field (record, index);
}

static SCM
symbolic_property (SCM symbolic, SCM name)
{
  SCM entry;
  for (cnd_cursor at
       = cnd_cursor_at (cnd_field (symbolic, CND_SYMBOLIC_PROPERTIES));
       cnd_cursor_next (&at, &entry);)
    if (scm_is_pair (entry) && scm_is_eq (SCM_CAR (entry), name))
      return SCM_CDR (entry);
  return SCM_UNDEFINED;
}

static SCM
part_property (const cnd_parts *part, SCM name)
{
  SCM value = SCM_UNDEFINED;
  if (part->role == CND_SYMBOLIC)
    value = symbolic_property (part->component, name);
  else if (part->role == CND_FAILURE)
    value = cnd_failure_property (&part->failure, name);

  if (SCM_UNBNDP (value)
      && (part->role == CND_PLAIN
          || cnd_is_exactly (part->component, cnd_throw_type)))
    value = record_property (part->component, name);
  return value;
}

/* The component of TYPE that PART is or implies, or #f.  */
static SCM
part_component (const cnd_parts *part, SCM type)
{
  if (part->role != CND_FAILURE || scm_is_eq (type, cnd_throw_type))
    return cnd_is_instance (part->component, type) ? part->component
                                                   : SCM_BOOL_F;
  if (cnd_record_set_of (type) == 0)
    return SCM_BOOL_F;
  SCM implied = cnd_record_set_find (
      cnd_record_set_leaves (cnd_failure_records (&part->failure)), type);
  return scm_is_true (implied) ? cnd_implied_instance (
             implied, cnd_failure_properties (&part->failure))
                               : SCM_BOOL_F;
}

/* Look for NAME among the other names of the standard fields.  An implied
   field holds #f for a property that is absent, so it must not answer to
   that property's name.  */
static SCM
aliased_property (SCM condition, SCM name)
{
  cnd_parts part;
  for (size_t i = 0; i < CND_STANDARD_FIELD_COUNT; i++)
    {
      const cnd_standard_field *field = &cnd_standard_fields[i];
      if (cnd_field_answers_to (field, name))
        CND_FOR_EACH_PART (part, condition)
          if (part.role == CND_PLAIN || !scm_is_eq (name, field->property))
            {
              SCM component = part_component (&part, field->type);
              if (scm_is_true (component))
                return cnd_field (component, field->index);
            }
    }
  return SCM_UNDEFINED;
}

static SCM
interpreted_property (SCM condition, SCM name)
{
  cnd_parts part;
  CND_FOR_EACH_PART (part, condition)
    {
      SCM value = part_property (&part, name);
      if (!SCM_UNBNDP (value))
        return value;
    }
  return aliased_property (condition, name);
}

SCM
cnd_property (SCM condition, SCM name)
{
  if (!is_plain (condition))
    return interpreted_property (condition, name);

  SCM component;
  for (cnd_components at = cnd_components_of (condition);
       cnd_next_component (&at, &component);)
    {
      SCM value = record_property (component, name);
      if (!SCM_UNBNDP (value))
        return value;
    }
  return aliased_property (condition, name);
}

static _Noreturn void
no_such_property (const char *who, SCM condition, SCM name)
{
  SCM owner = cnd_is_simple_condition (condition)
                  ? cnd_r6rs_name (cnd_vtable_of (condition))
                  : cnd_c_format ("a condition of types ~S",
                                  scm_list_1 (cnd_type_names (condition)));
  cnd_unknown_field (who, owner, name, cnd_property_names (condition));
}

SCM
cnd_property_or (const char *who, SCM condition, SCM name, SCM fallback)
{
  cnd_check_condition (who, condition);
  cnd_check_field_name (who, name);
  SCM value = cnd_property (condition, name);
  if (!SCM_UNBNDP (value))
    return value;
  if (SCM_UNBNDP (fallback))
    no_such_property (who, condition, name);
  return fallback;
}

static SCM
record_properties (SCM record)
{
  SCM type = cnd_vtable_of (record);
  if (scm_is_eq (type, cnd_standard[CND_WHO]))
    return scm_acons (cnd_name.who, cnd_field (record, 0), SCM_EOL);

  SCM alist = SCM_EOL;
  for (SCM names = cnd_field_names (type); scm_is_pair (names);
       names = SCM_CDR (names))
    alist = scm_acons (SCM_CAR (names),
                       record_property (record, SCM_CAR (names)), alist);
  return cnd_reverse (alist);
}

static SCM
part_properties (const cnd_parts *part)
{
  switch (part->role)
    {
    case CND_PLAIN:
      return record_properties (part->component);
    case CND_SYMBOLIC:
      return cnd_field (part->component, CND_SYMBOLIC_PROPERTIES);
    case CND_FAILURE:
      return cnd_failure_properties (&part->failure);
    case CND_IMPLIED:
    case CND_ATTACHED:
      break;
    }
  return SCM_EOL;
}

SCM
cnd_properties (SCM condition)
{
  cnd_seen seen = CND_NOTHING_SEEN;
  SCM alist = SCM_EOL;
  SCM entry;
  cnd_parts part;
  CND_FOR_EACH_PART (part, condition)
    for (cnd_cursor at = cnd_cursor_at (part_properties (&part));
         cnd_cursor_next (&at, &entry);)
      if (scm_is_pair (entry) && cnd_first_sight (&seen, SCM_CAR (entry)))
        alist = scm_acons (SCM_CAR (entry), SCM_CDR (entry), alist);
  return cnd_reverse (alist);
}

SCM
cnd_property_names (SCM condition)
{
  SCM names = cnd_properties (condition);
  for (SCM rest = names; scm_is_pair (rest); rest = SCM_CDR (rest))
    SCM_SETCAR (rest, SCM_CAAR (rest));
  return names;
}

static SCM
interpreted_component (SCM condition, SCM type)
{
  cnd_parts part;
  CND_FOR_EACH_PART (part, condition)
    {
      SCM component = part_component (&part, type);
      if (scm_is_true (component))
        return component;
    }
  return SCM_BOOL_F;
}

SCM
cnd_find_component (SCM condition, SCM type)
{
  SCM component;
  for (cnd_components at = cnd_components_of (condition);
       cnd_next_component (&at, &component);)
    if (cnd_is_instance (component, type))
      {
        /* Interpreting changes only the standard types.  */
        if (is_plain (condition) || cnd_record_set_of (type) == 0)
          return component;
        break;
      }
  return interpreted_component (condition, type);
}

SCM
cnd_extract (SCM condition, SCM type)
{
  SCM component = scm_is_eq (type, cnd_exception_type)
                      ? condition
                      : cnd_find_component (condition, type);
  if (scm_is_false (component))
    return SCM_BOOL_F;
  SCM instance = cnd_blank_instance (type);
  for (size_t i = 0; i < cnd_type_size (type); i++)
    cnd_set_field (instance, i, cnd_field (component, i));
  return instance;
}

static SCM
spell_out (const cnd_failure *failure)
{
  return cnd_symbolic_components (
      cnd_failure_types (failure), cnd_failure_properties (failure),
      cnd_failure_records (failure),
      scm_is_true (failure->component) ? scm_list_1 (failure->component)
                                       : SCM_EOL);
}

SCM
cnd_classify_condition (SCM condition)
{
  SCM components = SCM_EOL;
  bool changed = false;
  cnd_parts part;
  CND_FOR_EACH_PART (part, condition)
    if (part.role == CND_FAILURE)
      {
        components = scm_reverse_x (spell_out (&part.failure), components);
        changed = true;
      }
    else
      components = scm_cons (part.component, components);
  return changed ? cnd_compound (cnd_reverse (components)) : condition;
}
