/* Condition types: telling them from other objects, and finding their fields.
 */

#ifndef CND_TYPES_RECORD_TYPES_H
#define CND_TYPES_RECORD_TYPES_H

#include "guile/records.h"

#include <stdint.h>

#define CND_NO_FIELD SIZE_MAX

/* The type of the component that holds symbol types and free properties.  */
extern SCM cnd_symbolic_type;

/* An attachment is a component with one value, and no type or property that
   users see.  */
enum cnd_attachment
{
  CND_CONTEXT,    /* a line from with-condition-context */
  CND_PAYLOAD,    /* a pointer from C */
  CND_BACKTRACE,  /* see (conditions internal stack trace) */
  CND_FILE_NAMES, /* see guile-errors/file-names.h */
  CND_RECEIVED,   /* it came from a datum; see (conditions internal data) */
  CND_FOREIGN_RECORD, /* the same, and its type is not known here */
  CND_ATTACHMENT_COUNT
};

extern SCM cnd_attachment_type[CND_ATTACHMENT_COUNT];

static inline bool
cnd_is_attachment (SCM component)
{
  for (size_t i = 0; i < CND_ATTACHMENT_COUNT; i++)
    if (cnd_is_exactly (component, cnd_attachment_type[i]))
      return true;
  return false;
}

static inline bool
cnd_is_type (SCM obj)
{
  return cnd_is_record_type (obj)
         && (cnd_descends_from (obj, cnd_exception_type, 0)
             || scm_is_eq (obj, cnd_exception_type));
}

static inline bool
cnd_is_simple_condition (SCM obj)
{
  return cnd_is_type (cnd_vtable_of (obj));
}

static inline bool
cnd_is_condition (SCM obj)
{
  return cnd_is_exactly (obj, cnd_compound_type)
         || cnd_is_simple_condition (obj);
}

/* The index of the field NAME in the record type TYPE, or CND_NO_FIELD.
   Where a subtype reuses a name, its own field wins.  */
static inline size_t
cnd_field_index (SCM type, SCM name)
{
  const size_t size = cnd_type_size (type);
  size_t found = CND_NO_FIELD;
  SCM fields = cnd_type_fields (type);
  for (size_t i = 0; i < size && scm_is_pair (fields);
       i++, fields = SCM_CDR (fields))
    if (scm_is_eq (SCM_CAR (fields), name))
      found = i;
  return found;
}

/* The index of the standard field of TYPE that answers to NAME, such as
   condition-message or who, or CND_NO_FIELD.  */
size_t cnd_alias_index (SCM type, SCM name);

/* A fresh list of the field names of TYPE.  */
SCM cnd_field_names (SCM type);

/* The ancestor of TYPE, or TYPE itself, that declares field INDEX.  */
SCM cnd_field_owner (SCM type, size_t index);

/* A new type with immutable FIELDS.  Nothing is checked.  */
SCM cnd_new_type (SCM name, SCM parent, SCM fields, bool extensible);

void cnd_init_types (void);

#endif
