/* See known-messages.h.

   A user calls `error' just as Guile does.  So a row needs the whole
   message, and irritants of the right number and kinds; and a message that
   anyone might write, such as "not a symbol", has no row.  */

#include "guile-errors/known-messages.h"

#include "guile-errors/type-sets.h"
#include "guile/records.h"
#include "support/lists.h"
#include "support/names.h"
#include "text/printing.h"
#include "text/strings.h"

#include <string.h>

typedef struct
{
  const char *text;

  /* A letter for each irritant: a symbol, a name of a module, a module, a
     record, a record type, an integer, a string, or anything (x).  A capital
     marks the value at fault.  */
  const char *irritants;
  cnd_symbol_set types;

  /* Guile meant the text as a format, though `error' takes none.  */
  bool is_format;
} known_message;

#define UNBOUND T (UNDEFINED)
#define BAD_STATE T (STATE)
#define READ_ONLY T (IMMUTABILITY)

/* clang-format off */
static const known_message known_messages[] = {
  /* The virtual machine.  */
  { "Too few values returned to continuation", "", T (ARITY), false },
  { "Zero values returned to single-valued continuation", "", T (ARITY), false },

  /* Modules.  */
  { "no code for module", "N", T (NONEXISTENT), false },
  { "missing interface for module", "N", T (NONEXISTENT), false },
  { "incompatible module version already loaded", "N",
    T (VERSION_SKEW), false },
  { "No variable named", "Ssm", UNBOUND, false },
  { "no binding `~A' in module ~A", "Sm", UNBOUND, true },
  { "duplicate binding for `~A' in module ~A", "Sm", CND_BAD_VALUE, true },
  { "re-exporting local variable:", "S", CND_BAD_VALUE, false },
  { "invalid duplicate handler name:", "S", CND_BAD_VALUE, false },
  { "Invalid sub-version reference", "X", CND_BAD_VALUE, false },

  /* Records, exceptions and GOOPS.  */
  { "field is immutable", "tX", READ_ONLY, false },
  { "parent type is final", "", CND_BAD_VALUE, false },
  { "can't make non-opaque subtype of opaque type", "", CND_BAD_VALUE, false },
  { "expected a symbol for record type name", "X", CND_BAD_TYPE, false },
  { "prefab record type declaration incompatible with previous", "T",
    CND_BAD_VALUE, false },
  { "not a exception", "X", CND_BAD_TYPE, false },
  { "parent is not a exception type", "X", CND_BAD_TYPE, false },
  { "object is not an exception of the right type", "Xt", CND_BAD_TYPE, false },
  { "Slot is read-only", "X", READ_ONLY, false },
  { "Unsupported class: ~S", "X", 0, true },

  /* Lists, tables and ports.  */
  { "not a proper list in null-list?", "", CND_BAD_TYPE | T (IMPROPER_LIST), false },
  { "negative argument to butlast", "I", BAD_RANGE, false },
  { "Key not in table", "Xr", T (NONEXISTENT), false },
  { "Invalid weak hash table type", "X", CND_BAD_VALUE, false },
  { "poll set index out of bounds", "rI", BAD_RANGE, false },
  { "unexpected handle-delim value: ", "X", CND_BAD_VALUE, false },
  { "close-pipe: port not created by (ice-9 popen)", "", CND_BAD_VALUE, false },
  { "format: bad destination `~a'", "X", CND_BAD_TYPE, true },
  { "format: expected a string for format string", "X", CND_BAD_TYPE, false },
  { "step size must not be zero in :range", "", CND_BAD_VALUE, false },
  { "argument to tsegment must be a positive integer", "", CND_BAD_VALUE, false },
  { "unit must be real between 0 and 1", "X", BAD_RANGE, false },

  /* Readers.  */
  { "#. read expansion found and read-eval? is #f.", "", BAD_TEXT, false },
  { "unknown hash-comma tag ", "S", BAD_TEXT, false },
  { "Use of undeclared part ", "I", BAD_TEXT, false },
  { "Double declaration of part ", "I", BAD_TEXT, false },
  { "Malformed shared part specifier", "", BAD_TEXT, false },

  /* The web, and XML.  */
  { "Invalid URI-reference", "X", CND_BAD_VALUE, false },
  { "Not an absolute URI", "R", CND_BAD_VALUE, false },
  { "Invalid QName: more than one colon", "X", CND_BAD_VALUE, false },
  { "Invalid name starting character", "qX", CND_BAD_VALUE, false },

  /* The compiler, the profiler and the debugger.  */
  { "no way to compile", "xqx", T (UNSUPPORTED), false },
  { "unknown CPU endianness", "Q", T (UNSUPPORTED), false },
  { "Can't reset profiler while profiler is running.", "", BAD_STATE, false },
  { "thunk may only be entered once: ~a", "X", BAD_STATE, true },
  { "Bad on-error value ~a; expected one of ~a", "Xx", CND_BAD_VALUE, true },
  { "No procedures found at ~a:~a.", "Qi", T (NONEXISTENT), true },
  { "bad argument ~a: expected ~a", "ss", CND_BAD_TYPE, true },
};
/* clang-format on */

