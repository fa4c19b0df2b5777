/* See raise.h.  */

#include "raising/raise.h"

#include "instances/compound.h"
#include "instances/simple.h"
#include "instances/symbolic.h"
#include "support/lists.h"
#include "support/names.h"
#include "text/printing.h"
#include "types/record-types.h"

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
cnd_init_raising (void)
{
  raise_exception = scm_c_public_ref ("guile", "raise-exception");
}
