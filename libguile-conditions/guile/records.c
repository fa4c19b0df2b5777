/* See records.h.  */

#include "guile/records.h"

#include "support/lists.h"

#include <libguile/bdw-gc.h>
#include <libguile/programs.h>

SCM cnd_record_type_vtable;
SCM cnd_exception_type;
SCM cnd_compound_type;
SCM cnd_throw_type;
SCM cnd_remaining_handlers;

static SCM extensible_property;
static SCM opaque_property;
static SCM srfi_9_printer;

static SCM
core (const char *name)
{
  return scm_c_public_ref ("guile", name);
}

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
cnd_allocate_marked (SCM type)
{
  return allocate (type, cnd_type_size (type) + 1);
}

bool
cnd_is_marked (SCM record)
{
  const size_t mark = SCM_STRUCT_SIZE (record);
  return GC_size (SCM_UNPACK_POINTER (record)) / sizeof (scm_t_bits) > mark + 1
         && SCM_UNBNDP (SCM_STRUCT_SLOT_REF (record, mark));
}

static bool
is_literal_bitvector (SCM bitvector)
{
  scm_t_array_handle handle;
  scm_array_get_handle (bitvector, &handle);
  const bool literal = handle.writable_elements != handle.elements;
  scm_array_handle_release (&handle);
  return literal;
}

bool
cnd_is_literal (SCM obj)
{
  if (scm_is_pair (obj))
    return !GC_is_heap_ptr (SCM_UNPACK_POINTER (obj));
  if (SCM_I_IS_VECTOR (obj))
    return !SCM_I_IS_MUTABLE_VECTOR (obj);
  if (scm_is_string (obj))
    return SCM_CELL_TYPE (obj) == scm_tc7_ro_string;
  if (SCM_BYTEVECTOR_P (obj))
    return !SCM_MUTABLE_BYTEVECTOR_P (obj);
  return scm_is_bitvector (obj) && is_literal_bitvector (obj);
}

bool
cnd_is_goops_instance (SCM obj)
{
  return SCM_INSTANCEP (obj)
         && !SCM_STRUCT_VTABLE_FLAG_IS_SET (obj, SCM_VTABLE_FLAG_VTABLE);
}

bool
cnd_has_unboxed_fields (SCM instance)
{
  for (size_t i = 0; i < SCM_STRUCT_SIZE (instance); i++)
    if (SCM_STRUCT_FIELD_IS_UNBOXED (instance, i))
      return true;
  return false;
}

/* Guile 3.0.8 puts a null pointer where it means the lower bound 0, as
   in (vector-ref v -1), and crashes if that is printed.  */
void
cnd_repair_range_error (SCM args)
{
  if (scm_is_pair (args) && SCM_UNPACK (SCM_CAR (args)) == 0)
    SCM_SETCAR (args, SCM_INUM0);
}

/* Checking the layout.  */

static bool
slot_agrees (SCM type, enum cnd_record_type_slot slot, const char *accessor)
{
  return scm_is_eq (SCM_STRUCT_SLOT_REF (type, slot),
                    scm_call_1 (core (accessor), type));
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
  SCM sample = core ("&non-continuable");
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

/* Finding the list of remaining handlers.  Guile does not name its
   fluid, but raise-exception closes over just two.  One holds the
   innermost handler, bare before 3.0.10, and this is the other.  */

static SCM
fluid_values (void)
{
  SCM raise = core ("raise-exception");
  SCM values = SCM_EOL;
  for (size_t i = 0;
       SCM_PROGRAM_P (raise) && i < SCM_PROGRAM_NUM_FREE_VARIABLES (raise);
       i++)
    {
      SCM candidate = SCM_PROGRAM_FREE_VARIABLE_REF (raise, i);
      if (scm_is_fluid (candidate))
        values = scm_acons (candidate, scm_fluid_ref (candidate), values);
    }
  return values;
}

static SCM
find_remaining_handlers (void)
{
  SCM handler = core ("identity");
  SCM values = scm_call_2 (core ("with-exception-handler"), handler,
                           scm_c_make_gsubr ("probe", 0, 0, 0, fluid_values));
  if (scm_ilength (values) == 2)
    {
      if (scm_is_eq (scm_cdar (values), handler))
        return scm_caadr (values);
      if (scm_is_eq (scm_cdadr (values), handler))
        return scm_caar (values);
    }
  return scm_make_fluid ();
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
cnd_init_guile_internals (void)
{
  extensible_property = scm_from_utf8_symbol ("extensible?");
  opaque_property = scm_from_utf8_symbol ("opaque?");
  cnd_record_type_vtable = core ("record-type-vtable");
  cnd_exception_type = core ("&exception");
  cnd_compound_type = core ("&compound-exception");
  cnd_throw_type = core ("&exception-with-kind-and-args");
  if (!layout_is_known ())
    scm_misc_error ("guile-conditions",
                    "Guile ~A lays out its records in a way that this "
                    "release of guile-conditions does not know",
                    scm_list_1 (scm_version ()));
  cnd_remaining_handlers = find_remaining_handlers ();
  srfi_9_printer = find_srfi_9_printer ();
}