static bool
is_of_kind (SCM obj, char kind)
{
  /* Only the text of a record survives in a datum.  */
  if (scm_is_string (obj) && cnd_is_verbatim (obj))
    return strchr ("mrtx", kind) != NULL;
  switch (kind)
    {
    case 's':
      return scm_is_symbol (obj);
    case 'n':
      return scm_ilength (obj) > 0 && scm_is_symbol (SCM_CAR (obj));
    case 'm':
      return cnd_is_record (obj) && SCM_MODULEP (obj);
    case 'r':
      return cnd_is_record (obj);
    case 't':
      return cnd_is_record_type (obj);
    case 'i':
      return scm_is_exact_integer (obj);
    case 'q':
      return scm_is_string (obj);
    default:
      return true;
    }
}

/* Whether IRRITANTS are of KINDS.  Store the one at fault, if any.  */
static bool
are_of_kinds (SCM irritants, const char *kinds, SCM *value)
{
  for (; *kinds != '\0' && scm_is_pair (irritants);
       kinds++, irritants = SCM_CDR (irritants))
    {
      const bool at_fault = *kinds < 'a';
      if (!is_of_kind (SCM_CAR (irritants),
                       (char)(at_fault ? *kinds - 'A' + 'a' : *kinds)))
        return false;
      if (at_fault)
        *value = SCM_CAR (irritants);
    }
  return *kinds == '\0' && scm_is_null (irritants);
}

/* Copy the message that `error' was given into TEXT, unless it is too long
   for any row.  */
static bool
copy_message (const cnd_failure *f, char text[CND_TEXT_HEAD])
{
  size_t length = scm_c_string_length (f->message);
  const bool compiled = f->shape == CND_COMPILED_ERROR;
  if (compiled)
    length -= (sizeof " ~S" - 1) * (size_t)scm_ilength (f->irritants);
  if (length >= CND_TEXT_HEAD)
    return false;
  cnd_copy_head (f->message, 0, text, length + 1);

  char *to = text;
  for (const char *from = text; *from != '\0'; from++)
    {
      if (compiled && *from == '~')
        from++;
      *to++ = *from;
    }
  *to = '\0';
  return true;
}

/* The module system fills these in before it calls `error'.  */
static bool
is_missing_import (const cnd_failure *f)
{
  SCM text = f->message;
  if (!scm_is_null (f->irritants)
      || !cnd_has_text_at (text, 0, "no binding `"))
    return false;
  const size_t quote = cnd_find_text (text, "' ");
  return cnd_has_text_at (text, quote, "' to hide in module (")
         || cnd_has_text_at (text, quote, "' in module #<");
}

void
cnd_recognise_known_message (cnd_failure *f)
{
  char text[CND_TEXT_HEAD];
  if (scm_is_eq (f->who, cnd_name.sxml_match)
      && cnd_is_text (f->message, "no matching clause found"))
    f->types = T (SIMPLE) | T (MATCH);
  if (scm_is_true (f->who) || !scm_is_string (f->message))
    return;
  if (is_missing_import (f))
    {
      f->types = T (SIMPLE) | UNBOUND;
      f->quotes_name = true;
    }
  if (!copy_message (f, text))
    return;

  for (size_t i = 0; i < sizeof known_messages / sizeof *known_messages; i++)
    {
      const known_message *row = &known_messages[i];
      SCM value = SCM_UNDEFINED;
      if (row->text[0] != text[0] || strcmp (row->text, text) != 0
          || !are_of_kinds (f->irritants, row->irritants, &value))
        continue;
      /* The arity errors come from C, and only look like calls of `error'.  */
      f->types = row->types | (row->types == T (ARITY) ? 0 : T (SIMPLE));
      f->value = value;
      if (row->is_format)
        {
          f->shape = CND_FORMATTED;
          f->format = row->text;
        }
      return;
    }
}
