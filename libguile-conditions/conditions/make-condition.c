/* See make-condition.h.  */

#include "conditions/make-condition.h"

#include "instances/compound.h"
#include "instances/field-index.h"
#include "instances/r7rs-errors.h"
#include "instances/simple.h"
#include "instances/symbolic.h"
#include "raising/checks.h"
#include "support/inlining.h"
#include "support/names.h"
#include "text/printing.h"

CND_QUICK_PATH bool
is_unset (SCM instance, size_t index)
{
  return SCM_UNBNDP (cnd_slot (instance, index));
}

static _Noreturn void
given_twice (const char *who, SCM instance, SCM name)
{
  cnd_fail (who, CND_BAD_VALUE, name, "field '~S' of ~S is given twice",
            scm_list_2 (name, cnd_r6rs_name (cnd_type_of (instance))));
}

/* Set the field NAME of INSTANCE, and return whether there is one.  Where a
   subtype reuses a name, it is given once for each, the parent's first.  */
CND_QUICK_PATH bool
assign (const char *who, SCM instance, SCM name, SCM value)
{
  SCM type = cnd_type_of (instance);
  SCM fields = cnd_type_fields (type);
  const size_t size = cnd_type_size (type);
  bool found = false;
  for (size_t i = 0; i < size && scm_is_pair (fields);
       i++, fields = SCM_CDR (fields))
    if (scm_is_eq (SCM_CAR (fields), name))
      {
        found = true;
        if (!is_unset (instance, i))
          continue;
        cnd_set_field (instance, i, value);
        return true;
      }
  if (found)
    given_twice (who, instance, name);
  return false;
}

static bool
assign_alias (const char *who, SCM instance, SCM name, SCM value)
{
  const size_t index = cnd_alias_index (cnd_type_of (instance), name);
  if (index == CND_NO_FIELD)
    return false;
  if (!is_unset (instance, index))
    given_twice (who, instance, name);
  cnd_set_field (instance, index, value);
  return true;
}

static CND_SLOW_PATH void
assign_alias_or_fail (const char *who, SCM instance, SCM name, SCM value)
{
  SCM type = cnd_type_of (instance);
  if (!assign_alias (who, instance, name, value))
    cnd_unknown_field (who, cnd_r6rs_name (type), name,
                       cnd_field_names (type));
}

CND_QUICK_PATH SCM
index_of (SCM instance)
{
  return cnd_type_size (cnd_type_of (instance)) > CND_FEW_FIELDS
             ? cnd_index_fields (scm_list_1 (instance))
             : SCM_BOOL_F;
}

CND_QUICK_PATH void
assign_known (const char *who, SCM instance, SCM index, SCM name, SCM value)
{
  if (scm_is_true (index) && cnd_set_indexed_field (index, name, value))
    return;
  if (!assign (who, instance, name, value))
    assign_alias_or_fail (who, instance, name, value);
}

/* The first field of INSTANCE from START on that is not set yet.  */
static inline size_t
first_unset (SCM instance, size_t start)
{
  for (size_t i = start; i < cnd_type_size (cnd_type_of (instance)); i++)
    if (is_unset (instance, i))
      return i;
  return CND_NO_FIELD;
}

static _Noreturn void
missing_field (const char *who, SCM type, size_t index)
{
  SCM name = cnd_element (cnd_type_fields (type), index);
  cnd_fail (who, CND_BAD_VALUE, name, "~S needs a value for field '~S'",
            scm_list_2 (cnd_r6rs_name (type), name));
}

static inline SCM
complete (const char *who, SCM instance)
{
  const size_t index = first_unset (instance, 0);
  if (index != CND_NO_FIELD)
    missing_field (who, cnd_type_of (instance), index);
  return instance;
}

SCM
cnd_make_simple (const char *who, SCM type, cnd_arguments *fields)
{
  cnd_check_type (who, type);
  SCM instance = cnd_blank_instance (type);
  SCM index = index_of (instance);
  SCM name;
  while (cnd_next_argument (fields, &name))
    assign_known (who, instance, index, name,
                  cnd_value_for (who, name, fields));
  return complete (who, instance);
}

