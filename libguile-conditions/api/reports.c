/* The public functions that the Scheme modules carry out.  */

#include "api/guile-conditions.h"
#include "api/strings.h"
#include "conditions/catch.h"
#include "raising/checks.h"
#include "support/names.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>

static void
append_to_path (const char *name, const char *directory)
{
  SCM variable = scm_c_public_variable ("guile", name);
  scm_variable_set_x (variable,
                      scm_append (scm_list_2 (
                          scm_variable_ref (variable),
                          scm_list_1 (scm_from_locale_string (directory)))));
}

/* A program that only links the library may not have told Guile where the
   modules were installed.  */
static void
find_modules (void)
{
  static atomic_bool found;
  gcond_init ();
  if (atomic_load (&found))
    return;
  if (scm_is_false (scm_sys_search_load_path (
          scm_from_utf8_string ("conditions/internal/core"))))
    {
      append_to_path ("%load-compiled-path", CND_OBJECT_DIRECTORY);
      append_to_path ("%load-path", CND_MODULE_DIRECTORY);
    }
  atomic_store (&found, true);
}

static SCM
procedure (const char *module, const char *name)
{
  find_modules ();
  return scm_c_public_ref (module, name);
}

char *
gcond_to_string (SCM obj)
{
  return scm_to_utf8_string (
      scm_call_1 (procedure ("conditions report", "condition->string"), obj));
}

SCM
gcond_to_datum (SCM obj)
{
  return scm_call_1 (procedure ("conditions data", "condition->datum"), obj);
}

void
gcond_display (SCM obj, SCM port)
{
  gcond_init ();
  if (!SCM_OPOUTPORTP (port))
    cnd_wrong_type (__func__, port, "an open output port");
  scm_call_2 (procedure ("conditions report", "display-condition"), obj, port);
}

SCM
gcond_call_with_backtrace (gcond_body *body, void *data)
{
  SCM call = procedure ("conditions internal runtime", "call-with-backtrace");
  if (body == NULL)
    cnd_fail (__func__, CND_BAD_VALUE, SCM_BOOL_F,
              "expected a body, but got NULL", SCM_EOL);
  return scm_call_1 (call, cnd_make_thunk (body, data));
}

/* The arguments of `user-error' or `warningf'.  OPTIONS has names and values,
   up to NULL.  */
static SCM
message_arguments (const char *who, const char *format, SCM args,
                   va_list options)
{
  gcond_init ();
  cnd_check_list (who, args, "a list of arguments for the template");
  SCM reversed = SCM_EOL;
  for (const char *name = va_arg (options, const char *); name != NULL;
       name = va_arg (options, const char *))
    {
      SCM keyword = scm_symbol_to_keyword (cnd_from_c_name (who, name));
      reversed = scm_cons2 (va_arg (options, SCM), keyword, reversed);
    }
  return scm_reverse_x (reversed,
                        scm_cons (cnd_from_c_string (who, format), args));
}

void
gcond_user_error (const char *format, SCM args, ...)
{
  va_list options;
  va_start (options, args);
  SCM arguments = message_arguments (__func__, format, args, options);
  va_end (options);
  scm_apply_0 (procedure ("conditions program", "user-error"), arguments);
  abort ();
}

void
gcond_warning (const char *format, SCM args, ...)
{
  va_list options;
  va_start (options, args);
  SCM arguments = message_arguments (__func__, format, args, options);
  va_end (options);
  scm_apply_0 (procedure ("conditions program", "warningf"), arguments);
}
