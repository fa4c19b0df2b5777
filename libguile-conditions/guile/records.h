/* How Guile lays out its records and their types.  The layout is private
   to Guile, so it is checked when the library loads.  */

#ifndef CND_GUILE_RECORDS_H
#define CND_GUILE_RECORDS_H

#include <libguile.h>
#include <stdbool.h>
#include <stddef.h>

extern SCM cnd_record_type_vtable;
extern SCM cnd_exception_type;
extern SCM cnd_compound_type;
extern SCM cnd_throw_type; /* &exception-with-kind-and-args */
extern SCM cnd_exit_type;

void cnd_init_records (void);

/* Record types.  */

enum cnd_record_type_slot
{
  CND_SLOT_NAME = scm_vtable_offset_user,
  CND_SLOT_FIELDS,
  CND_SLOT_CONSTRUCTOR,
  CND_SLOT_PROPERTIES,
  CND_SLOT_PARENTS,
  CND_SLOT_MUTABLE_FIELDS
};

static inline bool
cnd_is_struct (SCM obj)
{
  return SCM_STRUCTP (obj);
}

/* The vtable of OBJ, or #f if it is no struct.  */
static inline SCM
cnd_vtable_of (SCM obj)
{
  return SCM_STRUCTP (obj) ? SCM_STRUCT_VTABLE (obj) : SCM_BOOL_F;
}

/* Whether TYPE, a vtable, is that of OBJ.  */
static inline bool
cnd_is_exactly (SCM obj, SCM type)
{
  return !SCM_IMP (obj)
         && SCM_CELL_WORD_0 (obj) == SCM_UNPACK (type) + scm_tc3_struct;
}

static inline bool
cnd_is_record_type (SCM obj)
{
  return cnd_is_exactly (obj, cnd_record_type_vtable);
}

static inline bool
cnd_is_record (SCM obj)
{
  return SCM_STRUCTP (obj) && cnd_is_record_type (SCM_STRUCT_VTABLE (obj));
}

static inline SCM
cnd_type_name (SCM type)
{
  return SCM_STRUCT_SLOT_REF (type, CND_SLOT_NAME);
}

/* The field names of TYPE, inherited ones first.  Scheme code can alter
   this list, so bound any walk over it by cnd_type_size.  */
static inline SCM
cnd_type_fields (SCM type)
{
  return SCM_STRUCT_SLOT_REF (type, CND_SLOT_FIELDS);
}

static inline size_t
cnd_type_size (SCM type)
{
  return SCM_VTABLE_SIZE (type);
}

/* How many ancestors TYPE has.  */
static inline size_t
cnd_type_depth (SCM type)
{
  SCM parents = SCM_STRUCT_SLOT_REF (type, CND_SLOT_PARENTS);
  return SCM_I_IS_VECTOR (parents) ? SCM_I_VECTOR_LENGTH (parents) : 0;
}

/* The ancestor of TYPE at DEPTH, which is below cnd_type_depth.  */
static inline SCM
cnd_type_ancestor (SCM type, size_t depth)
{
  SCM parents = SCM_STRUCT_SLOT_REF (type, CND_SLOT_PARENTS);
  return SCM_I_VECTOR_ELTS (parents)[depth];
}

/* Whether the record type CANDIDATE descends from TYPE, which is DEPTH deep.
 */
static inline bool
cnd_descends_from (SCM candidate, SCM type, size_t depth)
{
  return depth < cnd_type_depth (candidate)
         && scm_is_eq (cnd_type_ancestor (candidate, depth), type);
}

/* Whether CANDIDATE, any object, is the record type TYPE or descends
   from it.  Takes constant time.  */
static inline bool
cnd_is_subtype (SCM candidate, SCM type)
{
  return scm_is_eq (candidate, type)
         || (cnd_is_record_type (candidate)
             && cnd_descends_from (candidate, type, cnd_type_depth (type)));
}

static inline bool
cnd_is_instance (SCM obj, SCM type)
{
  return cnd_is_subtype (cnd_vtable_of (obj), type);
}

bool cnd_type_has_opaque_property (SCM type);

static inline bool
cnd_type_is_opaque (SCM type)
{
  return !SCM_IMP (SCM_STRUCT_SLOT_REF (type, CND_SLOT_PROPERTIES))
         && cnd_type_has_opaque_property (type);
}

bool cnd_type_is_extensible (SCM type);
bool cnd_type_has_default_printer (SCM type);
bool cnd_field_is_mutable (SCM type, size_t index);
void cnd_restrict_mutable_fields (SCM type, SCM mask);

/* Records.  */

static inline SCM
cnd_type_of (SCM record)
{
  return SCM_STRUCT_VTABLE (record);
}

/* Field INDEX of a RECORD that was allocated here, and has such a field.  */
static inline SCM
cnd_slot (SCM record, size_t index)
{
  return SCM_STRUCT_SLOT_REF (record, index);
}

/* Field INDEX of RECORD, or #f if a hand-made vtable has no such field
   or keeps raw bits in it.  */
static inline SCM
cnd_field (SCM record, size_t index)
{
  if (index >= SCM_STRUCT_SIZE (record)
      || SCM_STRUCT_FIELD_IS_UNBOXED (record, index))
    return SCM_BOOL_F;
  return SCM_STRUCT_SLOT_REF (record, index);
}

static inline SCM
cnd_compound_components (SCM compound)
{
  return SCM_STRUCT_SLOT_REF (compound, 0);
}

/* INDEX must be below the size of RECORD's type.  */
static inline void
cnd_set_field (SCM record, size_t index, SCM value)
{
  SCM_STRUCT_SLOT_SET (record, index, value);
}

/* A new instance of TYPE, with SCM_UNDEFINED in each field.  */
SCM cnd_allocate (SCM type);

/* The same with a mark, a small number other than 0, that no Scheme code can
   see or forge.  */
SCM cnd_allocate_marked (SCM type, unsigned mark);

/* The mark of RECORD, or 0.  */
unsigned cnd_mark_of (SCM record);

#endif
