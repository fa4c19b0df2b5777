/* guile-conditions: typed exceptions and version constraints for C code
   that extends or embeds Guile.

   Call these functions in Guile mode, from any thread.  Strings are UTF-8,
   and are copied: they stay the caller's.  SCM values belong to the
   collector.

   A function marked "Raises" may leave by a non-local exit, which skips the
   rest of the caller and runs no C++ destructor.  Register clean-up with
   scm_dynwind_unwind_handler first.  */

#ifndef GUILE_CONDITIONS_H
#define GUILE_CONDITIONS_H

#include <libguile.h>
#include <stdbool.h>

/* The version of the package that this header comes from.  */
#define GCOND_MAJOR_VERSION 0
#define GCOND_MINOR_VERSION 4
#define GCOND_MICRO_VERSION 0

#ifdef __GNUC__
#define GCOND_API __attribute__ ((visibility ("default")))
#define GCOND_ENDS_WITH_NULL __attribute__ ((sentinel))
#else
#define GCOND_API
#define GCOND_ENDS_WITH_NULL
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Start the library.  Every other function does so when it is first called,
   and doing it again is harmless.  Raises if Guile's records are not laid
   out as expected.  */
GCOND_API void gcond_init (void);

/* Types.  */

/* The standard type that R6RS calls NAME, such as "&error".  Raises if
   there is none.  */
GCOND_API SCM gcond_standard_type (const char *name);

/* A new type under PARENT.  The names of its own fields follow, then NULL.
   Keep it in a static or a module variable.  Raises on a bad argument.  */
GCOND_API SCM gcond_make_type (const char *name, SCM parent,
                               ...) GCOND_ENDS_WITH_NULL;

/* Making conditions.  Each of these raises on a bad argument.  */

/* A condition of TYPE.  A name and an SCM value follow for each field, then
   NULL.  */
GCOND_API SCM gcond_make (SCM type, ...) GCOND_ENDS_WITH_NULL;

/* A condition of the symbol TYPES, which spaces separate: "file not-found".
   A name and an SCM value follow for each property, then NULL.  */
GCOND_API SCM gcond_make_symbolic (const char *types,
                                   ...) GCOND_ENDS_WITH_NULL;

/* CONDITION with WHO, unless that is NULL, and MESSAGE.  The message is
   text, not a format, and bytes that are no UTF-8 become "?".  */
GCOND_API SCM gcond_with_message (SCM condition, const char *who,
                                  const char *message);

/* A condition with the components of FIRST, then those of SECOND.  */
GCOND_API SCM gcond_compose (SCM first, SCM second);

/* CONDITION with TEXT as a line of context.  A request to exit is returned
   as it is.  */
GCOND_API SCM gcond_with_context (SCM condition, const char *text);

/* CONDITION with CAUSE, any raised object, as its cause.  */
GCOND_API SCM gcond_with_cause (SCM condition, SCM cause);

/* Reading conditions.  Guile's own errors are classified, as in Scheme.  */

/* Whether OBJ, any object, is a condition.  Never raises.  */
GCOND_API bool gcond_is_condition (SCM obj);

/* Whether OBJ, any object, is a condition of TYPE.  Raises only if TYPE is
   no condition type.  */
GCOND_API bool gcond_has_type (SCM obj, SCM type);

/* The same for a symbol type, such as "not-found".  */
GCOND_API bool gcond_has_symbol_type (SCM obj, const char *type);

/* The field or property NAME of CONDITION, or else FALLBACK.  Raises on a
   bad argument, and on an absent field if FALLBACK is SCM_UNDEFINED.  */
GCOND_API SCM gcond_ref (SCM condition, const char *name, SCM fallback);

/* The field NAME of the component of CONDITION that has TYPE, for where two
   types share a name.  Raises on a bad argument or an absent field.  */
GCOND_API SCM gcond_field (SCM condition, SCM type, const char *name);

/* Whether OBJ, any object, is what `exit' raises.  Never raises.  */
GCOND_API bool gcond_is_exit (SCM obj);

/* Raising and catching.  */

/* Raise OBJ.  Never returns.  */
GCOND_API void gcond_raise (SCM obj) SCM_NORETURN;

