/* See objects.h.  */

#include "guile/objects.h"

#include <libguile/bdw-gc.h>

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

const char *
cnd_smob_name (SCM obj)
{
  return SCM_HAS_TYP7 (obj, scm_tc7_smob) ? SCM_SMOBNAME (SCM_SMOBNUM (obj))
                                          : NULL;
}

SCM
cnd_find_box_type (void)
{
  return scm_c_private_ref ("srfi srfi-111", "<box>");
}

bool
cnd_is_in_heap (SCM bits)
{
  return SCM_HEAP_OBJECT_P (bits)
         && GC_is_heap_ptr (SCM_UNPACK_POINTER (bits));
}
