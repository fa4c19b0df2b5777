/* What (conditions ref) is built on.  */

#include "support/primitives.h"
#include "raising/checks.h"
#include "ref/ref.h"
#include "text/spelling.h"

#include <stdatomic.h>

/* (ice-9 atomic) could do this, but it loads part of the compiler.  */
static _Atomic (SCM) registered = SCM_EOL;

static SCM
registered_types (void)
{
  return atomic_load (&registered);
}

static SCM
register_type (SCM entry)
{
  SCM old = atomic_load (&registered);
  while (
      !atomic_compare_exchange_weak (&registered, &old, scm_cons (entry, old)))
    continue;
  return SCM_UNSPECIFIED;
}

static SCM
error_type (void)
{
  return cnd_ref_error_type;
}

static SCM
near_miss (SCM name, SCM candidates)
{
  cnd_check_list ("near-miss", candidates, "a list of symbols");
  return cnd_near_miss (name, candidates);
}

static SCM
restrict_mutable_fields (SCM type, SCM mask)
{
  if (!cnd_is_record_type (type))
    cnd_wrong_type ("define-record-type", type, "a record type");
  cnd_restrict_mutable_fields (type, mask);
  return SCM_UNSPECIFIED;
}

const cnd_primitive cnd_ref_primitives[] = {
  { "%ref", 2, 0, false, cnd_ref, NULL },
  { "%ref/default", 3, 0, false, cnd_ref_or, NULL },
  { "%set!", 3, 0, false, cnd_set, NULL },
  { "%registered-types", 0, 0, false, registered_types, NULL },
  { "%register-type!", 1, 0, false, register_type, NULL },
  { "%ref-error-type", 0, 0, false, error_type, NULL },
  { "%known-keys", 1, 0, false, cnd_known_keys, NULL },
  { "%near-miss", 2, 0, false, near_miss, NULL },
  { "%restrict-mutable-fields!", 2, 0, false, restrict_mutable_fields, NULL },
  { 0 },
};