/* Raise OBJ, and return what the handler returns, if it does.  */
GCOND_API SCM gcond_raise_continuable (SCM obj);

/* Raise the system error ERRNUM from WHO.  With a FILENAME it is a file
   error; pass NULL for any other.  Never returns.  */
GCOND_API void gcond_raise_errno (const char *who, int errnum,
                                  const char *filename) SCM_NORETURN;

typedef SCM gcond_body (void *data);
typedef SCM gcond_handler (SCM raised, void *data);

/* Return what BODY returns.  If it raises a condition of TYPE, unwind and
   return what HANDLER returns.  Both are passed DATA.  TYPE is a condition
   type, a symbol, or SCM_BOOL_T for any object.  Whatever else is raised
   passes through, so this raises too.

   No C++ exception may leave BODY or HANDLER.  Guile would not learn that
   they were left, and the next Scheme error would crash.  The manual shows
   what to do instead.  */
GCOND_API SCM gcond_catch (SCM type, gcond_body *body, gcond_handler *handler,
                           void *data);

/* Reports.  These load the package's Scheme modules, from where they were
   installed if Guile does not know them, and raise if that fails.  */

/* One line that describes OBJ, any raised object.  The caller frees it.  */
GCOND_API char *gcond_to_string (SCM obj);

/* OBJ, any raised object, as a datum that `write' and `read' carry.  */
GCOND_API SCM gcond_to_datum (SCM obj);

/* Write the full report of OBJ to PORT.  Raises on a bad or failing PORT.  */
GCOND_API void gcond_display (SCM obj, SCM port);

/* Return what BODY returns for DATA.  A condition that it raises passes
   through, and keeps the stack of its raise for reports.  */
GCOND_API SCM gcond_call_with_backtrace (gcond_body *body, void *data);

/* Messages for the program's user.  These load the Scheme modules too.

   FORMAT is a template with ~a and ~s, and ARGS the Scheme list that fills it.
   A name and an SCM value follow for each option of `user-error', such as
   "hint", "key" or "status", then NULL.  */

/* Raise a user's error.  Never returns.  */
GCOND_API void gcond_user_error (const char *format, SCM args,
                                 ...) GCOND_ENDS_WITH_NULL SCM_NORETURN;

/* Give a warning to the current warning handler.  Raises on a bad argument,
   or if that handler does.  */
GCOND_API void gcond_warning (const char *format, SCM args,
                              ...) GCOND_ENDS_WITH_NULL;

/* Pointers in conditions.  */

/* A kind of pointer.  Its address tells it from others, so make it static.
   FINALIZE may be NULL.  It may run in any thread, and must not raise.  */
typedef struct
{
  const char *name;
  void (*finalize) (void *pointer);
} gcond_pointer_kind;

/* CONDITION with POINTER attached.  This takes POINTER over, and finalizes
   it once no condition holds it, even if it raises on a bad CONDITION.  */
GCOND_API SCM gcond_attach_pointer (SCM condition,
                                    const gcond_pointer_kind *kind,
                                    void *pointer);

/* The pointer of KIND in OBJ, any object, or NULL.  It stays the
   condition's: use scm_remember_upto_here_1 (OBJ) after its last use.  Never
   raises.  */
GCOND_API void *gcond_pointer (SCM obj, const gcond_pointer_kind *kind);

/* Versions.  Each of these raises on a malformed version or constraint.  */

/* The compiled form of TEXT, such as ">=1.2, <2".  It is immutable.  */
GCOND_API SCM gcond_version_constraint (const char *text);

/* Whether VERSION, a Scheme string or list, satisfies CONSTRAINT, which is
   compiled, a Scheme string, or a datum of the simplified grammar.  */
GCOND_API bool gcond_version_satisfies (SCM version, SCM constraint);

/* Raise a version-skew error about WHAT unless VERSION satisfies
   CONSTRAINT.  */
GCOND_API void gcond_require_version (const char *what, const char *version,
                                      SCM constraint);

/* The release in TEXT, such as (1 1 1) in "OpenSSL 1.1.1w", or #f if there is
   none.  Raises only on NULL.  */
GCOND_API SCM gcond_find_version (const char *text);

#ifdef __cplusplus
}
#endif

#endif
