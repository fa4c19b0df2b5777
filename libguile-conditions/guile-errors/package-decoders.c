/* The decoders for libraries that are packaged apart from Guile.  See
 * decoders.h.  */

#include "guile-errors/code-tables.h"
#include "guile-errors/decoders.h"
#include "guile-errors/type-sets.h"
#include "guile/objects.h"
#include "support/names.h"
#include "text/printing.h"
#include "text/strings.h"
#include "types/record-types.h"

#include <string.h>

static SCM git_error_name;
static SCM git_name;

/* guile-json throws the port when it reads, and the value when it writes.  */

static bool
json (cnd_failure *f)
{
  if (!cnd_has_arguments (f, 1))
    return false;
  SCM value = SCM_CAR (f->args);
  if (SCM_INPUT_PORT_P (value))
    {
      f->port = value;
      f->types = T (READ) | T (LEXICAL);
      return cnd_set_format (f, "Invalid JSON", SCM_EOL);
    }
  f->value = value;
  f->types = CND_BAD_VALUE;
  return cnd_set_format (f, "Cannot be written as JSON: ~S", f->args);
}

/* guile-sqlite3.  */

#define SQLITE_PRIMARY_CODE 0xff

static bool
sqlite (cnd_failure *f)
{
  SCM message = cnd_argument (f, 2);
  if (!cnd_has_arguments (f, 3) || !cnd_is_who (cnd_argument (f, 0))
      || !cnd_is_code (cnd_argument (f, 1))
      || (scm_is_true (message) && !scm_is_string (message)))
    return false;
  f->who = cnd_argument (f, 0);
  f->code = cnd_argument (f, 1);
  const int code = scm_to_int (f->code);
  f->types = cnd_types_of_code (code & SQLITE_PRIMARY_CODE, cnd_sqlite_codes)
             | cnd_types_of_code (code, cnd_sqlite_extended_codes);
  return scm_is_true (message) ? cnd_set_message (f, message, SCM_EOL)
                               : cnd_defer_message (f, cnd_explain_by_code);
}

/* guile-git throws a record, or #f if libgit2 kept no message.  It does not
   say which procedure failed.  */

static SCM
field_named (SCM record, SCM name)
{
  return cnd_field (record, cnd_field_index (cnd_type_of (record), name));
}

static bool
git (cnd_failure *f)
{
  SCM record = cnd_argument (f, 0);
  if (!cnd_has_arguments (f, 1))
    return false;
  if (scm_is_false (record))
    {
      f->who = git_name;
      return cnd_set_format (f, "Failed, and gave no reason", SCM_EOL);
    }
  if (!cnd_is_record (record)
      || !scm_is_eq (cnd_type_name (cnd_type_of (record)), git_error_name)
      || !cnd_is_code (field_named (record, cnd_name.code))
      || !cnd_is_code (field_named (record, cnd_name.code_class))
      || !scm_is_string (field_named (record, cnd_name.message)))
    return false;
  f->who = git_name;
  f->code = field_named (record, cnd_name.code);
  f->code_class = field_named (record, cnd_name.code_class);
  f->types = cnd_types_of_code (scm_to_int (f->code), cnd_git_codes)
             | cnd_types_of_code (scm_to_int (f->code_class), cnd_git_classes);
  return cnd_set_message (f, field_named (record, cnd_name.message), SCM_EOL);
}

/* guile-gnutls throws a member of an enumeration, who, and any details.  */

static SCM
explain_gnutls (const cnd_failure *f)
{
  SCM text = cnd_ask_library (f, "libgnutls", "gnutls_strerror");
  return scm_is_true (text) ? scm_list_1 (text)
                            : cnd_value_pieces (SCM_CAR (f->args), false);
}

static bool
gnutls (cnd_failure *f)
{
  const char *kind = cnd_smob_name (cnd_argument (f, 0));
  if (scm_ilength (f->args) < 2 || kind == NULL || strcmp (kind, "error") != 0
      || !cnd_is_who (cnd_argument (f, 1)))
    return false;
  const int code = (int)cnd_smob_word (SCM_CAR (f->args));
  f->who = cnd_argument (f, 1);
  f->code = scm_from_int (code);
  f->types = cnd_types_of_code (code, cnd_gnutls_codes);
  cnd_defer_message (f, explain_gnutls);
  f->irritants = SCM_CDDR (f->args);
  return true;
}

/* guile-gcrypt throws who, but for one key, and libgcrypt's code.  */

static SCM
explain_gcrypt (const cnd_failure *f)
{
  SCM source = cnd_ask_library (f, "libgcrypt", "gcry_strsource");
  SCM text = cnd_ask_library (f, "libgcrypt", "gcry_strerror");
  return scm_is_true (source) && scm_is_true (text)
             ? scm_list_3 (source, scm_from_utf8_string (": "), text)
             : cnd_explain_by_code (f);
}

static bool
gcrypt (cnd_failure *f)
{
  const bool named
      = cnd_has_arguments (f, 2) && scm_is_symbol (SCM_CAR (f->args));
  if ((!named && !cnd_has_arguments (f, 1))
      || !cnd_is_code (cnd_argument (f, named)))
    return false;
  f->who = named ? SCM_CAR (f->args) : SCM_BOOL_F;
  f->code = cnd_argument (f, named);
  return cnd_defer_message (f, explain_gcrypt);
}

/* guile-ssh's C throws as `scm-error' does, but its message is no format
   and the third argument is any value.  */

/* It passes none of libssh's codes on, so the text is all there is.  */
static cnd_symbol_set
ssh_types (SCM message)
{
  static const struct
  {
    const char *start;
    cnd_symbol_set types;
  } rows[] = {
    { "Access denied", T (SECURITY) },
    { "Failed to connect", T (NETWORK) },
    { "Failed to resolve", T (NETWORK) },
    { "Socket error", T (NETWORK) },
    { "Timeout connecting to", T (NETWORK) | T (TIMEOUT) },
  };
  for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
    if (cnd_has_text_at (message, 0, rows[i].start))
      return rows[i].types;
  return 0;
}

static bool
ssh (cnd_failure *f)
{
  if (!cnd_has_arguments (f, 4) || !scm_is_string (cnd_argument (f, 0))
      || !scm_is_string (cnd_argument (f, 1)))
    return cnd_decode_message (f);
  SCM value = cnd_argument (f, 2);
  f->who = cnd_argument (f, 0);
  f->types = ssh_types (cnd_argument (f, 1));
  if (scm_is_true (cnd_argument (f, 3)))
    return cnd_set_message (f, cnd_argument (f, 1), SCM_CDDR (f->args));
  if (scm_ilength (value) >= 0)
    return cnd_set_message (f, cnd_argument (f, 1), value);
  f->value = scm_is_true (value) ? value : SCM_UNDEFINED;
  return cnd_set_message (f, cnd_argument (f, 1), SCM_EOL);
}

const cnd_decoder cnd_package_decoders[] = {
  { "json-invalid", json, 0 },
  { "sqlite-error", sqlite, 0 },
  { "git-error", git, 0 },
  { "gnutls-error", gnutls, 0 },
  { "gcry-error", gcrypt, 0 },
  { "gcrypt-error", gcrypt, 0 },
  { "guile-ssh-error", ssh, 0 },
  { "node-error", cnd_decode_message, 0 },
  { "node-repl-error", cnd_decode_message, 0 },
  { 0 },
};

void
cnd_init_package_decoders (void)
{
  git_error_name = scm_from_utf8_symbol ("<git-error>");
  git_name = scm_from_utf8_symbol ("libgit2");
}