SCM
cnd_make_from_alist (const char *who, SCM type, SCM alist)
{
  cnd_check_type (who, type);
  cnd_check_alist (who, alist);
  SCM instance = cnd_blank_instance (type);
  SCM index = index_of (instance);
  for (; scm_is_pair (alist); alist = SCM_CDR (alist))
    assign_known (who, instance, index, SCM_CAAR (alist), SCM_CDAR (alist));
  return complete (who, instance);
}

/* The flat model.  */

static SCM
flat_type (const char *who, SCM designator)
{
  if (cnd_is_type (designator))
    return designator;
  SCM type = cnd_standard_type_named (designator);
  if (scm_is_true (type))
    return type;
  if (scm_is_symbol (designator))
    cnd_fail (who, CND_BAD_TYPE, designator,
              "the symbol ~S names no standard type; pass the type itself, "
              "as in (list ~S)",
              scm_list_2 (designator, designator));
  cnd_fail (who, CND_BAD_TYPE, designator,
            "expected a condition type, but got ~S; to combine conditions, "
            "write make-compound-condition",
            scm_list_1 (designator));
}

static _Noreturn void
unknown_flat_field (const char *who, SCM instances, SCM name)
{
  cnd_queue names = CND_EMPTY_QUEUE;
  cnd_queue fields = CND_EMPTY_QUEUE;
  for (; scm_is_pair (instances); instances = SCM_CDR (instances))
    {
      SCM type = cnd_type_of (SCM_CAR (instances));
      cnd_enqueue (&names, cnd_r6rs_name (type));
      cnd_enqueue (&fields, cnd_field_names (type));
    }
  cnd_unknown_field (who, cnd_c_format ("~S", scm_list_1 (names.head)), name,
                     scm_append (fields.head));
}

static bool
assign_each (const char *who, SCM instances, SCM name, SCM value,
             bool by_alias)
{
  bool found = false;
  for (; scm_is_pair (instances); instances = SCM_CDR (instances))
    found |= by_alias ? assign_alias (who, SCM_CAR (instances), name, value)
                      : assign (who, SCM_CAR (instances), name, value);
  return found;
}

SCM
cnd_make_flat (const char *who, SCM types, cnd_arguments *fields)
{
  cnd_queue instances = CND_EMPTY_QUEUE;
  cnd_check_list (who, types, "a list of condition types");
  for (; scm_is_pair (types); types = SCM_CDR (types))
    cnd_enqueue (&instances,
                 cnd_blank_instance (flat_type (who, SCM_CAR (types))));

  SCM index = cnd_index_fields (instances.head);
  SCM name;
  while (cnd_next_argument (fields, &name))
    {
      SCM value = cnd_value_for (who, name, fields);
      if (scm_is_true (index) && cnd_set_indexed_field (index, name, value))
        continue;
      if (!assign_each (who, instances.head, name, value, false)
          && !assign_each (who, instances.head, name, value, true))
        unknown_flat_field (who, instances.head, name);
    }
  for (SCM rest = instances.head; scm_is_pair (rest); rest = SCM_CDR (rest))
    complete (who, SCM_CAR (rest));
  return cnd_compound (instances.head);
}

/* The `condition' macro.  */

/* Give INSTANCE each missing field that one of OTHERS has from the same
   supertype.  */
static void
share_fields (SCM instance, SCM others)
{
  for (size_t i = first_unset (instance, 0); i != CND_NO_FIELD;
       i = first_unset (instance, i + 1))
    {
      SCM owner = cnd_field_owner (cnd_type_of (instance), i);
      for (SCM rest = others; scm_is_pair (rest) && is_unset (instance, i);
           rest = SCM_CDR (rest))
        if (cnd_is_instance (SCM_CAR (rest), owner))
          cnd_set_field (instance, i, cnd_field (SCM_CAR (rest), i));
    }
}

