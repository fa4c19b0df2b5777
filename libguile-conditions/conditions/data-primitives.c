/* Taking a condition apart for (conditions data), and putting it together.  */

#include "conditions/walk.h"
#include "instances/compound.h"
#include "instances/simple.h"
#include "instances/symbolic.h"
#include "raising/checks.h"
#include "support/primitives.h"
#include "text/printing.h"

/* What COMPONENT is: `symbols', `throw', the name of an attachment, or else
   `record'.  */
static SCM
component_kind (SCM component)
{
  cnd_check_condition ("component-kind", component);
  if (cnd_is_attachment (component))
    return cnd_type_name (cnd_type_of (component));
  if (cnd_is_exactly (component, cnd_symbolic_type))
    return scm_from_utf8_symbol ("symbols");
  return scm_from_utf8_symbol (
      cnd_is_exactly (component, cnd_throw_type) ? "throw" : "record");
}

/* The values of all the fields of COMPONENT, in the order of its type's.  */
static SCM
field_values (SCM component)
{
  cnd_check_condition ("field-values", component);
  SCM values = SCM_EOL;
  for (size_t i = cnd_type_size (cnd_type_of (component)); i-- > 0;)
    values = scm_cons (cnd_field (component, i), values);
  return values;
}

/* An alist from each component that CONDITION, which is classified, states to
   the list of the components that it implies.  */
static SCM
parts (SCM condition)
{
  cnd_check_condition ("parts", condition);
  cnd_queue found = CND_EMPTY_QUEUE;
  cnd_queue entry = CND_EMPTY_QUEUE;
  cnd_parts part;
  CND_FOR_EACH_PART (part, condition)
    {
      if (part.role != CND_IMPLIED)
        entry = CND_EMPTY_QUEUE;
      cnd_enqueue (&entry, part.component);
      if (part.role != CND_IMPLIED)
        cnd_enqueue (&found, entry.head);
    }
  return found.head;
}

static SCM
standard_name (SCM type)
{
  return cnd_record_set_of (type) != 0 ? cnd_r6rs_name (type) : SCM_BOOL_F;
}

static SCM
symbols_by_name (SCM name, SCM ancestor)
{
  return cnd_symbol_set_to_list (cnd_symbols_by_name (name, ancestor));
}

/* Whether TYPE is one whose instances only Guile or this library may make.  */
static SCM
reserved_type_p (SCM type)
{
  bool reserved = scm_is_eq (type, cnd_exit_type)
                  || scm_is_eq (type, cnd_throw_type)
                  || scm_is_eq (type, cnd_symbolic_type);
  for (size_t i = 0; i < CND_ATTACHMENT_COUNT; i++)
    reserved |= scm_is_eq (type, cnd_attachment_type[i]);
  return scm_from_bool (reserved);
}

static SCM
instance (SCM type, SCM values)
{
  cnd_check_type ("instance", type);
  SCM made = cnd_blank_instance (type);
  for (size_t i = 0; i < cnd_type_size (type); i++)
    {
      cnd_set_field (made, i, scm_car (values));
      values = scm_cdr (values);
    }
  return made;
}

/* With the list RECORDS of standard types, what cnd_symbolic_components makes;
   with #f, what cnd_symbolic_with does.  */
static SCM
symbolic (SCM types, SCM properties, SCM records, SCM last)
{
  cnd_check_alist ("symbolic", properties);
  cnd_check_list ("symbolic", last, "a list of components");
  if (scm_is_false (records))
    return cnd_compound (cnd_symbolic_with (types, properties, last));
  cnd_record_set set = 0;
  for (; scm_is_pair (records); records = SCM_CDR (records))
    set |= cnd_record_set_of (SCM_CAR (records));
  return cnd_compound (cnd_symbolic_components (types, properties, set, last));
}

static SCM
verbatim_p (SCM obj)
{
  return scm_from_bool (cnd_is_verbatim (obj));
}

const cnd_primitive cnd_data_primitives[] = {
  { "%parts", 1, 0, false, parts, NULL },
  { "%component-kind", 1, 0, false, component_kind, NULL },
  { "%field-values", 1, 0, false, field_values, NULL },
  { "%standard-name", 1, 0, false, standard_name, NULL },
  { "%symbols-by-name", 2, 0, false, symbols_by_name, NULL },
  { "%reserved-type?", 1, 0, false, reserved_type_p, NULL },
  { "%instance", 2, 0, false, instance, NULL },
  { "%symbolic", 4, 0, false, symbolic, NULL },
  { "%verbatim", 1, 0, false, cnd_verbatim, NULL },
  { "%verbatim?", 1, 0, false, verbatim_p, NULL },
  { 0 },
};
