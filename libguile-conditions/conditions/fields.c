/* See fields.h.  */

#include "conditions/fields.h"

#include "conditions/membership.h"
#include "conditions/walk.h"
#include "guile-errors/properties.h"
#include "instances/simple.h"
#include "instances/symbolic.h"
#include "raising/checks.h"
#include "support/names.h"
#include "support/seen.h"
#include "text/printing.h"

static inline SCM
record_property (SCM record, SCM name)
{
  SCM type = cnd_vtable_of (record);
  if (scm_is_eq (name, cnd_name.who)
      && scm_is_eq (type, cnd_standard[CND_WHO]))
    return cnd_field (record, 0);
  if (scm_is_eq (name, cnd_name.subcondition) && cnd_holds_uncaught (type))
    return cnd_field (record, 0);
  const size_t index = cnd_field_index (type, name);
  return index == CND_NO_FIELD ? SCM_UNDEFINED : cnd_field (record, index);
}

static SCM
part_property (const cnd_parts *part, SCM name)
{
  if (part->role == CND_PLAIN)
    return record_property (part->component, name);
  if (part->role == CND_SYMBOLIC)
    return cnd_lookup (name,
                       cnd_field (part->component, CND_SYMBOLIC_PROPERTIES),
                       SCM_UNDEFINED);
  return part->role == CND_FAILURE
             ? cnd_failure_property (&part->failure, name)
             : SCM_UNDEFINED;
}

/* Field INDEX of the component of TYPE that PART is or implies.  */
static SCM
part_field (const cnd_parts *part, SCM type, size_t index)
{
  if (part->role != CND_FAILURE)
    return cnd_field (part->component, index);
  for (size_t i = 0; i < CND_STANDARD_FIELD_COUNT; i++)
    {
      const cnd_standard_field *field = &cnd_standard_fields[i];
      if (field->index != index || !cnd_is_subtype (type, field->type))
        continue;
      SCM value = cnd_failure_property (&part->failure, field->name);
      if (SCM_UNBNDP (value))
        value = cnd_failure_property (&part->failure, field->property);
      return SCM_UNBNDP (value) ? SCM_BOOL_F : value;
    }
  return SCM_BOOL_F;
}

/* Look for NAME among the other names of the standard fields.  An implied
   field holds #f for a property that is absent.  It is still a field of its
   type, and answers with UNSET; but never to that property's name.  */
static SCM
aliased_property (SCM condition, SCM name, SCM unset)
{
  SCM found = SCM_UNDEFINED;
  cnd_parts part;
  for (size_t i = 0; i < CND_STANDARD_FIELD_COUNT; i++)
    {
      const cnd_standard_field *field = &cnd_standard_fields[i];
      if (!cnd_field_answers_to (field, name))
        continue;
      CND_FOR_EACH_PART (part, condition)
        if ((part.role == CND_PLAIN || !scm_is_eq (name, field->property))
            && cnd_part_has_type (&part, field->type))
          {
            SCM value = part_field (&part, field->type, field->index);
            if (part.role == CND_PLAIN || scm_is_true (value))
              return value;
            found = unset;
          }
    }
  return found;
}

/* The `kind' and `args' of a throw are no properties, so they hide none.  */
static CND_SLOW_PATH SCM
interpreted_property (SCM condition, SCM name, SCM fallback)
{
  SCM thrown = SCM_UNDEFINED;
  cnd_parts part;
  CND_FOR_EACH_PART (part, condition)
    {
      SCM value = part_property (&part, name);
      if (!SCM_UNBNDP (value))
        return value;
      if (SCM_UNBNDP (thrown)
          && cnd_is_exactly (part.component, cnd_throw_type))
        thrown = record_property (part.component, name);
    }
  if (!SCM_UNBNDP (thrown))
    return thrown;
  SCM value = aliased_property (condition, name,
                                SCM_UNBNDP (fallback) ? SCM_BOOL_F : fallback);
  return SCM_UNBNDP (value) ? fallback : value;
}

/* If COMPONENT has a field NAME, store it in *VALUE.  Return true if the fast
   path ends here, with a value or because COMPONENT needs decoding.  */
CND_QUICK_PATH bool
search_record (SCM component, SCM name, SCM *value)
{
  if (!cnd_is_record (component)
      || cnd_is_exactly (component, cnd_symbolic_type)
      || cnd_is_exactly (component, cnd_throw_type))
    return true;
  const size_t index = cnd_field_index (cnd_type_of (component), name);
  if (index != CND_NO_FIELD)
    *value = cnd_field (component, index);
  return index != CND_NO_FIELD;
}

