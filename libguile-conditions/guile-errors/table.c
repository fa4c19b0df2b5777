/* The table that classifies Guile's own errors.

   Each row whose conditions all hold adds its types, in order.  A row
   looks only at what does not change with the locale: the key, the errno,
   the procedure's name, and the text that is written in Guile's source.
   For what Guile raises by calling `error', see known-messages.c.  */

#include "guile-errors/table.h"

#include "guile-errors/file-names.h"
#include "guile-errors/libraries.h"
#include "guile-errors/match-keys.h"
#include "guile-errors/type-sets.h"
#include "support/lists.h"

#include <errno.h>
#include <string.h>

#define MAX_ERRNOS 14

typedef struct
{
  /* The conditions.  */
  const char *key;
  const char *who;  /* one of these names, each between spaces */
  const char *text; /* the whole format */
  int errnos[MAX_ERRNOS];
  bool (*test) (const cnd_match_keys *);
  cnd_symbol_set given;  /* earlier rows gave one of these */
  cnd_symbol_set unless; /* earlier rows gave none of these */

  /* The result.  */
  cnd_symbol_set types;
  cnd_record_set records; /* beyond those that the types imply */
  const char *message;
  bool first_is_what; /* the first irritant is the value at fault */
} row;

#define SOCKET_CALLS                                                          \
  " socket socketpair getsockopt setsockopt shutdown connect bind listen "    \
  "accept getsockname getpeername recv! send recvfrom! sendto inet-ntop "     \
  "inet-pton gethost getnet getproto getserv "

