/* See raise.h.  */

#include "raising/raise.h"

#include "conditions/make-condition.h"
#include "instances/symbolic.h"
#include "support/lists.h"
#include "support/names.h"
#include "text/printing.h"
#include "text/spelling.h"

#include <stdlib.h>

static SCM raise_exception;

void
cnd_raise (SCM obj)
{
  scm_call_1 (raise_exception, obj);
  abort ();
}

SCM
cnd_raise_continuable (SCM obj)
{
  return scm_call_3 (raise_exception, obj,
                     scm_from_utf8_keyword ("continuable?"), SCM_BOOL_T);
}

static SCM
catch_key (SCM types)
{
  const cnd_symbol_set set = cnd_symbol_set_of_list (types);
  if (set & CND_IS (TYPE))
    return cnd_name.wrong_type_arg;
  return set & CND_IS (RANGE) ? cnd_name.out_of_range : cnd_name.misc_error;
}

void
cnd_raise_error (SCM who, SCM types, SCM properties, SCM format, SCM args)
{
  SCM message = cnd_format (format, args);
  SCM what = scm_assq (cnd_name.what, properties);
  SCM irritants = scm_is_pair (what) ? scm_list_1 (SCM_CDR (what)) : SCM_EOL;

  /* A key and arguments let `catch' select the error, and let Guile print
     it as a sentence.  */
  SCM thrown = cnd_instance_2 (cnd_throw_type, catch_key (types),
                               scm_list_4 (scm_symbol_to_string (who),
                                           scm_from_utf8_string ("~A"),
                                           scm_list_1 (message), irritants));

  properties = scm_acons (cnd_name.irritants, irritants, properties);
  properties = scm_acons (cnd_name.message, message, properties);
  properties = scm_acons (cnd_name.who, who, properties);
  cnd_raise (cnd_compound (
      cnd_symbolic_components (types, properties, 0, scm_list_1 (thrown))));
}

void
cnd_fail (const char *who, cnd_symbol_set types, SCM what, const char *format,
          SCM args)
{
  cnd_raise_error (scm_from_utf8_symbol (who), cnd_symbol_set_to_list (types),
                   scm_acons (cnd_name.what, what, SCM_EOL),
                   scm_from_utf8_string (format), args);
}

void
cnd_wrong_type (const char *who, SCM obj, const char *expected)
{
  cnd_fail (who, CND_BAD_TYPE, obj, "expected ~A, but got ~S",
            scm_list_2 (scm_from_utf8_string (expected), obj));
}

void
cnd_unknown_field (const char *who, SCM owner, SCM name, SCM fields)
{
  cnd_check_field_name (who, name);
  cnd_fail (who, CND_ABSENT, name, "~A has no field '~S'; ~A",
            scm_list_3 (owner, name, cnd_field_advice (name, fields)));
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
cnd_init_errors (void)
{
  raise_exception = scm_c_public_ref ("guile", "raise-exception");
}
