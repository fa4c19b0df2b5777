/* See make-type.h.  */

#include "conditions/make-type.h"

#include "raising/checks.h"
#include "support/lists.h"

static void
check_fields (const char *who, SCM name, SCM parent, SCM fields,
              bool may_shadow)
{
  const size_t own = cnd_check_list (who, fields, "a list of field names");
  const size_t count = cnd_type_size (parent) + own;
  if (count > CND_MAX_FIELDS)
    cnd_fail (who, CND_IS (RESTRICTION), name,
              "~S would have ~A fields; the limit is ~A",
              scm_list_3 (name, scm_from_size_t (count),
                          scm_from_int (CND_MAX_FIELDS)));

  for (; scm_is_pair (fields); fields = SCM_CDR (fields))
    {
      SCM field = SCM_CAR (fields);
      cnd_check_field_name (who, field);
      if (cnd_is_member (field, SCM_CDR (fields)))
        cnd_fail (who, CND_BAD_VALUE, field, "~S declares field '~S' twice",
                  scm_list_2 (name, field));
      if (!may_shadow && cnd_field_index (parent, field) != CND_NO_FIELD)
        cnd_fail (who, CND_BAD_VALUE, field,
                  "~S cannot declare field '~S', which it inherits from ~S",
                  scm_list_3 (name, field, cnd_r6rs_name (parent)));
    }
}

SCM
cnd_make_type (const char *who, SCM name, SCM parent, SCM fields,
               bool may_shadow)
{
  if (!scm_is_symbol (name))
    cnd_wrong_type (who, name, "a symbol to name the type");
  cnd_check_type (who, parent);
  if (!cnd_type_is_extensible (parent))
    cnd_fail (who, CND_BAD_VALUE, parent,
              "~S is sealed, so ~S cannot extend it",
              scm_list_2 (cnd_r6rs_name (parent), name));
  check_fields (who, name, parent, fields, may_shadow);
  return cnd_new_type (name, parent, fields, true);
}
