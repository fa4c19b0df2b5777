/* `register-throw!', which checks a description before it is kept.  */

#include "guile-errors/registry.h"
#include "guile-errors/table.h"
#include "raising/checks.h"
#include "support/lists.h"
#include "support/names.h"
#include "support/primitives.h"
#include "support/seen.h"

static const char who[] = "register-throw!";

static void
check_key (SCM key)
{
  if (!scm_is_symbol (key))
    cnd_wrong_type (who, key, "a symbol as the key");
  if (cnd_is_guiles_key (key)
      || scm_is_eq (key, scm_from_utf8_symbol ("%exception")))
    cnd_fail (who, CND_BAD_VALUE, key,
              "the key ~S is Guile's own, and cannot be described again",
              scm_list_1 (key));
}

/* FORMALS as a proper list.  If it is dotted, its tail is the last name.  */
static SCM
names_in (SCM formals)
{
  cnd_queue names = CND_EMPTY_QUEUE;
  SCM rest = formals;
  for (cnd_seen seen = CND_NOTHING_SEEN;
       scm_is_pair (rest) && cnd_first_sight (&seen, rest);
       rest = SCM_CDR (rest))
    cnd_enqueue (&names, SCM_CAR (rest));
  if (!scm_is_symbol (rest) && scm_is_true (rest))
    cnd_check_list (who, formals, "a list as #:arguments");
  if (scm_is_eq (rest, cnd_name.who))
    cnd_fail (who, CND_BAD_VALUE, formals,
              "'who' cannot be a list of arguments, as in ~S",
              scm_list_1 (formals));
  if (!scm_is_null (rest))
    cnd_enqueue (&names, rest);
  return names.head;
}

static void
check_names (SCM names)
{
  cnd_seen seen = CND_NOTHING_SEEN;
  for (; scm_is_pair (names); names = SCM_CDR (names))
    {
      SCM name = SCM_CAR (names);
      if (scm_is_true (name) && !scm_is_symbol (name))
        cnd_wrong_type (who, name, "a symbol or #f for each argument");
      if (scm_is_true (name) && !cnd_first_sight (&seen, name))
        cnd_fail (who, CND_BAD_VALUE, name, "two arguments are called '~S'",
                  scm_list_1 (name));
    }
}

static SCM
register_throw (SCM key, SCM types, SCM arguments, SCM message)
{
  check_key (key);
  cnd_check_symbols (who, types);
  SCM names = scm_is_true (arguments) ? names_in (arguments) : SCM_BOOL_F;
  check_names (names);
  if (scm_is_true (message) && !scm_is_string (message))
    cnd_wrong_type (who, message, "a string as #:message");
  cnd_register_throw (key, types, names,
                      scm_is_true (arguments) && scm_ilength (arguments) < 0,
                      message);
  return SCM_UNSPECIFIED;
}

const cnd_primitive cnd_throw_primitives[] = {
  { "%register-throw!", 4, 0, false, register_throw, NULL },
  { 0 },
};