/* Rows with the same key stand together.  */
/* clang-format off */
static const row table[] = {
  { "system-error", .types = T (OS) },
  { "system-error", .test = cnd_names_a_file, .types = T (FILE) },
  { "system-error", .who = SOCKET_CALLS, .unless = T (FILE),
    .types = T (NETWORK) },
  { "system-error", .who = CND_FILE_CALLS, .test = cnd_may_be_about_a_file,
    .unless = T (FILE), .types = T (FILE) },
  /* Guile 3.0.11 blames this call when `copy-file' fails.  */
  { "system-error", .who = " sendfile ",
    .errnos = { ENOSPC, EDQUOT, EFBIG, EISDIR, EIO },
    .test = cnd_may_be_about_a_file, .types = T (FILE) },
  { "system-error", .who = " getgr ", .test = cnd_found_no_entry,
    .unless = T (FILE), .types = T (NONEXISTENT), .message = "entry not found" },
  { "system-error", .who = " getnet getproto getserv ",
    .test = cnd_found_no_entry, .unless = T (FILE), .first_is_what = true,
    .types = T (NONEXISTENT) },
  { "system-error", .who = " strptime setlocale ", .errnos = { EINVAL },
    .types = CND_BAD_VALUE },
  { "system-error", .errnos = { EADDRINUSE, EADDRNOTAVAIL, ECONNABORTED,
      ECONNREFUSED, ECONNRESET, EHOSTDOWN, EHOSTUNREACH, EISCONN, ENETDOWN,
      ENETRESET, ENETUNREACH, ENOTCONN, EDESTADDRREQ },
    .unless = T (FILE), .types = T (NETWORK) },
  { "system-error", .errnos = { ENOENT }, .given = T (FILE),
    .types = MISSING_FILE },
  { "system-error", .errnos = { EEXIST }, .given = T (FILE),
    .types = T (ALREADY_EXISTS) },
  { "system-error", .errnos = { EACCES, EPERM }, .given = T (FILE),
    .types = T (PROTECTION) },
  { "system-error", .errnos = { EROFS }, .given = T (FILE),
    .types = T (PROTECTION), .records = CND_RECORD (IO_READ_ONLY) },
  { "system-error", .errnos = { ENAMETOOLONG }, .given = T (FILE),
    .types = T (FILENAME) },
  { "system-error", .errnos = { EACCES, EPERM }, .unless = T (FILE),
    .types = T (SECURITY) },
  { "system-error", .who = " fport_read ", .types = T (INPUT) },
  { "system-error", .who = " fport_write ", .types = T (OUTPUT) },
  { "system-error", .who = " fport_seek ", .errnos = { EINVAL, EOVERFLOW },
    .types = T (INVALID_POSITION) },
  { "system-error", .errnos = { ESRCH, ECHILD }, .types = T (NONEXISTENT) },
  { "system-error", .errnos = { ETIMEDOUT }, .types = T (TIMEOUT) },
  { "system-error", .errnos = { ENOMEM }, .types = NO_MEMORY },
  { "system-error", .errnos = { EILSEQ }, .types = T (ENCODING) },
  { "system-error", .errnos = { EDEADLK }, .types = T (DEADLOCK) },
  { "system-error", .errnos = { ENOSYS, ENOTSUP, EOPNOTSUPP, ESPIPE,
      EAFNOSUPPORT, EPROTONOSUPPORT }, .types = T (UNSUPPORTED) },

  { "wrong-type-arg", .test = cnd_used_closed_port, .types = T (CLOSED) },
  { "wrong-type-arg", .test = cnd_changed_literal, .types = T (IMMUTABILITY) },
  { "wrong-type-arg", .test = cnd_index_too_large,
    .types = T (DOMAIN) | T (RANGE) },
  { "wrong-type-arg", .test = cnd_list_is_circular, .types = T (CIRCULAR_LIST) },
  { "wrong-type-arg", .test = cnd_list_is_improper, .types = T (IMPROPER_LIST) },
  /* (srfi srfi-4 gnu) gives an empty message.  */
  { "wrong-type-arg", .text = "", .test = cnd_has_format,
    .message = "Wrong type argument" },
  { "wrong-type-arg", .unless = T (CLOSED) | T (IMMUTABILITY) | T (RANGE),
    .types = T (DOMAIN) | T (TYPE) },

  { "out-of-range", .types = T (DOMAIN) | T (RANGE) },
  { "out-of-range", .who = " string_port_seek bytevector_input_port_seek "
      "bytevector_output_port_seek ", .types = T (INVALID_POSITION) },
  { "out-of-range", .who = " inexact->exact ", .types = T (CONVERSION) },

  { "misc-error", .test = cnd_called_error, .types = T (SIMPLE) },
  { "misc-error", .text = "string is read-only: ~s", .first_is_what = true,
    .types = T (IMMUTABILITY) },
  { "misc-error", .text = "Circular structure in position 1: ~S",
    .first_is_what = true,
    .types = T (DOMAIN) | T (TYPE) | T (CIRCULAR_LIST) },
  { "misc-error", .text = "wrong number of indices, expecting ~A",
    .types = CND_BAD_VALUE },
  { "misc-error", .text = "wrong number of indices, expecting ~a",
    .types = CND_BAD_VALUE },
  { "misc-error", .who = " variable-ref fluid-ref fluid-ref* ",
    .first_is_what = true, .types = T (UNDEFINED) },
  { "misc-error", .text = "No variable bound to ~s in module ~s",
    .first_is_what = true, .types = T (UNDEFINED) },
  { "misc-error", .text = "Unable to find file ~S in load path",
    .first_is_what = true, .types = MISSING_FILE },
  { "misc-error", .text = "Module named ~s does not exist",
    .first_is_what = true, .types = T (NONEXISTENT) },
  { "misc-error", .text = "Module named ~s has no public interface",
    .first_is_what = true, .types = T (NONEXISTENT) },
  { "misc-error", .who = " getpw getgr ", .types = T (NONEXISTENT) },
  { "misc-error", .who = " load-foreign-library ", .first_is_what = true,
    .types = MISSING_FILE },
  { "misc-error", .who = " dlopen dynamic-link ", .first_is_what = true,
    .types = T (FILE) },
  { "misc-error", .who = " dlopen ", .test = cnd_found_no_library,
    .types = MISSING_FILE },
  { "misc-error", .who = " dlsym ", .first_is_what = true,
    .types = T (NONEXISTENT) },
  { "misc-error", .who = " dynamic-pointer ", .text = "Symbol not found: ~a",
    .first_is_what = true, .types = T (NONEXISTENT) },
  { "misc-error", .text = "invalid or unknown character encoding ~s",
    .first_is_what = true, .types = T (ENCODING) | T (UNSUPPORTED) },
  { "misc-error", .text = "Directory ~S is not open.", .first_is_what = true,
    .types = T (CLOSED) },
  { "misc-error", .who = " seek ", .text = "port is not seekable",
    .first_is_what = true, .types = T (UNSUPPORTED) },
  { "misc-error", .who = " truncate-file ", .text = "port is not truncatable",
    .first_is_what = true, .types = T (UNSUPPORTED) },
  { "misc-error", .who = " lock-mutex ",
    .text = "mutex already locked by thread",
    .types = T (CONCURRENCY) | T (DEADLOCK) },
  { "misc-error", .who = " unlock-mutex wait-condition-variable ",
    .types = T (CONCURRENCY) | T (STATE) },
  { "misc-error", .who = " abort %continuation-call ",
    .types = T (CONTINUATION) },
  { "misc-error",
    .text = "Wrong number of values returned to continuation (expected ~a)",
    .types = T (ARITY) },
  { "misc-error", .text = "Hook ~S requires ~A arguments", .types = T (ARITY) },
  { "misc-error", .who = " inet-pton inet-ntop inet-aton make-socket-address "
      "simple-format string-join make-mutex args-fold make-shared-array "
      "set-port-conversion-strategy! ", .types = CND_BAD_VALUE },
  { "misc-error", .text = "~A is not a valid version", .first_is_what = true,
    .types = CND_BAD_VALUE },
  { "misc-error", .text = "another process is already sending on ~A",
    .types = T (CONCURRENCY) | T (STATE) },
  { "misc-error", .text = "another process is already receiving on ~A",
    .types = T (CONCURRENCY) | T (STATE) },
  { "misc-error", .text = "TIME-ERROR type ~A: ~S", .test = cnd_lacks_clock,
    .types = T (UNSUPPORTED) },
  { "misc-error", .text = "TIME-ERROR type ~A: ~S", .unless = T (UNSUPPORTED),
    .types = CND_BAD_VALUE },
  { "misc-error", .text = "TIME-ERROR type ~A", .types = CND_BAD_VALUE },

  { "numerical-overflow", .types = T (ARITHMETIC) },
  { "numerical-overflow", .test = cnd_divided, .types = T (DIVIDE),
    .message = "Division by zero" },
  { "numerical-overflow", .who = " log log10 atan modulo-expt ",
    .types = T (DOMAIN) },
  { "numerical-overflow", .who = " ash round-ash integer-expt expt * ",
    .types = T (BIGNUM) },
  { "numerical-overflow", .unless = T (DIVIDE) | T (DOMAIN),
    .types = T (RESTRICTION) },

  { "read-error", .types = T (READ) | T (LEXICAL) },
  { "read-error", .test = cnd_input_ended, .types = T (EOF) },

  { "limit-exceeded", .test = cnd_has_format, .types = T (RESTRICTION) },
  { "limit-exceeded", .text = "Time limit exceeded", .types = T (TIMEOUT) },
  { "limit-exceeded", .text = "Allocation limit exceeded", .types = T (MEMORY) },

  { "goops-error", .text = "Unbound slot in object ~S", .types = T (UNDEFINED) },
  { "goops-error", .text = "Slot `~S' is unbound in object ~S",
    .first_is_what = true, .types = T (UNDEFINED) },
  { "goops-error", .text = "Slot `~S' is unbound in class ~S",
    .first_is_what = true, .types = T (UNDEFINED) },
  { "goops-error", .text = "No slot with name `~S' in object ~S",
    .types = T (NONEXISTENT) },
  { "goops-error", .text = "No class slot with name `~S' in class ~S",
    .types = T (NONEXISTENT) },
  { "goops-error", .text = "No applicable method for ~S in call ~S",
    .types = T (TYPE) },
  { "goops-error", .unless = T (UNDEFINED), .types = T (DOMAIN) },

  { "wrong-number-of-args", .first_is_what = true, .types = T (ARITY) },
  { "vm-run", .types = T (ARITY) },
  { "unbound-variable", .first_is_what = true, .types = T (UNDEFINED) },
  { "syntax-error", .types = T (SYNTAX) },
  { "match-error", .types = T (MATCH) },
  { "sxml-match-error", .types = T (SYNTAX) },
  { "encoding-error", .types = T (ENCODING) },
  { "decoding-error", .types = T (ENCODING) },
  { "keyword-argument-error", .types = CND_BAD_VALUE },
  { "regular-expression-syntax", .types = CND_BAD_VALUE },
  { "null-pointer-error", .types = CND_BAD_VALUE },
  { "program-error", .types = T (LOW_LEVEL_ERROR) },
  { "vm-error", .types = T (LOW_LEVEL_ERROR) },
  { "signal", .test = cnd_has_format, .types = T (OS) },
  { "q-empty", .types = T (STATE), .message = "The queue is empty" },
  { "stack-overflow", .types = NO_MEMORY },
  { "out-of-memory", .types = NO_MEMORY },
  { "memory-allocation-error", .types = NO_MEMORY },
  { "getaddrinfo-error", .types = T (NETWORK) },
  { "host-not-found", .test = cnd_has_format, .types = T (NETWORK) | T (NONEXISTENT) },
  { "no-data", .test = cnd_has_format, .types = T (NETWORK) },
  { "no-recovery", .test = cnd_has_format, .types = T (NETWORK) },
  { "try-again", .test = cnd_has_format, .types = T (NETWORK) },
  { "tls-certificate-error", .types = T (NETWORK) | T (SECURITY) },
  { "gnutls-not-available", .types = T (UNSUPPORTED) },
  { "quit", .types = 0 },
};
/* clang-format on */

