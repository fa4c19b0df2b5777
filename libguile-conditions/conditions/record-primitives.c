/* The Scheme procedures on record conditions: SRFI 35, R6RS, its draft,
   the flat model, and the forms of (conditions) that choose among them.  */

#include "conditions/fields.h"
#include "conditions/make-condition.h"
#include "conditions/make-type.h"
#include "conditions/membership.h"
#include "guile/objects.h"
#include "instances/compound.h"
#include "instances/simple.h"
#include "raising/checks.h"
#include "support/names.h"
#include "support/primitives.h"
#include "text/strings.h"

/* Types.  */

static SCM
make_condition_type (SCM name, SCM parent, SCM fields)
{
  return cnd_make_type ("make-condition-type", name, parent, fields, false);
}

static SCM
define_type (SCM name, SCM parent, SCM fields, SCM may_shadow)
{
  return cnd_make_type ("define-condition-type", name, parent, fields,
                        scm_is_true (may_shadow));
}

static SCM
condition_type_p (SCM obj)
{
  return scm_from_bool (cnd_is_type (obj));
}

/* Construction.  */

static SCM
srfi_35_make (SCM type, CND_SPREAD_PARAMETERS)
{
  return cnd_make_simple ("make-condition", type, CND_SPREAD_ARGUMENTS);
}

static SCM
draft_make (SCM type, SCM alist)
{
  return cnd_make_from_alist ("make-condition", type, alist);
}

static SCM
flat_make (SCM types, CND_SPREAD_PARAMETERS)
{
  return cnd_make_flat ("make-condition", types, CND_SPREAD_ARGUMENTS);
}

static bool
looks_like_record_type (SCM obj)
{
  if (!scm_is_symbol (obj))
    return true;
  return scm_c_symbol_length (obj) > 0
         && cnd_has_text_at (scm_symbol_to_string (obj), 0, "&");
}

static SCM
make_from_type_list (const char *who, SCM types, cnd_arguments *fields)
{
  cnd_check_list (who, types, "a condition type or a list of types");
  bool records = false;
  bool symbols = false;
  for (SCM rest = types; scm_is_pair (rest); rest = SCM_CDR (rest))
    *(looks_like_record_type (SCM_CAR (rest)) ? &records : &symbols) = true;
  if (records && symbols)
    cnd_fail (who, CND_BAD_TYPE, types,
              "expected record types or symbol types, but got ~S; to have "
              "both, make two conditions and write make-compound-condition",
              scm_list_1 (types));
  return records ? cnd_make_flat (who, types, fields)
                 : cnd_make_symbolic (who, types, fields);
}

static SCM
any_make (SCM type, CND_SPREAD_PARAMETERS)
{
  const char *const who = "make-condition";
  if (scm_is_symbol (type))
    cnd_fail (who, CND_BAD_TYPE, type,
              "expected a condition type, but got the symbol ~S; for a symbol "
              "type, write '(~S)",
              scm_list_2 (type, type));
  if (!cnd_is_type (type))
    return make_from_type_list (who, type, CND_SPREAD_ARGUMENTS);
  if (SCM_UNBNDP (a1) && (scm_is_pair (a0) || scm_is_null (a0)))
    return cnd_make_from_alist (who, type, a0);
  return cnd_make_simple (who, type, CND_SPREAD_ARGUMENTS);
}

static SCM
sharing_clauses (SCM shape, CND_SPREAD_PARAMETERS)
{
  return cnd_make_from_clauses (shape, CND_SPREAD_ARGUMENTS, true);
}

static SCM
complete_clauses (SCM shape, CND_SPREAD_PARAMETERS)
{
  return cnd_make_from_clauses (shape, CND_SPREAD_ARGUMENTS, false);
}

static SCM
flat_clauses (SCM types, CND_SPREAD_PARAMETERS)
{
  return cnd_make_flat ("condition", types, CND_SPREAD_ARGUMENTS);
}

/* For the standard types, none of which has more than two fields.  */
static SCM
construct (SCM type, SCM first, SCM second)
{
  cnd_check_type ("construct", type);
  const size_t given = (size_t)!SCM_UNBNDP (first) + !SCM_UNBNDP (second);
  if (given != cnd_type_size (type))
    scm_error_num_args_subr ("construct");
  if (given == 2)
    return cnd_instance_2 (type, first, second);
  return given == 1 ? cnd_instance_1 (type, first) : cnd_blank_instance (type);
}

