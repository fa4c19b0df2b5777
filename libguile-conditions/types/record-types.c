/* See record-types.h.  */

#include "types/record-types.h"

#include "raising/raise.h"
#include "support/lists.h"

SCM cnd_symbolic_type;
SCM cnd_context_type;
SCM cnd_payload_type;

static SCM make_record_type;

size_t
cnd_alias_index (SCM type, SCM name)
{
  for (size_t i = 0; i < CND_STANDARD_FIELD_COUNT; i++)
    {
      const cnd_standard_field *field = &cnd_standard_fields[i];
      if (cnd_field_answers_to (field, name)
          && cnd_is_subtype (type, field->type)
          && field->index < cnd_type_size (type))
        return field->index;
    }
  return CND_NO_FIELD;
}

SCM
cnd_field_names (SCM type)
{
  SCM names = SCM_EOL;
  SCM fields = cnd_type_fields (type);
  for (size_t i = 0; i < cnd_type_size (type) && scm_is_pair (fields);
       i++, fields = SCM_CDR (fields))
    names = scm_cons (SCM_CAR (fields), names);
  return cnd_reverse (names);
}

SCM
cnd_field_owner (SCM type, size_t index)
{
  for (size_t depth = 0; depth < cnd_type_depth (type); depth++)
    {
      SCM ancestor = cnd_type_ancestor (type, depth);
      if (cnd_is_record_type (ancestor) && index < cnd_type_size (ancestor))
        return ancestor;
    }
  return type;
}

static SCM
make_type (SCM name, SCM parent, SCM fields, bool extensible)
{
  SCM immutable = scm_from_utf8_symbol ("immutable");
  SCM declarations = SCM_EOL;
  for (; scm_is_pair (fields); fields = SCM_CDR (fields))
    declarations
        = scm_cons (scm_list_2 (immutable, SCM_CAR (fields)), declarations);

  return scm_call_8 (
      make_record_type, name, cnd_reverse (declarations),
      scm_from_utf8_keyword ("parent"), parent,
      scm_from_utf8_keyword ("extensible?"), scm_from_bool (extensible),
      scm_from_utf8_keyword ("allow-duplicate-field-names?"), SCM_BOOL_T);
}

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
  return make_type (name, parent, fields, true);
}

static SCM
make_private_type (const char *name, const char *fields)
{
  return make_type (scm_from_utf8_symbol (name), cnd_exception_type,
                    scm_c_read_string (fields), false);
}

void
cnd_init_types (void)
{
  make_record_type = scm_c_public_ref ("guile", "make-record-type");
  cnd_symbolic_type
      = make_private_type ("&properties", "(types properties implied)");
  /* These stand in front of users' fields, and must not hide one.  */
  cnd_context_type = make_private_type ("&context", "(%line)");
  cnd_payload_type = make_private_type ("&payload", "(%pointer)");
}
