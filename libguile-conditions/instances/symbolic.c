/* See symbolic.h.  */

#include "instances/symbolic.h"

#include "conditions/make-condition.h"
#include "raising/raise.h"
#include "support/lists.h"
#include "support/names.h"

/* An instance of the standard TYPE, with fields from PROPERTIES or else #f. */
static SCM
implied_instance (SCM type, SCM properties)
{
  SCM instance = cnd_blank_instance (type);
  for (size_t i = 0; i < CND_STANDARD_FIELD_COUNT; i++)
    {
      const cnd_standard_field *field = &cnd_standard_fields[i];
      if (!cnd_is_subtype (type, field->type))
        continue;
      /* Guile calls the who `origin', but a property of that name is not.  */
      SCM entry = scm_is_eq (field->property, cnd_name.who)
                      ? SCM_BOOL_F
                      : scm_assq (field->name, properties);
      if (scm_is_false (entry))
        entry = scm_assq (field->property, properties);
      cnd_set_field (instance, field->index,
                     scm_is_pair (entry) ? SCM_CDR (entry) : SCM_BOOL_F);
    }
  return instance;
}

static cnd_record_set
if_present (SCM name, SCM properties, cnd_record_set records)
{
  return scm_is_true (scm_assq (name, properties)) ? records : 0;
}

SCM
cnd_symbolic_components (SCM types, SCM properties, cnd_record_set records,
                         SCM last)
{
  records = cnd_record_set_leaves (
      records | cnd_implied_records (cnd_symbol_set_of_list (types))
      | if_present (cnd_name.who, properties, CND_RECORD (WHO))
      | if_present (cnd_name.message, properties, CND_RECORD (MESSAGE))
      | if_present (cnd_name.irritants, properties, CND_RECORD (IRRITANTS)));

  SCM implied = last;
  for (unsigned i = CND_STANDARD_COUNT; i-- > 0;)
    if ((records >> i) & 1)
      implied
          = scm_cons (implied_instance (cnd_standard[i], properties), implied);

  SCM implied_types = SCM_EOL;
  for (SCM rest = implied; scm_is_pair (rest); rest = SCM_CDR (rest))
    implied_types = scm_cons (cnd_vtable_of (SCM_CAR (rest)), implied_types);

  SCM symbolic = cnd_instance_2 (cnd_symbolic_type, types, properties);
  cnd_set_field (symbolic, CND_SYMBOLIC_IMPLIED, cnd_reverse (implied_types));
  return scm_cons (symbolic, implied);
}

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
finish (const char *who, SCM types, SCM reversed_properties)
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
  return finish (who, types, copy);
}

SCM
cnd_make_symbolic (const char *who, SCM types, cnd_arguments *properties)
{
  SCM alist = SCM_EOL;
  SCM name;
  while (cnd_next_argument (properties, &name))
    alist = add_property (who, name, cnd_value_for (who, name, properties),
                          alist);
  return finish (who, types, alist);
}
