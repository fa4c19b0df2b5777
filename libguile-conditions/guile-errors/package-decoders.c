/* The decoders for libraries that are packaged apart from Guile.  None of
   them is needed to build or to run this one, so their codes are written
   out here.  See decoders.h.  */

#include "guile-errors/decoders.h"
#include "guile/objects.h"
#include "support/names.h"
#include "text/printing.h"
#include "types/record-types.h"

#include <dlfcn.h>
#include <limits.h>
#include <string.h>

#define T CND_IS
#define BAD_VALUE (T (DOMAIN) | T (VALUE))
#define NO_MEMORY (T (MEMORY) | T (RESTRICTION))

static SCM git_error_name;
static SCM git_name;

/* Codes.  */

/* A table of these ends with a row of zeros.  */
typedef struct
{
  int code;
  cnd_symbol_set types;
} meaning;

static cnd_symbol_set
types_of (int code, const meaning *row)
{
  while (row->types != 0 && row->code != code)
    row++;
  return row->types;
}

static bool
is_code (SCM obj)
{
  return scm_is_signed_integer (obj, INT_MIN, INT_MAX);
}

/* What FUNCTION of LIBRARY says of the code of F.  The library that failed
   is loaded already; if it is not, nothing is loaded to ask it.  */
static SCM
ask_library (const cnd_failure *f, const char *library, const char *function)
{
  void *handle = dlopen (library, RTLD_LAZY | RTLD_NOLOAD);
  if (handle == NULL)
    return SCM_BOOL_F;
  const char *(*describe) (int) = NULL;
  *(void **)&describe = dlsym (handle, function);
  const char *text = describe != NULL ? describe (scm_to_int (f->code)) : NULL;
  /* The library's first user keeps it, and so the text, in memory.  */
  dlclose (handle);
  return text == NULL ? SCM_BOOL_F : scm_from_locale_string (text);
}

static SCM
explain_by_code (const cnd_failure *f)
{
  return scm_list_1 (cnd_c_format ("Error code ~A", scm_list_1 (f->code)));
}

/* guile-json throws the port when it reads, and the value when it writes.  */

static bool
json (cnd_failure *f)
{
  if (!cnd_has_arguments (f, 1))
    return false;
  SCM culprit = SCM_CAR (f->args);
  if (SCM_INPUT_PORT_P (culprit))
    {
      f->port = culprit;
      f->types = T (READ) | T (LEXICAL);
      return cnd_say_formatted (f, "Invalid JSON", SCM_EOL);
    }
  f->value = culprit;
  f->types = BAD_VALUE;
  return cnd_say_formatted (f, "Cannot be written as JSON: ~S", f->args);
}

/* guile-sqlite3.  */

#define SQLITE_PRIMARY_CODE 0xff

static const meaning sqlite_codes[] = {
  { 3, T (SECURITY) },            /* SQLITE_PERM */
  { 5, T (CONCURRENCY) },         /* SQLITE_BUSY */
  { 6, T (CONCURRENCY) },         /* SQLITE_LOCKED */
  { 7, NO_MEMORY },               /* SQLITE_NOMEM */
  { 10, T (OS) },                 /* SQLITE_IOERR */
  { 14, T (FILE) },               /* SQLITE_CANTOPEN */
  { 18, T (RESTRICTION) },        /* SQLITE_TOOBIG */
  { 20, T (DOMAIN) | T (TYPE) },  /* SQLITE_MISMATCH */
  { 23, T (SECURITY) },           /* SQLITE_AUTH */
  { 25, T (DOMAIN) | T (RANGE) }, /* SQLITE_RANGE */
  { 0 },
};

static bool
sqlite (cnd_failure *f)
{
  SCM message = cnd_argument (f, 2);
  if (!cnd_has_arguments (f, 3) || !cnd_is_who (cnd_argument (f, 0))
      || !is_code (cnd_argument (f, 1))
      || (scm_is_true (message) && !scm_is_string (message)))
    return false;
  f->who = cnd_argument (f, 0);
  f->code = cnd_argument (f, 1);
  f->types
      = types_of (scm_to_int (f->code) & SQLITE_PRIMARY_CODE, sqlite_codes);
  return scm_is_true (message) ? cnd_say (f, message, SCM_EOL)
                               : cnd_say_later (f, explain_by_code);
}

