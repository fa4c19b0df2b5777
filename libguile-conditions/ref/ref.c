/* See ref.h.  */

#include "ref/ref.h"

#include "conditions/fields.h"
#include "guile/objects.h"
#include "ref/arrays.h"
#include "ref/tables.h"
#include "support/lists.h"
#include "support/names.h"
#include "types/record-types.h"

static SCM box_type;
static SCM srfi_69_table_type;
static SCM r6rs_table_type;

static inline bool
is_error (SCM obj)
{
  return cnd_is_exactly (obj, cnd_ref_error_type);
}

static inline bool
is_index_below (SCM key, size_t length)
{
  return cnd_is_fixnum (key) && (size_t)cnd_fixnum_value (key) < length;
}

/* Pairs.  */

/* The pair of LIST whose car is element KEY.  */
static SCM
nth_pair (SCM list, SCM key)
{
  if (!scm_is_exact_integer (key))
    return cnd_ref_error[scm_is_symbol (key) ? CND_NO_SUCH_FIELD
                                             : CND_BAD_INDEX];
  if (!is_index_below (key, SIZE_MAX / 2))
    return cnd_ref_error[CND_INDEX_RANGE];

  size_t left = (size_t)cnd_fixnum_value (key);
  cnd_cursor at = cnd_cursor_at (list);
  SCM item;
  while (left > 0 && cnd_cursor_next (&at, &item))
    left--;
  if (!scm_is_pair (at.rest))
    return cnd_ref_error[CND_INDEX_RANGE];

  /* Whatever is left goes round a cycle, and whole laps can be skipped.  */
  size_t lap = 1;
  for (SCM cell = SCM_CDR (at.rest);
       lap <= left && scm_is_pair (cell) && !scm_is_eq (cell, at.rest);
       cell = SCM_CDR (cell))
    lap++;
  return scm_list_tail (at.rest, scm_from_size_t (left % lap));
}

static SCM
pair_for (SCM pair, SCM key)
{
  return scm_is_eq (key, cnd_name.car) || scm_is_eq (key, cnd_name.cdr)
             ? pair
             : nth_pair (pair, key);
}

static SCM
pair_ref (SCM pair, SCM key)
{
  pair = pair_for (pair, key);
  if (is_error (pair))
    return pair;
  return scm_is_eq (key, cnd_name.cdr) ? SCM_CDR (pair) : SCM_CAR (pair);
}

static SCM
pair_set (SCM pair, SCM key, SCM value)
{
  pair = pair_for (pair, key);
  if (is_error (pair))
    return pair;
  if (cnd_is_literal (pair))
    return cnd_ref_error[CND_READ_ONLY];
  return scm_is_eq (key, cnd_name.cdr) ? scm_set_cdr_x (pair, value)
                                       : scm_set_car_x (pair, value);
}

/* The empty list is still a list, so an index into it is out of range.  */
static SCM
empty_list_error (SCM key)
{
  return cnd_ref_error[scm_is_exact_integer (key) ? CND_INDEX_RANGE
                                                  : CND_UNSUPPORTED];
}

/* Records.  */

static inline SCM
struct_error (SCM obj, SCM type)
{
  if (!cnd_is_record_type (type))
    return cnd_ref_error[cnd_is_goops_instance (obj) ? CND_GOOPS_INSTANCE
                                                     : CND_UNSUPPORTED];
  if (scm_is_eq (type, srfi_69_table_type))
    return cnd_ref_error[CND_SRFI_69_TABLE];
  if (scm_is_eq (type, r6rs_table_type))
    return cnd_ref_error[CND_R6RS_TABLE];
  return cnd_type_is_opaque (type) ? cnd_ref_error[CND_OPAQUE_RECORD]
                                   : SCM_BOOL_F;
}

static inline size_t
record_index (SCM type, SCM key)
{
  if (scm_is_eq (type, box_type))
    return scm_is_eq (key, cnd_name.star) ? 0 : CND_NO_FIELD;
  return cnd_field_index (type, key);
}

static CND_SLOW_PATH SCM
condition_ref (SCM condition, SCM key, SCM fallback)
{
  SCM value = cnd_property (condition, key, fallback);
  return SCM_UNBNDP (value) ? cnd_ref_error[CND_NO_SUCH_FIELD] : value;
}

