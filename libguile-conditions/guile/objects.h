/* What libguile's public interface does not tell about other objects, or
   tells only at the cost of a call.  */

#ifndef CND_GUILE_OBJECTS_H
#define CND_GUILE_OBJECTS_H

#include <libguile.h>
#include <stdbool.h>

static inline bool
cnd_is_fixnum (SCM obj)
{
  return SCM_I_INUMP (obj);
}

/* Any other object gives a meaningless number.  */
static inline scm_t_signed_bits
cnd_fixnum_value (SCM fixnum)
{
  return SCM_I_INUM (fixnum);
}

static inline bool
cnd_is_integer (SCM obj)
{
  return SCM_I_INUMP (obj) || SCM_BIGP (obj);
}

/* Whether OBJ is a primitive or a closure, and no applicable struct.  */
static inline bool
cnd_is_plain_procedure (SCM obj)
{
  return SCM_HAS_TYP7 (obj, scm_tc7_program);
}

/* Whether OBJ, a pair, vector, string, bytevector or bitvector, is a
   constant that must not be written to.  */
bool cnd_is_literal (SCM obj);

bool cnd_is_goops_instance (SCM obj);
bool cnd_has_unboxed_fields (SCM instance);

/* The name of the SMOB type of OBJ, or NULL.  */
const char *cnd_smob_name (SCM obj);

/* The word that SMOB holds.  */
static inline scm_t_signed_bits
cnd_smob_word (SCM smob)
{
  return (scm_t_signed_bits)SCM_SMOB_DATA (smob);
}

/* The record type of SRFI 111's boxes.  */
SCM cnd_find_box_type (void);

/* Whether BITS, which may be no object at all, point into the heap.  */
bool cnd_is_in_heap (SCM bits);

#endif