/* guile-git throws a record, or #f if libgit2 kept no message.  It does not
   say which procedure failed.  */

static const meaning git_codes[] = {
  { -3, T (NONEXISTENT) },             /* GIT_ENOTFOUND */
  { -8, T (STATE) },                   /* GIT_EBAREREPO */
  { -9, T (STATE) },                   /* GIT_EUNBORNBRANCH */
  { -10, T (STATE) },                  /* GIT_EUNMERGED */
  { -12, BAD_VALUE },                  /* GIT_EINVALIDSPEC */
  { -14, T (CONCURRENCY) },            /* GIT_ELOCKED */
  { -16, T (SECURITY) },               /* GIT_EAUTH */
  { -17, T (NETWORK) | T (SECURITY) }, /* GIT_ECERTIFICATE */
  { -37, T (TIMEOUT) },                /* GIT_TIMEOUT */
  { 0 },
};

static const meaning git_classes[] = {
  { 1, NO_MEMORY },    /* GIT_ERROR_NOMEMORY */
  { 2, T (OS) },       /* GIT_ERROR_OS */
  { 12, T (NETWORK) }, /* GIT_ERROR_NET */
  { 0 },
};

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
      return cnd_say_formatted (f, "Failed, and gave no reason", SCM_EOL);
    }
  if (!cnd_is_record (record)
      || !scm_is_eq (cnd_type_name (cnd_type_of (record)), git_error_name)
      || !is_code (field_named (record, cnd_name.code))
      || !is_code (field_named (record, cnd_name.code_class))
      || !scm_is_string (field_named (record, cnd_name.message)))
    return false;
  f->who = git_name;
  f->code = field_named (record, cnd_name.code);
  f->code_class = field_named (record, cnd_name.code_class);
  f->types = types_of (scm_to_int (f->code), git_codes)
             | types_of (scm_to_int (f->code_class), git_classes);
  return cnd_say (f, field_named (record, cnd_name.message), SCM_EOL);
}

/* guile-gnutls throws a member of an enumeration, who, and any details.  */

static const meaning gnutls_codes[] = {
  { -9, T (NETWORK) },                  /* UNEXPECTED_PACKET_LENGTH */
  { -12, T (NETWORK) },                 /* FATAL_ALERT_RECEIVED */
  { -15, T (NETWORK) },                 /* UNEXPECTED_PACKET */
  { -25, NO_MEMORY },                   /* MEMORY_ERROR */
  { -53, T (NETWORK) | T (OUTPUT) },    /* PUSH_ERROR */
  { -54, T (NETWORK) | T (INPUT) },     /* PULL_ERROR */
  { -64, T (FILE) },                    /* FILE_ERROR */
  { -110, T (NETWORK) | T (EOF) },      /* PREMATURE_TERMINATION */
  { -319, T (NETWORK) | T (TIMEOUT) },  /* TIMEDOUT */
  { -348, T (NETWORK) | T (SECURITY) }, /* CERTIFICATE_VERIFICATION_ERROR */
  { 0 },
};

static SCM
explain_gnutls (const cnd_failure *f)
{
  SCM text = ask_library (f, "libgnutls.so.30", "gnutls_strerror");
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
  f->types = types_of (code, gnutls_codes);
  cnd_say_later (f, explain_gnutls);
  f->irritants = SCM_CDDR (f->args);
  return true;
}

/* guile-gcrypt throws who, but for one key, and libgcrypt's code.  */

static SCM
explain_gcrypt (const cnd_failure *f)
{
  SCM source = ask_library (f, "libgcrypt.so.20", "gcry_strsource");
  SCM text = ask_library (f, "libgcrypt.so.20", "gcry_strerror");
  return scm_is_true (source) && scm_is_true (text)
             ? scm_list_3 (source, scm_from_utf8_string (": "), text)
             : explain_by_code (f);
}