CND_QUICK_PATH SCM
struct_ref (SCM obj, SCM key, SCM fallback)
{
  if (cnd_is_condition (obj))
    return condition_ref (obj, key, fallback);

  SCM type = cnd_type_of (obj);
  SCM error = struct_error (obj, type);
  if (scm_is_true (error))
    return error;
  if (!SCM_UNBNDP (fallback))
    return cnd_ref_error[CND_NOT_SPARSE];
  const size_t index = record_index (type, key);
  return index == CND_NO_FIELD ? cnd_ref_error[CND_NO_SUCH_FIELD]
                               : cnd_field (obj, index);
}

static SCM
struct_set (SCM obj, SCM key, SCM value)
{
  /* A raw slot may hold a pointer that C code trusts.  */
  if (cnd_is_condition (obj)
      || (cnd_is_goops_instance (obj) && cnd_has_unboxed_fields (obj)))
    return cnd_ref_error[CND_READ_ONLY];

  SCM type = cnd_type_of (obj);
  SCM error = struct_error (obj, type);
  if (scm_is_true (error))
    return error;
  const size_t index = record_index (type, key);
  if (index == CND_NO_FIELD)
    return cnd_ref_error[CND_NO_SUCH_FIELD];
  if (!cnd_field_is_mutable (type, index))
    return cnd_ref_error[CND_READ_ONLY];
  cnd_set_field (obj, index, value);
  return SCM_UNSPECIFIED;
}

/* Dispatch.  */

static SCM
dense_ref (SCM obj, SCM key)
{
  if (scm_is_pair (obj))
    return pair_ref (obj, key);
  if (scm_is_vector (obj) && is_index_below (key, scm_c_vector_length (obj)))
    return scm_c_vector_ref (obj, (size_t)cnd_fixnum_value (key));
  if (scm_is_string (obj) && is_index_below (key, scm_c_string_length (obj)))
    return scm_c_string_ref (obj, (size_t)cnd_fixnum_value (key));
  if (scm_is_array (obj))
    return cnd_array_ref (obj, key);
  return scm_is_null (obj) ? empty_list_error (key)
                           : cnd_ref_error[CND_UNSUPPORTED];
}

static CND_SLOW_PATH SCM
other_ref (SCM obj, SCM key, SCM fallback)
{
  if (scm_is_true (scm_hash_table_p (obj)))
    {
      SCM value = cnd_table_ref (obj, key);
      return is_error (value) && !SCM_UNBNDP (fallback) ? fallback : value;
    }
  SCM value = dense_ref (obj, key);
  return SCM_UNBNDP (fallback)
                 || scm_is_eq (value, cnd_ref_error[CND_UNSUPPORTED])
             ? value
             : cnd_ref_error[CND_NOT_SPARSE];
}

SCM
cnd_ref (SCM obj, SCM key)
{
  if (cnd_is_struct (obj))
    return struct_ref (obj, key, SCM_UNDEFINED);
  return other_ref (obj, key, SCM_UNDEFINED);
}

SCM
cnd_ref_or (SCM obj, SCM key, SCM fallback)
{
  return cnd_is_struct (obj) ? struct_ref (obj, key, fallback)
                             : other_ref (obj, key, fallback);
}

SCM
cnd_set (SCM obj, SCM key, SCM value)
{
  if (scm_is_pair (obj))
    return pair_set (obj, key, value);
  if (cnd_is_struct (obj))
    return struct_set (obj, key, value);
  if (scm_is_array (obj))
    return cnd_array_set (obj, key, value);
  if (scm_is_false (scm_hash_table_p (obj)))
    return scm_is_null (obj) ? empty_list_error (key)
                             : cnd_ref_error[CND_UNSUPPORTED];

  cnd_table_set (obj, key, value);
  return SCM_UNSPECIFIED;
}

SCM
cnd_known_keys (SCM obj)
{
  if (scm_is_pair (obj))
    return scm_list_2 (cnd_name.car, cnd_name.cdr);
  if (cnd_is_condition (obj))
    return cnd_property_names (obj);
  if (cnd_is_exactly (obj, box_type))
    return scm_list_1 (cnd_name.star);
  return cnd_is_record (obj) ? cnd_field_names (cnd_vtable_of (obj)) : SCM_EOL;
}

void
cnd_init_ref (void)
{
  cnd_init_ref_errors ();
  cnd_init_tables ();
  box_type = cnd_find_box_type ();
  srfi_69_table_type = cnd_vtable_of (
      scm_call_0 (scm_c_public_ref ("srfi srfi-69", "make-hash-table")));
  r6rs_table_type = cnd_vtable_of (
      scm_call_0 (scm_c_public_ref ("rnrs hashtables", "make-eq-hashtable")));
}