#define ROW_COUNT (sizeof table / sizeof *table)

static SCM keys[ROW_COUNT];

static bool
has_errno (const row *r, int errnum)
{
  for (size_t i = 0; i < MAX_ERRNOS && r->errnos[i] != 0; i++)
    if (r->errnos[i] == errnum)
      return true;
  return false;
}

static bool
matches (const row *r, const cnd_match_keys *k, cnd_symbol_set so_far)
{
  return (r->errnos[0] == 0 || has_errno (r, k->failure->errnum))
         && (r->given == 0 || (so_far & r->given) != 0)
         && (so_far & r->unless) == 0
         && (r->who == NULL || cnd_who_is_among (k, r->who))
         && (r->text == NULL
             || (k->text[0] == r->text[0] && strcmp (k->text, r->text) == 0))
         && (r->test == NULL || r->test (k));
}

static void
apply_row (const row *r, const cnd_failure *f, cnd_class *class)
{
  class->symbols |= r->types;
  class->records |= r->records;
  if (r->message != NULL)
    class->message = r->message;
  if (r->first_is_what && f->shape != CND_OPAQUE && scm_is_pair (f->irritants))
    class->what = SCM_CAR (f->irritants);
}

static size_t
first_row (SCM key)
{
  size_t i = 0;
  while (i < ROW_COUNT && !scm_is_eq (keys[i], key))
    i++;
  return i;
}

