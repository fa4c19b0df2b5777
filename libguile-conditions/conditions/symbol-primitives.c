/* The Scheme procedures on symbol types and properties, as in WG2, and on
   the errors that the Scheme modules raise.  */

#include "conditions/classify.h"
#include "conditions/fields.h"
#include "conditions/make-condition.h"
#include "conditions/membership.h"
#include "raising/checks.h"
#include "support/primitives.h"
#include "text/spelling.h"

static SCM
wg2_make (SCM types, CND_SPREAD_PARAMETERS)
{
  return cnd_make_symbolic ("make-condition", types, CND_SPREAD_ARGUMENTS);
}

static SCM
alist_to_condition (SCM types, SCM alist)
{
  return cnd_symbolic_from_alist ("alist->condition", types, alist);
}

static SCM
has_symbol_type_p (SCM obj, SCM symbol)
{
  return scm_from_bool (cnd_has_symbol_type (obj, symbol));
}

static SCM
condition_of_type_p (SCM obj, SCM types)
{
  cnd_check_symbols ("condition-of-type?", types);
  for (; scm_is_pair (types); types = SCM_CDR (types))
    if (cnd_has_symbol_type (obj, SCM_CAR (types)))
      return SCM_BOOL_T;
  return SCM_BOOL_F;
}

static SCM
condition_types (SCM condition)
{
  cnd_check_condition ("condition-types", condition);
  return cnd_symbol_types (condition);
}

static SCM
condition_properties (SCM condition)
{
  cnd_check_condition ("condition-properties", condition);
  return cnd_property_names (condition);
}

static SCM
condition_to_alist (SCM condition)
{
  cnd_check_condition ("condition->alist", condition);
  return cnd_properties (condition);
}

static SCM
wg2_ref (SCM condition, SCM name, SCM fallback)
{
  return cnd_property_or ("condition-ref", condition, name,
                          SCM_UNBNDP (fallback) ? SCM_BOOL_F : fallback);
}

static SCM
classify_condition (SCM condition)
{
  cnd_check_condition ("classify-condition", condition);
  return cnd_classify_condition (condition);
}

static SCM
raise_error (SCM who, SCM types, SCM properties, SCM format, SCM args)
{
  cnd_check_symbols ("raise-error", types);
  cnd_check_alist ("raise-error", properties);
  cnd_raise_error (who, types, properties, format, args);
}

const cnd_primitive cnd_symbol_primitives[] = {
  { "wg2:make-condition", 1, CND_SPREAD, true, wg2_make,
    "(make-condition symbols property value ...)\n"
    "Return a condition whose types are the list SYMBOLS.  A message must\n"
    "be a string, and irritants a list." },
  { "alist->condition", 2, 0, false, alist_to_condition,
    "(alist->condition symbols alist)\n"
    "Return a condition with the types SYMBOLS and the properties ALIST." },
  { "condition-of-type?", 2, 0, false, condition_of_type_p,
    "(condition-of-type? obj symbols)\n"
    "Return true if OBJ is a condition of any of the types SYMBOLS." },
  { "condition-types", 1, 0, false, condition_types,
    "Return the list of the symbol types of a condition." },
  { "condition-properties", 1, 0, false, condition_properties,
    "Return the list of the names of a condition's properties and fields." },
  { "condition->alist", 1, 0, false, condition_to_alist,
    "Return the properties and fields of a condition as an alist." },
  { "wg2:condition-ref", 2, 1, false, wg2_ref,
    "(condition-ref condition property [default])\n"
    "Return PROPERTY of CONDITION, or else DEFAULT, or else #f." },
  { "classify-condition", 1, 0, false, classify_condition,
    "Return a condition like the argument, in which the types and the\n"
    "finished message of an error from Guile are real components, so that\n"
    "Guile's own predicates and accessors see them too." },
  { "%has-symbol-type?", 2, 0, false, has_symbol_type_p, NULL },
  { "%standard-symbol-types", 0, 0, false, cnd_describe_symbol_types, NULL },
  { "%raise-error", 5, 0, false, raise_error, NULL },
  { "%near-miss", 2, 0, false, cnd_near_miss, NULL },
  { 0 },
};
