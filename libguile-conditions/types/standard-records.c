/* See standard-records.h.  */

#include "types/standard-records.h"

#include "guile/records.h"
#include "support/lists.h"

SCM cnd_standard[CND_STANDARD_COUNT];
cnd_standard_field cnd_standard_fields[CND_STANDARD_FIELD_COUNT];

static SCM standard_names[CND_STANDARD_COUNT];

static const struct
{
  enum cnd_standard_type type;
  unsigned index;
  const char *accessor;
  const char *property;
} fields[CND_STANDARD_FIELD_COUNT] = {
  { CND_MESSAGE, 0, "condition-message", "message" },
  { CND_IRRITANTS, 0, "condition-irritants", "irritants" },
  { CND_WHO, 0, "condition-who", "who" },
  { CND_IO_FILENAME, 0, "i/o-error-filename", "what" },
  { CND_IO_POSITION, 0, "i/o-error-position", "position" },
  { CND_IO_PORT, 0, "i/o-error-port", "port" },
  { CND_IO_ENCODING, 1, "i/o-encoding-error-char", "char" },
  { CND_SYNTAX, 0, "syntax-violation-form", "what" },
  { CND_SYNTAX, 1, "syntax-violation-subform", "subform" },
};

cnd_record_set
cnd_record_set_of (SCM type)
{
  for (unsigned i = 0; i < CND_STANDARD_COUNT; i++)
    if (scm_is_eq (type, cnd_standard[i]))
      return (cnd_record_set)1 << i;
  return 0;
}

SCM
cnd_record_set_find (cnd_record_set set, SCM type)
{
  for (unsigned i = 0; set != 0; i++, set >>= 1)
    if ((set & 1) && cnd_is_subtype (cnd_standard[i], type))
      return cnd_standard[i];
  return SCM_BOOL_F;
}

cnd_record_set
cnd_record_set_leaves (cnd_record_set set)
{
  for (unsigned i = 0; i < CND_STANDARD_COUNT; i++)
    {
      const cnd_record_set others = set & ~((cnd_record_set)1 << i);
      if (others != set
          && scm_is_true (cnd_record_set_find (others, cnd_standard[i])))
        set = others;
    }
  return set;
}

SCM
cnd_standard_type_named (SCM name)
{
  for (unsigned i = 0; i < CND_STANDARD_COUNT; i++)
    if (scm_is_eq (name, standard_names[i]))
      return cnd_standard[i];
  return SCM_BOOL_F;
}

SCM
cnd_r6rs_name (SCM type)
{
  for (unsigned i = 0; i < CND_STANDARD_COUNT; i++)
    if (scm_is_eq (type, cnd_standard[i]))
      return standard_names[i];
  return cnd_type_name (type);
}

static SCM
find_in_guile (enum cnd_standard_type type, const char *name)
{
  /* (rnrs conditions) exports &who, but leaves it unbound.  */
  if (type == CND_WHO)
    return scm_c_public_ref ("ice-9 exceptions", "&origin");
  const bool is_io = type >= CND_IO && type <= CND_IO_ENCODING;
  return scm_c_public_ref (is_io ? "rnrs io ports" : "rnrs conditions", name);
}

void
cnd_init_standard_types (void)
{
  static const char *const names[] = {
#define X(id, name) name,
    CND_STANDARD_TYPES (X)
#undef X
  };
  for (unsigned i = 0; i < CND_STANDARD_COUNT; i++)
    {
      standard_names[i] = scm_from_utf8_symbol (names[i]);
      cnd_standard[i] = find_in_guile (i, names[i]);
    }
  for (unsigned i = 0; i < CND_STANDARD_FIELD_COUNT; i++)
    {
      SCM type = cnd_standard[fields[i].type];
      cnd_standard_fields[i] = (cnd_standard_field){
        .type = type,
        .index = fields[i].index,
        .name = cnd_element (cnd_type_fields (type), fields[i].index),
        .accessor = scm_from_utf8_symbol (fields[i].accessor),
        .property = scm_from_utf8_symbol (fields[i].property),
      };
    }
}