bool
cnd_is_guiles_key (SCM key)
{
  return first_row (key) < ROW_COUNT;
}

cnd_class
cnd_classify (const cnd_failure *f)
{
  cnd_class class = { .symbols = f->types,
                      .own_type = SCM_BOOL_F,
                      .what = f->value };
  bool matched = f->types != 0 && !f->is_described;

  cnd_match_keys k;
  cnd_get_match_keys (&k, f);
  for (size_t i = first_row (f->key);
       i < ROW_COUNT && scm_is_eq (keys[i], f->key); i++)
    if (matches (&table[i], &k, class.symbols))
      {
        apply_row (&table[i], f, &class);
        matched = true;
      }

  if (scm_is_true (f->file_names))
    class.what = SCM_CAR (f->file_names);
  if (!matched)
    {
      const cnd_symbol_set standard = cnd_symbol_set_of (f->key);
      class.symbols |= standard;
      if (standard == 0 && scm_is_symbol (f->key))
        class.own_type = f->key;
    }

  /* What a library says exists already may be a row or a branch, but the
     record type is that of a file.  */
  const cnd_symbol_set no_record
      = scm_is_true (f->code) && (class.symbols & T (FILE)) == 0
            ? T (ALREADY_EXISTS)
            : 0;
  /* Guile's own category stays, except that it takes every numerical
     overflow for a restriction.  */
  class.records |= cnd_implied_records (class.symbols & ~no_record)
                   | (f->category & ~CND_RECORD (RESTRICTION));
  return class;
}

SCM
cnd_classified_keys (void)
{
  SCM list = SCM_EOL;
  for (size_t i = 0; i < ROW_COUNT; i++)
    if (!cnd_is_member (keys[i], list))
      list = scm_cons (keys[i], list);
  return cnd_add_library_keys (list);
}

void
cnd_init_classification (void)
{
  for (size_t i = 0; i < ROW_COUNT; i++)
    keys[i] = scm_from_utf8_symbol (table[i].key);
}