static SCM
make_compound (CND_SPREAD_PARAMETERS)
{
  return cnd_compose ("make-compound-condition", CND_SPREAD_ARGUMENTS);
}

static SCM
r6rs_condition (CND_SPREAD_PARAMETERS)
{
  return cnd_compose ("condition", CND_SPREAD_ARGUMENTS);
}

/* Tests.  */

static SCM
condition_p (SCM obj)
{
  return scm_from_bool (cnd_is_condition (obj));
}

static CND_SLOW_PATH SCM
instance_p (SCM obj, SCM type)
{
  cnd_check_type ("condition-predicate", type);
  return scm_from_bool (cnd_has_type (obj, type));
}

static SCM
condition_has_type_p (SCM condition, SCM type)
{
  cnd_check_type ("condition-has-type?", type);
  if (cnd_has_type (condition, type))
    return SCM_BOOL_T;
  cnd_check_condition ("condition-has-type?", condition);
  return SCM_BOOL_F;
}

/* Reading.  */

static CND_SLOW_PATH SCM
interpreted_component (SCM obj, SCM type, SCM who)
{
  SCM component = cnd_find_component (obj, type);
  if (scm_is_false (component))
    cnd_not_of_type (who, obj, type);
  return component;
}

static SCM
component_of (SCM obj, SCM type, SCM who)
{
  cnd_check_type ("condition-accessor", type);
  SCM found = cnd_find_quickly (obj, type, true);
  return SCM_IMP (found) || cnd_may_be_replaced (type)
             ? interpreted_component (obj, type, who)
             : found;
}

/* A macro cannot know how many fields a type inherits, so it counts back
   from the last, which is 1.  */
CND_QUICK_PATH size_t
index_from_end (SCM type, SCM from_end)
{
  return cnd_type_size (type) - (size_t)cnd_fixnum_value (from_end);
}

static CND_SLOW_PATH SCM
field_of (SCM obj, SCM type, SCM from_end, SCM who)
{
  cnd_check_type ("condition-accessor", type);
  SCM value = cnd_typed_field (obj, type, index_from_end (type, from_end));
  if (SCM_UNBNDP (value))
    cnd_not_of_type (who, obj, type);
  return value;
}

/* For the procedures that define-condition-type makes.  No classification
   gives or denies a user's type, so its first instance is the answer.  */

CND_QUICK_PATH SCM
user_component (SCM obj, SCM type)
{
  return cnd_is_record_type (type) ? cnd_find_quickly (obj, type, false)
                                   : CND_UNKNOWN;
}

static SCM
user_instance_p (SCM obj, SCM type)
{
  SCM found = user_component (obj, type);
  return SCM_UNBNDP (found) ? instance_p (obj, type)
                            : scm_from_bool (!SCM_IMP (found));
}

static SCM
user_field (SCM obj, SCM type, SCM from_end, SCM who)
{
  SCM found = user_component (obj, type);
  return SCM_IMP (found) ? field_of (obj, type, from_end, who)
                         : cnd_field (found, index_from_end (type, from_end));
}

static SCM
extract (const char *who, SCM condition, SCM type)
{
  cnd_check_condition (who, condition);
  cnd_check_type (who, type);
  SCM instance = cnd_extract (condition, type);
  if (scm_is_false (instance))
    cnd_not_of_type (scm_from_utf8_symbol (who), condition, type);
  return instance;
}

static SCM
extract_condition (SCM condition, SCM type)
{
  return extract ("extract-condition", condition, type);
}

static SCM
condition_as (SCM condition, SCM type)
{
  return extract ("condition-as", condition, type);
}

static SCM
required_ref (SCM condition, SCM name)
{
  return cnd_property_or ("condition-ref", condition, name, SCM_UNDEFINED);
}

static SCM
typed_ref (SCM condition, SCM type, SCM name)
{
  return cnd_named_field ("condition-ref", condition, type, name);
}

static SCM
any_ref (SCM condition, SCM second, SCM third)
{
  if (!SCM_UNBNDP (third) && cnd_is_type (second))
    return typed_ref (condition, second, third);
  return cnd_property_or ("condition-ref", condition, second, third);
}