CND_QUICK_PATH SCM
make_clause (const char *who, SCM names, cnd_arguments *values)
{
  SCM type = SCM_BOOL_F;
  if (!cnd_next_argument (values, &type) || !cnd_is_type (type))
    cnd_fail (who, CND_BAD_TYPE, type,
              "a clause starts with a condition type, but got ~S; to combine "
              "conditions, write make-compound-condition",
              scm_list_1 (type));
  SCM instance = cnd_blank_instance (type);
  SCM index = index_of (instance);
  for (; scm_is_pair (names); names = SCM_CDR (names))
    assign_known (who, instance, index, SCM_CAR (names),
                  cnd_value_for (who, SCM_CAR (names), values));
  return instance;
}

SCM
cnd_make_from_clauses (SCM shape, cnd_arguments *values, bool share)
{
  const char *const who = "condition";
  if (scm_is_pair (shape) && scm_is_null (SCM_CDR (shape)))
    return complete (who, make_clause (who, SCM_CAR (shape), values));

  cnd_queue instances = CND_EMPTY_QUEUE;
  for (; scm_is_pair (shape); shape = SCM_CDR (shape))
    cnd_enqueue (&instances, make_clause (who, SCM_CAR (shape), values));
  for (SCM rest = instances.head; scm_is_pair (rest); rest = SCM_CDR (rest))
    if (first_unset (SCM_CAR (rest), 0) != CND_NO_FIELD)
      {
        if (share)
          share_fields (SCM_CAR (rest), instances.head);
        complete (who, SCM_CAR (rest));
      }
  return cnd_compound (instances.head);
}

SCM
cnd_compose (const char *who, cnd_arguments *conditions)
{
  cnd_queue components = CND_EMPTY_QUEUE;
  SCM r7rs_errors = SCM_EOL;
  SCM condition;
  while (cnd_next_argument (conditions, &condition))
    {
      SCM before = components.last;
      cnd_check_condition (who, condition);
      cnd_enqueue_components (&components, condition);
      if (cnd_is_r7rs_error (condition))
        r7rs_errors = scm_acons (scm_is_pair (before) ? SCM_CDR (before)
                                                      : components.head,
                                 components.last, r7rs_errors);
    }
  if (scm_is_pair (r7rs_errors))
    cnd_keep_r7rs_errors (components.head, r7rs_errors);
  return cnd_compound (components.head);
}

/* Symbol types and free properties.  */

static SCM
add_property (const char *who, SCM name, SCM value, SCM properties)
{
  if (scm_is_eq (name, cnd_name.message) && !scm_is_string (value))
    cnd_wrong_type (who, value, "a string as the message");
  if (scm_is_eq (name, cnd_name.irritants))
    cnd_check_list (who, value, "a list as the irritants");
  return scm_acons (name, value, properties);
}

static SCM
make_symbolic (const char *who, SCM types, SCM reversed_properties)
{
  cnd_check_symbols (who, types);
  return cnd_compound (cnd_symbolic_components (
      scm_list_copy (types), cnd_reverse (reversed_properties), 0, SCM_EOL));
}

SCM
cnd_symbolic_from_alist (const char *who, SCM types, SCM properties)
{
  SCM copy = SCM_EOL;
  cnd_check_alist (who, properties);
  for (; scm_is_pair (properties); properties = SCM_CDR (properties))
    copy = add_property (who, SCM_CAAR (properties), SCM_CDAR (properties),
                         copy);
  return make_symbolic (who, types, copy);
}

SCM
cnd_make_symbolic (const char *who, SCM types, cnd_arguments *properties)
{
  SCM alist = SCM_EOL;
  SCM name;
  while (cnd_next_argument (properties, &name))
    alist = add_property (who, name, cnd_value_for (who, name, properties),
                          alist);
  return make_symbolic (who, types, alist);
}
