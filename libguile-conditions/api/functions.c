/* The public C functions that adapt arguments for the core.  */

#include "api/guile-conditions.h"

#include "api/strings.h"
#include "conditions/attachments.h"
#include "conditions/catch.h"
#include "conditions/fields.h"
#include "conditions/make-condition.h"
#include "conditions/make-type.h"
#include "conditions/membership.h"
#include "guile-errors/failure.h"
#include "instances/simple.h"
#include "raising/checks.h"
#include "support/lists.h"
#include "support/names.h"

#include <stdarg.h>

SCM
gcond_standard_type (const char *name)
{
  gcond_init ();
  SCM symbol = cnd_from_c_name (__func__, name);
  SCM type = cnd_standard_type_named (symbol);
  if (scm_is_false (type))
    cnd_fail (__func__, CND_ABSENT, symbol, "there is no standard type ~S",
              scm_list_1 (symbol));
  return type;
}

/* The names in ARGS up to NULL, each followed by a value if WITH_VALUES.  */
static SCM
collect (const char *who, va_list args, bool with_values)
{
  SCM list = SCM_EOL;
  for (const char *name = va_arg (args, const char *); name != NULL;
       name = va_arg (args, const char *))
    {
      list = scm_cons (cnd_from_c_name (who, name), list);
      if (with_values)
        list = scm_cons (va_arg (args, SCM), list);
    }
  return cnd_reverse (list);
}

SCM
gcond_make_type (const char *name, SCM parent, ...)
{
  gcond_init ();
  va_list args;
  va_start (args, parent);
  SCM fields = collect (__func__, args, false);
  va_end (args);
  return cnd_make_type (__func__, cnd_from_c_name (__func__, name), parent,
                        fields, false);
}

SCM
gcond_make (SCM type, ...)
{
  gcond_init ();
  va_list args;
  va_start (args, type);
  SCM fields = collect (__func__, args, true);
  va_end (args);
  return cnd_make_simple (__func__, type, CND_LIST_ARGUMENTS (fields));
}

SCM
gcond_make_symbolic (const char *types, ...)
{
  gcond_init ();
  va_list args;
  va_start (args, types);
  SCM properties = collect (__func__, args, true);
  va_end (args);

  SCM symbols
      = scm_string_tokenize (cnd_from_c_string (__func__, types),
                             SCM_UNDEFINED, SCM_UNDEFINED, SCM_UNDEFINED);
  for (SCM rest = symbols; scm_is_pair (rest); rest = SCM_CDR (rest))
    SCM_SETCAR (rest, scm_string_to_symbol (SCM_CAR (rest)));
  return cnd_make_symbolic (__func__, symbols,
                            CND_LIST_ARGUMENTS (properties));
}

SCM
gcond_with_message (SCM condition, const char *who, const char *message)
{
  gcond_init ();
  SCM parts
      = scm_list_2 (cnd_instance_1 (cnd_standard[CND_MESSAGE],
                                    cnd_from_c_string (__func__, message)),
                    condition);
  if (who != NULL)
    parts = scm_cons (cnd_instance_1 (cnd_standard[CND_WHO],
                                      cnd_from_c_name (__func__, who)),
                      parts);
  return cnd_compose (__func__, CND_LIST_ARGUMENTS (parts));
}

SCM
gcond_compose (SCM first, SCM second)
{
  gcond_init ();
  return cnd_compose (__func__,
                      CND_LIST_ARGUMENTS (scm_list_2 (first, second)));
}

SCM
gcond_with_context (SCM condition, const char *text)
{
  gcond_init ();
  cnd_check_condition (__func__, condition);
  SCM line = cnd_from_c_string (__func__, text);
  return cnd_is_exit (condition) ? condition
                                 : cnd_attach (condition, CND_CONTEXT, line);
}

SCM
gcond_with_cause (SCM condition, SCM cause)
{
  gcond_init ();
  SCM link = gcond_make_symbolic ("", "subcondition", cause, NULL);
  return cnd_compose (__func__,
                      CND_LIST_ARGUMENTS (scm_list_2 (link, condition)));
}

bool
gcond_is_exit (SCM obj)
{
  gcond_init ();
  return cnd_is_exit (obj);
}

bool
gcond_is_condition (SCM obj)
{
  gcond_init ();
  return cnd_is_condition (obj);
}

bool
gcond_has_type (SCM obj, SCM type)
{
  gcond_init ();
  cnd_check_type (__func__, type);
  return cnd_has_type (obj, type);
}

bool
gcond_has_symbol_type (SCM obj, const char *type)
{
  gcond_init ();
  return cnd_has_symbol_type (obj, cnd_from_c_name (__func__, type));
}

SCM
gcond_ref (SCM condition, const char *name, SCM fallback)
{
  gcond_init ();
  return cnd_property_or (__func__, condition,
                          cnd_from_c_name (__func__, name), fallback);
}

SCM
gcond_field (SCM condition, SCM type, const char *name)
{
  gcond_init ();
  return cnd_named_field (__func__, condition, type,
                          cnd_from_c_name (__func__, name));
}

void
gcond_raise (SCM obj)
{
  gcond_init ();
  cnd_raise (obj);
}

SCM
gcond_raise_continuable (SCM obj)
{
  gcond_init ();
  return cnd_raise_continuable (obj);
}

/* This throws just what Guile's own primitives do, so that `catch' and
   system-error-errno work on it too.  */
void
gcond_raise_errno (const char *who, int errnum, const char *filename)
{
  gcond_init ();
  SCM code = scm_from_int (errnum);
  SCM named = filename != NULL
                  ? scm_list_1 (cnd_from_c_string (__func__, filename))
                  : SCM_EOL;
  scm_error_scm (
      cnd_name.system_error,
      who != NULL ? cnd_from_c_string (__func__, who) : SCM_BOOL_F,
      scm_from_utf8_string (filename != NULL ? "~A: ~S" : CND_NO_FILE_FORMAT),
      scm_cons (scm_strerror (code), named), scm_list_1 (code));
}

SCM
gcond_catch (SCM type, gcond_body *body, gcond_handler *handler, void *data)
{
  gcond_init ();
  if (!scm_is_eq (type, SCM_BOOL_T) && !scm_is_symbol (type)
      && !cnd_is_type (type))
    cnd_wrong_type (__func__, type, "a condition type, a symbol or #t");
  if (body == NULL || handler == NULL)
    cnd_fail (__func__, CND_BAD_VALUE, SCM_BOOL_F,
              "expected a body and a handler, but got NULL", SCM_EOL);

  SCM raised;
  SCM result = cnd_catch (type, body, data, &raised);
  return SCM_UNBNDP (raised) ? result : handler (raised, data);
}
