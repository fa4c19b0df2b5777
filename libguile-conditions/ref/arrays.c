/* See arrays.h.  */

#include "ref/arrays.h"

#include "guile/objects.h"
#include "ref/errors.h"

#include <stdint.h>

/* Each of these returns an error code, or else #f.  */

static SCM
step (const scm_t_array_dim *dimension, SCM index, ssize_t *position)
{
  if (!scm_is_exact_integer (index))
    return cnd_ref_error[CND_BAD_INDEX];
  if (!scm_is_signed_integer (index, dimension->lbnd, dimension->ubnd))
    return cnd_ref_error[CND_INDEX_RANGE];
  *position += (scm_to_ssize_t (index) - dimension->lbnd) * dimension->inc;
  return SCM_BOOL_F;
}

static SCM
locate (scm_t_array_handle *handle, SCM key, ssize_t *position)
{
  const scm_t_array_dim *dimensions = scm_array_handle_dims (handle);
  const size_t rank = scm_array_handle_rank (handle);
  if (rank > 0 && !scm_is_pair (key))
    return step (dimensions, key, position);
  if (scm_ilength (key) != (long)rank)
    return cnd_ref_error[CND_BAD_INDEX];

  SCM error = SCM_BOOL_F;
  for (size_t i = 0; i < rank && scm_is_false (error);
       i++, key = SCM_CDR (key))
    error = step (&dimensions[i], SCM_CAR (key), position);
  return error;
}

static SCM
check_integer (SCM value, intmax_t least, uintmax_t most)
{
  if (!scm_is_exact_integer (value))
    return cnd_ref_error[CND_BAD_ELEMENT];
  return scm_is_signed_integer (value, least, 0)
                 || scm_is_unsigned_integer (value, 0, most)
             ? SCM_BOOL_F
             : cnd_ref_error[CND_ELEMENT_RANGE];
}

static SCM
check_kind (bool fits)
{
  return fits ? SCM_BOOL_F : cnd_ref_error[CND_BAD_ELEMENT];
}

static SCM
check_element (scm_t_array_element_type type, SCM value)
{
  switch (type)
    {
    case SCM_ARRAY_ELEMENT_TYPE_SCM:
      break;
    case SCM_ARRAY_ELEMENT_TYPE_CHAR:
      return check_kind (SCM_CHARP (value));
    case SCM_ARRAY_ELEMENT_TYPE_BIT:
      return check_kind (scm_is_bool (value));
    case SCM_ARRAY_ELEMENT_TYPE_VU8:
    case SCM_ARRAY_ELEMENT_TYPE_U8:
      return check_integer (value, 0, UINT8_MAX);
    case SCM_ARRAY_ELEMENT_TYPE_S8:
      return check_integer (value, INT8_MIN, INT8_MAX);
    case SCM_ARRAY_ELEMENT_TYPE_U16:
      return check_integer (value, 0, UINT16_MAX);
    case SCM_ARRAY_ELEMENT_TYPE_S16:
      return check_integer (value, INT16_MIN, INT16_MAX);
    case SCM_ARRAY_ELEMENT_TYPE_U32:
      return check_integer (value, 0, UINT32_MAX);
    case SCM_ARRAY_ELEMENT_TYPE_S32:
      return check_integer (value, INT32_MIN, INT32_MAX);
    case SCM_ARRAY_ELEMENT_TYPE_U64:
      return check_integer (value, 0, UINT64_MAX);
    case SCM_ARRAY_ELEMENT_TYPE_S64:
      return check_integer (value, INT64_MIN, INT64_MAX);
    case SCM_ARRAY_ELEMENT_TYPE_F32:
    case SCM_ARRAY_ELEMENT_TYPE_F64:
      return check_kind (scm_is_real (value));
    case SCM_ARRAY_ELEMENT_TYPE_C32:
    case SCM_ARRAY_ELEMENT_TYPE_C64:
      return check_kind (scm_is_number (value));
    }
  return SCM_BOOL_F;
}

static bool
names_a_slice (scm_t_array_handle *handle, SCM key)
{
  return scm_array_handle_rank (handle) > 1 && !scm_is_pair (key);
}

SCM
cnd_array_ref (SCM array, SCM key)
{
  scm_t_array_handle handle;
  ssize_t position = 0;
  scm_array_get_handle (array, &handle);
  SCM result = locate (&handle, key, &position);
  if (scm_is_false (result))
    result = names_a_slice (&handle, key)
                 ? scm_array_slice (array, scm_list_1 (key))
                 : scm_array_handle_ref (&handle, position);
  scm_array_handle_release (&handle);
  return result;
}

SCM
cnd_array_set (SCM array, SCM key, SCM value)
{
  scm_t_array_handle handle;
  ssize_t position = 0;
  scm_array_get_handle (array, &handle);
  SCM error = names_a_slice (&handle, key) ? cnd_ref_error[CND_BAD_INDEX]
                                           : locate (&handle, key, &position);
  if (scm_is_false (error) && cnd_is_literal (handle.vector))
    error = cnd_ref_error[CND_READ_ONLY];
  if (scm_is_false (error))
    error = check_element (handle.element_type, value);
  if (scm_is_false (error))
    scm_array_handle_set (&handle, position, value);
  scm_array_handle_release (&handle);
  return scm_is_false (error) ? SCM_UNSPECIFIED : error;
}