static SCM
simple_conditions (SCM condition)
{
  cnd_check_condition ("simple-conditions", condition);
  return cnd_component_list (condition);
}

static SCM
condition_to_list (SCM condition)
{
  cnd_check_condition ("condition->list", condition);
  return cnd_component_list (condition);
}

const cnd_primitive cnd_record_primitives[] = {
  { "make-condition-type", 3, 0, false, make_condition_type,
    "Return a new condition type from a name, a parent type, and a list of\n"
    "field names that the parent does not have." },
  { "condition-type?", 1, 0, false, condition_type_p,
    "Return true if the argument is a condition type." },
  { "condition?", 1, 0, false, condition_p,
    "Return true if the argument is a condition, simple or compound." },
  { "condition-has-type?", 2, 0, false, condition_has_type_p,
    "(condition-has-type? condition type)\n"
    "Return true if CONDITION belongs to TYPE or to one of its subtypes." },
  { "srfi-35:make-condition", 1, CND_SPREAD, true, srfi_35_make,
    "(make-condition type field value ...)\n"
    "Return a condition of TYPE.  Each of its fields is given once." },
  { "draft:make-condition", 2, 0, false, draft_make,
    "(make-condition type alist)\n"
    "Return a condition of TYPE.  ALIST gives each of its fields once." },
  { "flat:make-condition", 1, CND_SPREAD, true, flat_make,
    "(make-condition types field value ...)\n"
    "Return a condition of all the TYPES.  A field that several of them\n"
    "share is given once." },
  { "any:make-condition", 1, CND_SPREAD, true, any_make,
    "(make-condition type field value ...)\n"
    "(make-condition type alist)\n"
    "(make-condition (list type ...) field value ...)\n"
    "(make-condition '(symbol ...) property value ...)\n"
    "Return a condition of one record type, of several, or of symbol types." },
  { "make-compound-condition", 0, CND_SPREAD, true, make_compound,
    "Return a condition with the components of the arguments, in order." },
  { "r6rs:condition", 0, CND_SPREAD, true, r6rs_condition,
    "Return a condition with the components of the arguments, in order." },
  { "simple-conditions", 1, 0, false, simple_conditions,
    "Return the list of the components of a condition." },
  { "condition->list", 1, 0, false, condition_to_list,
    "Return the list of the components of a condition." },
  { "extract-condition", 2, 0, false, extract_condition,
    "(extract-condition condition type)\n"
    "Return a condition of just TYPE, with the fields of the first\n"
    "component of CONDITION that belongs to it." },
  { "condition-as", 2, 0, false, condition_as,
    "(condition-as condition type)\n"
    "Return CONDITION seen as just TYPE, to which it must belong." },
  { "srfi-35:condition-ref", 2, 0, false, required_ref,
    "(condition-ref condition field)\n"
    "Return the first FIELD of CONDITION.  It is an error if there is none." },
  { "draft:condition-ref", 3, 0, false, typed_ref,
    "(condition-ref condition type field)\n"
    "Return FIELD of the first component of CONDITION that has TYPE." },
  { "any:condition-ref", 2, 1, false, any_ref,
    "(condition-ref condition field [default])\n"
    "(condition-ref condition type field)\n"
    "Return the first FIELD of CONDITION, or that of its first component of\n"
    "TYPE.  If there is none, return DEFAULT or else raise an error." },
  { "%standard-type", 1, 0, false, cnd_standard_type_named, NULL },
  { "%define-type", 4, 0, false, define_type, NULL },
  { "%construct", 1, 2, false, construct, NULL },
  { "%sharing-clauses", 1, CND_SPREAD, true, sharing_clauses, NULL },
  { "%complete-clauses", 1, CND_SPREAD, true, complete_clauses, NULL },
  { "%flat-clauses", 1, CND_SPREAD, true, flat_clauses, NULL },
  { "%instance?", 2, 0, false, instance_p, NULL },
  { "%component", 3, 0, false, component_of, NULL },
  { "%field", 4, 0, false, field_of, NULL },
  { "%user-instance?", 2, 0, false, user_instance_p, NULL },
  { "%user-field", 4, 0, false, user_field, NULL },
  { 0 },
};
