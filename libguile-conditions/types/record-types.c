/* See record-types.h.  */

#include "types/record-types.h"

#include "support/lists.h"
#include "types/standard-records.h"

SCM cnd_symbolic_type;
SCM cnd_attachment_type[CND_ATTACHMENT_COUNT];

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

SCM
cnd_new_type (SCM name, SCM parent, SCM fields, bool extensible)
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

static SCM
make_private_type (const char *name, const char *fields)
{
  return cnd_new_type (scm_from_utf8_symbol (name), cnd_exception_type,
                       scm_c_read_string (fields), false);
}

void
cnd_init_types (void)
{
  make_record_type = scm_c_public_ref ("guile", "make-record-type");
  cnd_symbolic_type
      = make_private_type ("&properties", "(types properties implied)");
  /* These stand in front of users' fields, and must not hide one.  */
  static const char *const attachments[CND_ATTACHMENT_COUNT][2] = {
    [CND_CONTEXT] = { "&context", "(%line)" },
    [CND_PAYLOAD] = { "&payload", "(%pointer)" },
    [CND_BACKTRACE] = { "&backtrace", "(%trace)" },
    [CND_FILE_NAMES] = { "&file-names", "(%names)" },
    [CND_RECEIVED] = { "&received", "(%scene)" },
    [CND_FOREIGN_RECORD] = { "&foreign-record", "(%record)" },
  };
  for (size_t i = 0; i < CND_ATTACHMENT_COUNT; i++)
    cnd_attachment_type[i]
        = make_private_type (attachments[i][0], attachments[i][1]);
}
