/* See records.h.  */

#include "guile/records.h"

#include "support/lists.h"
#include "support/names.h"

#include <libguile/bdw-gc.h>

SCM cnd_record_type_vtable;
SCM cnd_exception_type;
SCM cnd_compound_type;
SCM cnd_throw_type;
SCM cnd_exit_type;

static SCM extensible_property;
static SCM opaque_property;
static SCM srfi_9_printer;

static bool
has_property (SCM type, SCM name)
{
  return scm_is_true (cnd_lookup (
      name, SCM_STRUCT_SLOT_REF (type, CND_SLOT_PROPERTIES), SCM_BOOL_F));
}

bool
cnd_type_is_extensible (SCM type)
{
  return has_property (type, extensible_property);
}

bool
cnd_type_has_opaque_property (SCM type)
{
  return has_property (type, opaque_property);
}

bool
cnd_type_has_default_printer (SCM type)
{
  SCM printer = SCM_VTABLE_INSTANCE_PRINTER (type);
  return scm_is_eq (printer, SCM_VTABLE_INSTANCE_PRINTER (cnd_exception_type))
         || scm_is_eq (printer, srfi_9_printer);
}

bool
cnd_field_is_mutable (SCM type, size_t index)
{
  SCM mask = SCM_STRUCT_SLOT_REF (type, CND_SLOT_MUTABLE_FIELDS);
  return scm_is_exact_integer (mask)
         && scm_is_true (scm_logbit_p (scm_from_size_t (index), mask));
}

void
cnd_restrict_mutable_fields (SCM type, SCM mask)
{
  SCM old = SCM_STRUCT_SLOT_REF (type, CND_SLOT_MUTABLE_FIELDS);
  SCM_STRUCT_SLOT_SET (type, CND_SLOT_MUTABLE_FIELDS, scm_logand (old, mask));
}

static inline SCM
allocate (SCM type, size_t slots)
{
  scm_t_bits *words = GC_MALLOC ((slots + 1) * sizeof (scm_t_bits));
  words[0] = SCM_UNPACK (type) | scm_tc3_struct;
  for (size_t i = 1; i <= slots; i++)
    words[i] = SCM_UNPACK (SCM_UNDEFINED);
  return SCM_PACK_POINTER (words);
}

SCM
cnd_allocate (SCM type)
{
  return allocate (type, cnd_type_size (type));
}

/* The mark is a word after the last field.  The collector clears what it
   hands out, so in Guile's own records that word is absent or zero.  */
SCM
cnd_allocate_marked (SCM type, unsigned mark)
{
  SCM record = allocate (type, cnd_type_size (type) + 1);
  SCM_STRUCT_DATA_SET (record, cnd_type_size (type), mark);
  return record;
}

unsigned
cnd_mark_of (SCM record)
{
  const size_t slot = SCM_STRUCT_SIZE (record);
  return GC_size (SCM_UNPACK_POINTER (record)) / sizeof (scm_t_bits) > slot + 1
             ? (unsigned)SCM_STRUCT_DATA_REF (record, slot)
             : 0;
}

/* Checking the layout.  */

static bool
slot_agrees (SCM type, enum cnd_record_type_slot slot, const char *accessor)
{
  return scm_is_eq (SCM_STRUCT_SLOT_REF (type, slot),
                    scm_call_1 (cnd_core (accessor), type));
}

static bool
fields_are (SCM type, const char *names)
{
  return scm_is_true (
      scm_equal_p (cnd_type_fields (type), scm_c_read_string (names)));
}

static bool
layout_is_known (void)
{
  SCM sample = cnd_core ("&non-continuable");
  return cnd_is_record_type (sample)
         && SCM_STRUCT_SIZE (sample) > CND_SLOT_MUTABLE_FIELDS
         && slot_agrees (sample, CND_SLOT_NAME, "record-type-name")
         && slot_agrees (cnd_throw_type, CND_SLOT_FIELDS, "record-type-fields")
         && slot_agrees (sample, CND_SLOT_PROPERTIES, "record-type-properties")
         && slot_agrees (sample, CND_SLOT_PARENTS, "record-type-parents")
         && slot_agrees (sample, CND_SLOT_MUTABLE_FIELDS,
                         "record-type-mutable-fields")
         && cnd_is_subtype (sample, cnd_exception_type)
         && cnd_type_depth (cnd_exception_type) == 0
         && cnd_type_is_extensible (sample)
         && fields_are (cnd_compound_type, "(components)")
         && fields_are (cnd_throw_type, "(kind args)");
}

static SCM
find_srfi_9_printer (void)
{
  SCM variable
      = scm_module_variable (scm_c_resolve_module ("srfi srfi-9"),
                             scm_from_utf8_symbol ("default-record-printer"));
  return scm_is_true (variable) ? scm_variable_ref (variable) : SCM_UNDEFINED;
}

void
cnd_init_records (void)
{
  extensible_property = scm_from_utf8_symbol ("extensible?");
  opaque_property = scm_from_utf8_symbol ("opaque?");
  cnd_record_type_vtable = cnd_core ("record-type-vtable");
  cnd_exception_type = cnd_core ("&exception");
  cnd_compound_type = cnd_core ("&compound-exception");
  cnd_throw_type = cnd_core ("&exception-with-kind-and-args");
  cnd_exit_type = cnd_core ("&quit-exception");
  if (!layout_is_known ())
    scm_misc_error ("guile-conditions",
                    "Guile ~A lays out its records in a way that this "
                    "release of guile-conditions does not know",
                    scm_list_1 (scm_version ()));
  srfi_9_printer = find_srfi_9_printer ();
}
