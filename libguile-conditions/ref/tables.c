/* See tables.h.  */

#include "ref/tables.h"

#include "ref/equality.h"
#include "ref/errors.h"

static SCM hash_procedure;
static SCM assoc_procedure;

static SCM
assoc_that_ends (SCM key, SCM bucket)
{
  for (; scm_is_pair (bucket); bucket = SCM_CDR (bucket))
    if (scm_is_pair (SCM_CAR (bucket))
        && cnd_is_equal (key, SCM_CAAR (bucket)))
      return SCM_CAR (bucket);
  return SCM_BOOL_F;
}

/* `hash-ref' and `hash-set!' would compare two circular keys for ever.  */

static SCM
equal_ref (SCM table, SCM key, SCM fallback)
{
  return cnd_is_plainly_finite (key)
             ? scm_hash_ref (table, key, fallback)
             : scm_hashx_ref (hash_procedure, assoc_procedure, table, key,
                              fallback);
}

static SCM
equal_set (SCM table, SCM key, SCM value)
{
  return cnd_is_plainly_finite (key)
             ? scm_hash_set_x (table, key, value)
             : scm_hashx_set_x (hash_procedure, assoc_procedure, table, key,
                                value);
}

/* The strictest equivalence is tried first, so that an `eq?' key beats one
   that is `equal?'.  */
static const struct
{
  SCM (*ref) (SCM table, SCM key, SCM fallback);
  SCM (*set) (SCM table, SCM key, SCM value);
} hashings[] = { { scm_hashq_ref, scm_hashq_set_x },
                 { scm_hashv_ref, scm_hashv_set_x },
                 { equal_ref, equal_set } };

#define HASHING_COUNT (sizeof hashings / sizeof *hashings)

/* The value of KEY, or an error code.  *HASHING says how it was found, or how
   a new key is stored.  */
static SCM
look_up (SCM table, SCM key, size_t *hashing)
{
  SCM absent = cnd_ref_error[CND_NO_KEY];
  SCM value = absent;
  for (size_t i = 0; i < HASHING_COUNT && scm_is_eq (value, absent); i++)
    {
      *hashing = i;
      value = hashings[i].ref (table, key, absent);
    }
  return value;
}

SCM
cnd_table_ref (SCM table, SCM key)
{
  size_t hashing;
  return look_up (table, key, &hashing);
}

void
cnd_table_set (SCM table, SCM key, SCM value)
{
  size_t hashing = 0;
  look_up (table, key, &hashing);
  hashings[hashing].set (table, key, value);
}

static SCM
hash_for_size (SCM key, SCM size)
{
  return scm_from_ulong (scm_ihash (key, scm_to_ulong (size)));
}

void
cnd_init_tables (void)
{
  hash_procedure = scm_c_make_gsubr ("hash", 2, 0, 0, hash_for_size);
  assoc_procedure = scm_c_make_gsubr ("assoc", 2, 0, 0, assoc_that_ends);
}
