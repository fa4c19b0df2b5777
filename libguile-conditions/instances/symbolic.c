/* See symbolic.h.  */

#include "instances/symbolic.h"

#include "instances/simple.h"
#include "support/lists.h"
#include "support/names.h"
#include "types/record-types.h"
#include "types/standard-symbols.h"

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
  /* A caller that gives RECORDS knows whether what exists is a file.  */
  const cnd_symbol_set settled = records != 0 ? CND_IS (ALREADY_EXISTS) : 0;
  records = cnd_record_set_leaves (
      records | cnd_implied_records (cnd_symbol_set_of_list (types) & ~settled)
      | if_present (cnd_name.who, properties, CND_RECORD (WHO))
      | if_present (cnd_name.message, properties, CND_RECORD (MESSAGE))
      | if_present (cnd_name.irritants, properties, CND_RECORD (IRRITANTS)));

  SCM implied = last;
  for (unsigned i = CND_STANDARD_COUNT; i-- > 0;)
    if ((records >> i) & 1)
      implied
          = scm_cons (implied_instance (cnd_standard[i], properties), implied);

  return cnd_symbolic_with (types, properties, implied);
}

SCM
cnd_symbolic_with (SCM types, SCM properties, SCM implied)
{
  SCM implied_types = SCM_EOL;
  for (SCM rest = implied; scm_is_pair (rest); rest = SCM_CDR (rest))
    implied_types = scm_cons (cnd_vtable_of (SCM_CAR (rest)), implied_types);

  SCM symbolic = cnd_instance_2 (cnd_symbolic_type, types, properties);
  cnd_set_field (symbolic, CND_SYMBOLIC_IMPLIED, cnd_reverse (implied_types));
  return scm_cons (symbolic, implied);
}