static bool
gcrypt (cnd_failure *f)
{
  const bool named
      = cnd_has_arguments (f, 2) && scm_is_symbol (SCM_CAR (f->args));
  if ((!named && !cnd_has_arguments (f, 1))
      || !is_code (cnd_argument (f, named)))
    return false;
  f->who = named ? SCM_CAR (f->args) : SCM_BOOL_F;
  f->code = cnd_argument (f, named);
  return cnd_say_later (f, explain_gcrypt);
}

/* guile-ssh's C throws as `scm-error' does, but its message is no format
   and the third argument is any value.  */

static bool
ssh (cnd_failure *f)
{
  if (!cnd_has_arguments (f, 4) || !scm_is_string (cnd_argument (f, 0))
      || !scm_is_string (cnd_argument (f, 1)))
    return cnd_decode_sentence (f);
  SCM culprit = cnd_argument (f, 2);
  f->who = cnd_argument (f, 0);
  if (scm_is_true (cnd_argument (f, 3)))
    return cnd_say (f, cnd_argument (f, 1), SCM_CDDR (f->args));
  if (scm_ilength (culprit) >= 0)
    return cnd_say (f, cnd_argument (f, 1), culprit);
  f->value = scm_is_true (culprit) ? culprit : SCM_UNDEFINED;
  return cnd_say (f, cnd_argument (f, 1), SCM_EOL);
}

/* guile-zlib throws who, a code and a message, and may leave out any.  */

static const struct
{
  int code;
  cnd_symbol_set types;
  const char *message;
} zlib_codes[] = {
  { 2, T (INPUT), "The data needs a dictionary" },
  { -1, T (OS), "The stream cannot be read or written" },
  { -2, BAD_VALUE, "Bad parameter, or inconsistent stream" },
  { -3, T (INPUT), "The compressed data is corrupt" },
  { -4, NO_MEMORY, "Out of memory" },
  { -5, T (EOF), "The data ended early, or the buffer is too small" },
  { -6, T (VERSION_SKEW), "The version of zlib does not match" },
};

static bool
zlib (cnd_failure *f)
{
  SCM rest = f->args;
  if (!scm_is_symbol (cnd_argument (f, 0)) && !is_code (cnd_argument (f, 0)))
    return false;
  if (scm_is_symbol (SCM_CAR (rest)))
    {
      f->who = SCM_CAR (rest);
      rest = SCM_CDR (rest);
    }

  const char *message = "zlib failed";
  if (is_code (cnd_element (rest, 0)))
    {
      f->code = SCM_CAR (rest);
      rest = SCM_CDR (rest);
    }
  for (size_t i = 0; i < sizeof zlib_codes / sizeof *zlib_codes; i++)
    if (scm_is_eq (f->code, scm_from_int (zlib_codes[i].code)))
      {
        f->types = zlib_codes[i].types;
        message = zlib_codes[i].message;
      }
  if (scm_is_string (cnd_element (rest, 0)))
    return cnd_say (f, SCM_CAR (rest), SCM_CDR (rest));
  return cnd_say_formatted (
      f, message, scm_is_true (cnd_element (rest, 0)) ? rest : SCM_EOL);
}

const cnd_decoder cnd_package_decoders[] = {
  { "json-invalid", json, 0 },
  { "sqlite-error", sqlite, 0 },
  { "git-error", git, 0 },
  { "gnutls-error", gnutls, 0 },
  { "gcry-error", gcrypt, 0 },
  { "gcrypt-error", gcrypt, 0 },
  { "guile-ssh-error", ssh, 0 },
  { "node-error", cnd_decode_sentence, 0 },
  { "node-repl-error", cnd_decode_sentence, 0 },
  { "zlib-error", zlib, 0 },
  { 0 },
};

void
cnd_init_package_decoders (void)
{
  git_error_name = scm_from_utf8_symbol ("<git-error>");
  git_name = scm_from_utf8_symbol ("libgit2");
}
