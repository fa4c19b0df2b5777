/* See field-index.h.

   A table maps a name to a list with an entry for each instance that has it.
   An entry is the instance, then the indices that are left, lowest first.  */

#include "instances/field-index.h"

#include "support/lists.h"
#include "types/record-types.h"

static void
add_instance (SCM table, SCM instance)
{
  SCM names = cnd_reverse (cnd_field_names (cnd_type_of (instance)));
  for (long i = scm_ilength (names); i-- > 0; names = SCM_CDR (names))
    {
      SCM handle = scm_hashq_create_handle_x (table, SCM_CAR (names), SCM_EOL);
      SCM entries = SCM_CDR (handle);
      if (scm_is_null (entries) || !scm_is_eq (SCM_CAAR (entries), instance))
        SCM_SETCDR (handle, scm_acons (instance, SCM_EOL, entries));
      SCM entry = SCM_CADR (handle);
      SCM_SETCDR (entry, scm_cons (scm_from_long (i), SCM_CDR (entry)));
    }
}

SCM
cnd_index_fields (SCM instances)
{
  size_t size = 0;
  for (SCM rest = instances; scm_is_pair (rest); rest = SCM_CDR (rest))
    size += cnd_type_size (cnd_type_of (SCM_CAR (rest)));
  if (size <= CND_FEW_FIELDS)
    return SCM_BOOL_F;

  SCM table = scm_c_make_hash_table (size);
  for (; scm_is_pair (instances); instances = SCM_CDR (instances))
    add_instance (table, SCM_CAR (instances));
  return table;
}

bool
cnd_set_indexed_field (SCM index, SCM name, SCM value)
{
  SCM entries = scm_hashq_ref (index, name, SCM_EOL);
  for (SCM rest = entries; scm_is_pair (rest); rest = SCM_CDR (rest))
    if (scm_is_null (SCM_CDAR (rest))
        || !SCM_UNBNDP (
            cnd_slot (SCM_CAAR (rest), scm_to_size_t (SCM_CADAR (rest)))))
      return false;
  for (SCM rest = entries; scm_is_pair (rest); rest = SCM_CDR (rest))
    {
      SCM entry = SCM_CAR (rest);
      cnd_set_field (SCM_CAR (entry), scm_to_size_t (SCM_CADR (entry)), value);
      SCM_SETCDR (entry, SCM_CDDR (entry));
    }
  return scm_is_pair (entries);
}
