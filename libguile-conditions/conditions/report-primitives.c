/* What reports need to know about a condition.  The layout of
   a report, and all calls to users' printers, are in Scheme.  */

#include "conditions/membership.h"
#include "conditions/walk.h"
#include "guile-errors/properties.h"
#include "instances/compound.h"
#include "instances/simple.h"
#include "raising/checks.h"
#include "support/primitives.h"
#include "text/printing.h"

static SCM
value_pieces (SCM obj, SCM write)
{
  return cnd_value_pieces (obj, scm_is_true (write));
}

static SCM
type_names (SCM condition)
{
  cnd_check_condition ("type-names", condition);
  return cnd_type_names (condition);
}

/* The messages of all the parts, each as pieces.  */
static SCM
messages (SCM condition)
{
  cnd_check_condition ("messages", condition);
  SCM found = SCM_EOL;
  cnd_parts part;
  CND_FOR_EACH_PART (part, condition)
    {
      SCM pieces = SCM_BOOL_F;
      if (part.role == CND_FAILURE)
        pieces = cnd_failure_message_pieces (&part.failure);
      else if (cnd_is_instance (part.component, cnd_standard[CND_MESSAGE]))
        pieces = cnd_value_pieces (cnd_field (part.component, 0), false);
      if (scm_is_true (pieces))
        found = scm_cons (pieces, found);
    }
  return cnd_reverse (found);
}

/* The values that a formatted message of CONDITION already shows.  */
static SCM
quoted_values (SCM condition)
{
  cnd_check_condition ("quoted-values", condition);
  SCM component;
  for (cnd_components at = cnd_components_of (condition);
       cnd_next_component (&at, &component);)
    if (cnd_is_exactly (component, cnd_throw_type))
      {
        cnd_failure failure;
        cnd_decode_throw (&failure, component);
        if (failure.shape != CND_FORMATTED || scm_is_null (failure.irritants))
          break;
        return scm_ilength (failure.data) == 1
                   ? scm_cons (SCM_CAR (failure.data), failure.irritants)
                   : failure.irritants;
      }
  return SCM_EOL;
}

static SCM
add_context (SCM condition, SCM line)
{
  cnd_check_condition ("with-condition-context", condition);
  return cnd_prepend (cnd_instance_1 (cnd_context_type, line), condition);
}

/* The lines of context, innermost first.  */
static SCM
context_lines (SCM condition)
{
  cnd_check_condition ("context-lines", condition);
  SCM lines = SCM_EOL;
  SCM component;
  for (cnd_components at = cnd_components_of (condition);
       cnd_next_component (&at, &component);)
    if (cnd_is_exactly (component, cnd_context_type))
      lines = scm_cons (cnd_field (component, 0), lines);
  return lines;
}

const cnd_primitive cnd_report_primitives[] = {
  { "%value-pieces", 2, 0, false, value_pieces, NULL },
  { "%join-pieces", 1, 0, false, cnd_join_pieces, NULL },
  { "%type-names", 1, 0, false, type_names, NULL },
  { "%messages", 1, 0, false, messages, NULL },
  { "%quoted-values", 1, 0, false, quoted_values, NULL },
  { "%add-context", 2, 0, false, add_context, NULL },
  { "%context-lines", 1, 0, false, context_lines, NULL },
  { "%classified-keys", 0, 0, false, cnd_classified_keys, NULL },
  { 0 },
};