CND_QUICK_PATH SCM
find_field_quickly (SCM condition, SCM name)
{
  SCM value = CND_UNKNOWN;
  if (scm_is_eq (name, cnd_name.who) || scm_is_eq (name, cnd_name.origin)
      || ((scm_is_eq (name, cnd_name.message)
           || scm_is_eq (name, cnd_name.irritants))
          && cnd_has_failure (condition)))
    return CND_UNKNOWN;
  if (!cnd_is_exactly (condition, cnd_compound_type))
    search_record (condition, name, &value);
  else
    {
      SCM rest = cnd_compound_components (condition);
      for (int left = CND_FAST_PATH_LENGTH;
           left > 0 && scm_is_pair (rest)
           && !search_record (SCM_CAR (rest), name, &value);
           left--)
        rest = SCM_CDR (rest);
    }
  return value;
}

SCM
cnd_property (SCM condition, SCM name, SCM fallback)
{
  SCM value = find_field_quickly (condition, name);
  return SCM_UNBNDP (value) ? interpreted_property (condition, name, fallback)
                            : value;
}

static CND_SLOW_PATH _Noreturn void
no_such_property (const char *who, SCM condition, SCM name)
{
  SCM owner = cnd_is_simple_condition (condition)
                  ? cnd_r6rs_name (cnd_vtable_of (condition))
                  : cnd_c_format ("a condition of types ~S",
                                  scm_list_1 (cnd_type_names (condition)));
  cnd_unknown_field (who, owner, name, cnd_property_names (condition));
}

static CND_SLOW_PATH SCM
checked_property (const char *who, SCM condition, SCM name, SCM fallback)
{
  cnd_check_field_name (who, name);
  SCM value = interpreted_property (condition, name, fallback);
  if (SCM_UNBNDP (value))
    no_such_property (who, condition, name);
  return value;
}

SCM
cnd_property_or (const char *who, SCM condition, SCM name, SCM fallback)
{
  cnd_check_condition (who, condition);
  SCM value = find_field_quickly (condition, name);
  return SCM_UNBNDP (value) ? checked_property (who, condition, name, fallback)
                            : value;
}

static SCM
record_properties (SCM record)
{
  SCM type = cnd_vtable_of (record);
  if (scm_is_eq (type, cnd_standard[CND_WHO]))
    return scm_acons (cnd_name.who, cnd_field (record, 0), SCM_EOL);
  if (cnd_holds_uncaught (type))
    return scm_acons (cnd_name.subcondition, cnd_field (record, 0), SCM_EOL);

  /* Where a subtype reuses a name, its own field comes last and wins.  */
  SCM entries = cnd_type_size (type) > CND_FEW
                    ? scm_c_make_hash_table (cnd_type_size (type))
                    : SCM_BOOL_F;
  SCM alist = SCM_EOL;
  size_t index = 0;
  for (SCM names = cnd_field_names (type); scm_is_pair (names);
       names = SCM_CDR (names))
    {
      SCM name = SCM_CAR (names);
      SCM entry = scm_is_true (entries)
                      ? scm_hashq_create_handle_x (entries, name, SCM_BOOL_F)
                      : scm_assq (name, alist);
      if (scm_is_false (entry))
        entry = scm_cons (name, SCM_BOOL_F);
      SCM_SETCDR (entry, cnd_field (record, index++));
      alist = scm_cons (entry, alist);
    }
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
copy_part (const cnd_parts *part, SCM type)
{
  SCM instance = cnd_blank_instance (type);
  for (size_t i = 0; i < cnd_type_size (type); i++)
    cnd_set_field (instance, i, part_field (part, type, i));
  return instance;
}

SCM
cnd_interpreted_field (SCM obj, SCM type, size_t index)
{
  cnd_parts part;
  return cnd_find_part (&part, obj, type) ? part_field (&part, type, index)
                                          : SCM_UNDEFINED;
}

SCM
cnd_named_field (const char *who, SCM condition, SCM type, SCM name)
{
  cnd_check_condition (who, condition);
  cnd_check_type (who, type);
  size_t index = cnd_field_index (type, name);
  if (index == CND_NO_FIELD)
    index = cnd_alias_index (type, name);
  if (index == CND_NO_FIELD)
    cnd_unknown_field (who, cnd_r6rs_name (type), name,
                       cnd_field_names (type));

  SCM value = cnd_typed_field (condition, type, index);
  if (SCM_UNBNDP (value))
    cnd_not_of_type (scm_from_utf8_symbol (who), condition, type);
  return value;
}

SCM
cnd_find_component (SCM obj, SCM type)
{
  cnd_parts part;
  if (!cnd_find_part (&part, obj, type))
    return SCM_BOOL_F;
  if (part.role != CND_FAILURE)
    return part.component;
  const cnd_record_set most_specific
      = cnd_record_set_leaves (cnd_failure_records (&part.failure));
  return copy_part (&part, cnd_record_set_find (most_specific, type));
}

SCM
cnd_extract (SCM condition, SCM type)
{
  cnd_parts part;
  if (scm_is_eq (type, cnd_exception_type))
    return cnd_blank_instance (type);
  return cnd_find_part (&part, condition, type) ? copy_part (&part, type)
                                                : SCM_BOOL_F;
}
