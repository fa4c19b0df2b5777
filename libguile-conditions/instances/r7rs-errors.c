/* See r7rs-errors.h.  */

#include "instances/r7rs-errors.h"

#include "guile/components.h"
#include "instances/compound.h"
#include "instances/simple.h"
#include "types/record-types.h"
#include "types/standard-records.h"

static bool
is_message (SCM component)
{
  return cnd_is_exactly (component, cnd_standard[CND_MESSAGE]);
}

static bool
next_unattached (cnd_components *at, SCM *component)
{
  while (cnd_next_component (at, component))
    if (!cnd_is_attachment (*component))
      return true;
  return false;
}

bool
cnd_is_r7rs_error (SCM condition)
{
  cnd_components at = cnd_components_of (condition);
  SCM message;
  SCM other;
  if (!next_unattached (&at, &message) || !is_message (message))
    return false;
  if (cnd_next_component (&at, &other)
      && (!cnd_is_exactly (other, cnd_standard[CND_IRRITANTS])
          || scm_ilength (cnd_field (other, 0)) < 1
          || cnd_next_component (&at, &other)))
    return false;
  return cnd_mark_of (message) == 0;
}

bool
cnd_is_error_message (SCM component)
{
  return is_message (component)
         && cnd_mark_of (component) == CND_ERROR_MESSAGE;
}

static bool
has (SCM whole, SCM type)
{
  return scm_is_true (cnd_first_component (whole, type));
}

/* A message with no irritants may be no error, but a building block from
   Guile's own constructor.  It is taken so where records alone say that the
   whole is a warning or a violation.  */
static bool
denies_error (SCM whole)
{
  return (has (whole, cnd_standard[CND_WARNING])
          || has (whole, cnd_standard[CND_VIOLATION]))
         && !has (whole, cnd_throw_type) && !has (whole, cnd_symbolic_type);
}

void
cnd_keep_r7rs_errors (SCM components, SCM spans)
{
  SCM whole = cnd_compound (components);
  if (cnd_is_r7rs_error (whole))
    return;
  const bool denied = denies_error (whole);
  for (; scm_is_pair (spans); spans = SCM_CDR (spans))
    {
      SCM cell = SCM_CAAR (spans);
      while (cnd_is_attachment (SCM_CAR (cell)))
        cell = SCM_CDR (cell);
      if (denied && scm_is_eq (cell, SCM_CDAR (spans)))
        continue;
      SCM copy
          = cnd_allocate_marked (cnd_standard[CND_MESSAGE], CND_ERROR_MESSAGE);
      cnd_set_field (copy, 0, cnd_field (SCM_CAR (cell), 0));
      SCM_SETCAR (cell, copy);
    }
}
