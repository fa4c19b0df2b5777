/* See datum-limits.h.  */

#include "versions/datum-limits.h"

#include "raising/checks.h"
#include "support/lists.h"
#include "text/printing.h"
#include "versions/version.h"

void
cnd_count_elements (cnd_check *check, size_t count)
{
  check->elements += count;
  if (check->elements > CND_MAX_ELEMENTS)
    cnd_fail (check->who, CND_IS (RESTRICTION), check->datum,
              "the constraint has more than ~A elements",
              scm_list_1 (scm_from_int (CND_MAX_ELEMENTS)));
}

void
cnd_check_depth (const cnd_check *check, const cnd_place *place)
{
  if (place->depth <= CND_MAX_NESTING)
    return;
  for (const cnd_place *outer = place->outer; outer != NULL;
       outer = outer->outer)
    if (scm_is_eq (outer->list, place->list))
      cnd_fail (check->who, CND_BAD_TYPE | CND_IS (CIRCULAR_LIST),
                check->datum, "the constraint is circular: ~S contains itself",
                scm_list_1 (place->list));
  cnd_fail (check->who, CND_IS (RESTRICTION), check->datum,
            "the constraint is nested more than ~A deep",
            scm_list_1 (scm_from_int (CND_MAX_NESTING)));
}

size_t
cnd_check_nested_list (cnd_check *check, const cnd_place *place)
{
  cnd_check_depth (check, place);
  const size_t length
      = cnd_check_list (check->who, place->list, "a constraint");
  cnd_count_elements (check, length + 1);
  return length;
}

void
cnd_malformed (const cnd_check *check, SCM part, const char *cause, SCM meant)
{
  SCM advice = SCM_UNBNDP (meant)
                   ? scm_from_utf8_string ("")
                   : cnd_c_format ("; did you mean ~S?", scm_list_1 (meant));
  cnd_fail (check->who, CND_BAD_VALUE, part, "bad constraint ~S: ~A~A",
            scm_list_3 (part, scm_from_utf8_string (cause), advice));
}

SCM
cnd_with_listed_operands (SCM form)
{
  SCM meant = scm_list_1 (SCM_CAR (form));
  for (SCM rest = SCM_CDR (form); scm_is_pair (rest); rest = SCM_CDR (rest))
    {
      SCM operand = SCM_CAR (rest);
      if (cnd_is_integer (operand))
        operand = scm_list_1 (operand);
      else if (!scm_is_pair (operand) && !scm_is_null (operand))
        return SCM_UNDEFINED;
      meant = scm_cons (operand, meant);
    }
  return cnd_reverse (meant);
}
