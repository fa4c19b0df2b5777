/* See checks.h.  */

#include "raising/checks.h"

#include "support/lists.h"
#include "support/names.h"
#include "support/seen.h"
#include "text/spelling.h"

void
cnd_wrong_type (const char *who, SCM obj, const char *expected)
{
  cnd_fail (who, CND_BAD_TYPE, obj, "expected ~A, but got ~S",
            scm_list_2 (scm_from_utf8_string (expected), obj));
}

void
cnd_unknown_field (const char *who, SCM owner, SCM name, SCM fields)
{
  cnd_seen seen = CND_NOTHING_SEEN;
  cnd_queue distinct = CND_EMPTY_QUEUE;
  SCM field;
  cnd_check_field_name (who, name);
  for (cnd_cursor at = cnd_cursor_at (fields); cnd_cursor_next (&at, &field);)
    if (cnd_first_sight (&seen, field))
      cnd_enqueue (&distinct, field);
  cnd_fail (who, CND_ABSENT, name, "~A has no field '~S'; ~A",
            scm_list_3 (owner, name, cnd_field_advice (name, distinct.head)));
}

size_t
cnd_check_list (const char *who, SCM obj, const char *expected)
{
  const long length = scm_ilength (obj);
  if (length >= 0)
    return (size_t)length;
  if (!scm_is_pair (obj))
    cnd_wrong_type (who, obj, expected);
  const bool circular = scm_is_pair (cnd_list_end (obj));
  cnd_fail (
      who,
      CND_BAD_TYPE
          | (circular ? CND_IS (CIRCULAR_LIST) : CND_IS (IMPROPER_LIST)),
      obj, "expected ~A, but got the ~A list ~S",
      scm_list_3 (scm_from_utf8_string (expected),
                  scm_from_utf8_string (circular ? "circular" : "improper"),
                  obj));
}

void
cnd_check_symbols (const char *who, SCM obj)
{
  cnd_check_list (who, obj, "a list of symbols");
  for (SCM rest = obj; scm_is_pair (rest); rest = SCM_CDR (rest))
    if (!scm_is_symbol (SCM_CAR (rest)))
      cnd_wrong_type (who, obj, "a list of symbols");
}

void
cnd_check_alist (const char *who, SCM obj)
{
  cnd_check_list (who, obj, "an association list");
  for (; scm_is_pair (obj); obj = SCM_CDR (obj))
    if (!scm_is_pair (SCM_CAR (obj)) || !scm_is_symbol (SCM_CAAR (obj)))
      cnd_wrong_type (who, SCM_CAR (obj), "a pair of a symbol and a value");
}

void
cnd_not_of_type (SCM who, SCM obj, SCM type)
{
  cnd_raise_error (
      who, cnd_symbol_set_to_list (CND_BAD_TYPE),
      scm_acons (cnd_name.what, obj, SCM_EOL),
      scm_from_utf8_string ("expected a condition of type ~S, but got ~S"),
      scm_list_2 (cnd_r6rs_name (type), obj));
}
