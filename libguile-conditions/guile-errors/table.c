/* The table that classifies Guile's own errors.

   Each row whose conditions all hold adds its types, in order.  A row
   looks only at what does not change with the locale: the key, the errno,
   the procedure's name, and the text that is written in Guile's source.  */

#include "guile-errors/table.h"

#include "guile-errors/file-names.h"
#include "guile/records.h"
#include "support/lists.h"
#include "support/names.h"
#include "text/strings.h"

#include <errno.h>
#include <string.h>

#define WHO_SIZE 40
#define MAX_ERRNOS 14

/* A failure, with its strings at hand.  */
typedef struct
{
  const cnd_failure *failure;
  char who[WHO_SIZE + 2]; /* between spaces, to be found in a list of names */
  char text[CND_TEXT_HEAD];
  char expected[WHO_SIZE]; /* from "(expecting ...)" */
} evidence;

typedef struct
{
  /* The conditions.  */
  const char *key;
  const char *who;  /* one of these names, each between spaces */
  const char *text; /* the message starts so */
  int errnos[MAX_ERRNOS];
  bool (*test) (const evidence *);
  cnd_symbol_set given;  /* earlier rows gave one of these */
  cnd_symbol_set unless; /* earlier rows gave none of these */

  /* The result.  */
  cnd_symbol_set types;
  cnd_record_set records; /* beyond those that the types imply */
  const char *message;
  bool first_is_what; /* the first irritant is the value at fault */
} row;

static bool
is_among (const evidence *e, const char *names)
{
  return e->who[0] != '\0' && strstr (names, e->who) != NULL;
}

static bool
starts_with (const char *text, const char *start)
{
  return strncmp (text, start, strlen (start)) == 0;
}

/* The tests that the rows use.  */

static bool
called_error (const evidence *e)
{
  return cnd_is_error_call (e->failure);
}

static bool
names_a_file (const evidence *e)
{
  return scm_is_string (e->failure->value);
}

static bool
used_closed_port (const evidence *e)
{
  SCM port = e->failure->value;
  if (!SCM_PORTP (port) || SCM_OPENP (port))
    return false;
  /* A port of the wrong direction may have been closed since.  */
  if (strstr (e->expected, "input") != NULL)
    return SCM_INPUT_PORT_P (port);
  if (strstr (e->expected, "output") != NULL)
    return SCM_OUTPUT_PORT_P (port);
  return strstr (e->expected, "port") != NULL
         || strstr (e->who, "port") != NULL
         || is_among (e, " display write newline simple-format force-output "
                         "read seek ftell fileno drain-input setvbuf "
                         "truncate-file get-output-string accept bind connect "
                         "listen send sendto recv! recvfrom! shutdown ");
}

static bool
changed_literal (const evidence *e)
{
  SCM obj = e->failure->value;
  return (scm_is_pair (obj) && starts_with (e->expected, "mutable pair"))
         || (scm_is_vector (obj)
             && starts_with (e->expected, "mutable vector"))
         || (scm_is_bytevector (obj)
             && starts_with (e->expected, "mutable bytevector"))
         || (scm_is_bitvector (obj)
             && starts_with (e->expected, "mutable bitvector"))
         || (scm_is_array (obj) && starts_with (e->expected, "mutable array"));
}

/* Guile reports some indices that are too large as ill-typed.  */
static bool
index_too_large (const evidence *e)
{
  SCM obj = e->failure->value;
  return (starts_with (e->expected, "small integer")
          && scm_is_exact_integer (obj))
         || (scm_is_null (obj)
             && is_among (e, " list-head list-tail take take! drop "));
}

static bool
wanted_list (const evidence *e)
{
  return scm_is_pair (e->failure->value)
         && (strstr (e->expected, "list") != NULL
             || strstr (e->text, "a list") != NULL
             || strstr (e->text, "non-list") != NULL
             || is_among (e, " length length+ reverse reverse! list-copy "
                             "vector string list->vector list->string filter "
                             "filter! sort sort! sort-list stable-sort merge "
                             "last-pair delete delete! delq delv count "
                             "concatenate string-join u8-list->bytevector "));
}

static bool
list_is_circular (const evidence *e)
{
  return wanted_list (e) && scm_is_pair (cnd_list_end (e->failure->value));
}

static bool
list_is_improper (const evidence *e)
{
  if (starts_with (e->expected, "empty list"))
    return is_among (e, " append append! ");
  if (!wanted_list (e))
    return false;
  SCM end = cnd_list_end (e->failure->value);
  return !scm_is_pair (end) && !scm_is_null (end);
}

static bool
divided (const evidence *e)
{
  return is_among (e, " divide / quotient remainder modulo make-ratio ")
         || strstr (e->who, "-quotient ") != NULL
         || strstr (e->who, "-remainder ") != NULL
         || strstr (e->who, "-divide ") != NULL
         || strstr (e->who, "/ ") != NULL;
}

static bool
input_ended (const evidence *e)
{
  return strstr (e->text, "end of input") != NULL
         || strstr (e->text, "end of file") != NULL
         || starts_with (e->text, "unterminated")
         || cnd_is_member (SCM_EOF_VAL, e->failure->irritants);
}

#define T CND_IS
#define MISSING_FILE (T (FILE) | T (NOT_FOUND) | T (NONEXISTENT))
#define NO_MEMORY (T (MEMORY) | T (RESTRICTION))
#define BAD_VALUE (T (DOMAIN) | T (VALUE))

#define SOCKET_CALLS                                                          \
  " socket socketpair getsockopt setsockopt shutdown connect bind listen "    \
  "accept getsockname getpeername recv! send recvfrom! sendto inet-ntop "     \
  "inet-pton gethost getnet getproto getserv "

/* Rows with the same key stand together.  */
/* clang-format off */
static const row table[] = {
  { "system-error", .types = T (OS) },
  { "system-error", .who = SOCKET_CALLS, .types = T (NETWORK) },
  { "system-error", .who = CND_FILE_CALLS, .types = T (FILE) },
  { "system-error", .errnos = { EADDRINUSE, EADDRNOTAVAIL, ECONNABORTED,
      ECONNREFUSED, ECONNRESET, EHOSTDOWN, EHOSTUNREACH, EISCONN, ENETDOWN,
      ENETRESET, ENETUNREACH, ENOTCONN, EDESTADDRREQ },
    .unless = T (FILE), .types = T (NETWORK) },
  { "system-error", .test = names_a_file, .unless = T (NETWORK),
    .types = T (FILE) },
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

  { "wrong-type-arg", .test = used_closed_port, .types = T (CLOSED) },
  { "wrong-type-arg", .test = changed_literal, .types = T (IMMUTABILITY) },
  { "wrong-type-arg", .test = index_too_large,
    .types = T (DOMAIN) | T (RANGE) },
  { "wrong-type-arg", .test = list_is_circular, .types = T (CIRCULAR_LIST) },
  { "wrong-type-arg", .test = list_is_improper, .types = T (IMPROPER_LIST) },
  { "wrong-type-arg", .unless = T (CLOSED) | T (IMMUTABILITY) | T (RANGE),
    .types = T (DOMAIN) | T (TYPE) },

  { "out-of-range", .types = T (DOMAIN) | T (RANGE) },
  { "out-of-range", .who = " string_port_seek bytevector_input_port_seek "
      "bytevector_output_port_seek ", .types = T (INVALID_POSITION) },
  { "out-of-range", .who = " inexact->exact ", .types = T (CONVERSION) },

  { "misc-error", .text = "string is read-only: ~s", .first_is_what = true,
    .types = T (IMMUTABILITY) },
  { "misc-error", .text = "field is immutable", .types = T (IMMUTABILITY) },
  { "misc-error", .text = "Circular structure in position ",
    .first_is_what = true,
    .types = T (DOMAIN) | T (TYPE) | T (CIRCULAR_LIST) },
  { "misc-error", .text = "wrong number of indices, expecting ~",
    .types = BAD_VALUE },
  { "misc-error", .who = " variable-ref fluid-ref fluid-ref* ",
    .first_is_what = true, .types = T (UNDEFINED) },
  { "misc-error", .text = "No variable named", .first_is_what = true,
    .types = T (UNDEFINED) },
  { "misc-error", .text = "Unable to find file ~S", .first_is_what = true,
    .types = MISSING_FILE },
  { "misc-error", .text = "no code for module", .first_is_what = true,
    .types = T (NONEXISTENT) },
  { "misc-error", .text = "Module named ~s ", .first_is_what = true,
    .types = T (NONEXISTENT) },
  { "misc-error", .text = "Key not in table", .first_is_what = true,
    .types = T (NONEXISTENT) },
  { "misc-error", .who = " getpw getgr ", .types = T (NONEXISTENT) },
  { "misc-error", .text = "incompatible module version already loaded",
    .first_is_what = true, .types = T (VERSION_SKEW) },
  { "misc-error", .text = "invalid or unknown character encoding ~",
    .first_is_what = true, .types = T (ENCODING) | T (UNSUPPORTED) },
  { "misc-error", .text = "Directory ~S is not open", .first_is_what = true,
    .types = T (CLOSED) },
  { "misc-error", .who = " seek truncate-file ", .text = "port is not ",
    .first_is_what = true, .types = T (UNSUPPORTED) },
  { "misc-error", .who = " lock-mutex ", .text = "mutex already locked",
    .types = T (CONCURRENCY) | T (DEADLOCK) },
  { "misc-error", .who = " unlock-mutex wait-condition-variable ",
    .text = "mutex not locked", .types = T (CONCURRENCY) | T (STATE) },
  { "misc-error", .who = " abort %continuation-call ",
    .types = T (CONTINUATION) },
  { "misc-error", .text = "Wrong number of values returned to continuation",
    .types = T (ARITY) },
  { "misc-error", .text = "Too few values returned to continuation",
    .types = T (ARITY) },
  { "misc-error", .text = "Zero values returned to single-valued",
    .types = T (ARITY) },
  { "misc-error", .test = called_error, .unless = T (ARITY),
    .types = T (SIMPLE) },

  { "numerical-overflow", .types = T (ARITHMETIC) },
  { "numerical-overflow", .test = divided, .types = T (DIVIDE),
    .message = "Division by zero" },
  { "numerical-overflow", .who = " log log10 atan modulo-expt ",
    .types = T (DOMAIN) },
  { "numerical-overflow", .who = " ash round-ash integer-expt expt * ",
    .types = T (BIGNUM) },
  { "numerical-overflow", .unless = T (DIVIDE) | T (DOMAIN),
    .types = T (RESTRICTION) },

  { "read-error", .types = T (READ) | T (LEXICAL) },
  { "read-error", .test = input_ended, .types = T (EOF) },

  { "limit-exceeded", .types = T (RESTRICTION) },
  { "limit-exceeded", .text = "Time limit", .types = T (TIMEOUT) },
  { "limit-exceeded", .text = "Allocation limit", .types = T (MEMORY) },

  { "goops-error", .text = "Unbound slot", .types = T (UNDEFINED) },
  { "goops-error", .text = "No slot with name", .types = T (NONEXISTENT) },
  { "goops-error", .text = "No applicable method", .types = T (TYPE) },
  { "goops-error", .unless = T (UNDEFINED), .types = T (DOMAIN) },

  { "wrong-number-of-args", .first_is_what = true, .types = T (ARITY) },
  { "vm-run", .types = T (ARITY) },
  { "unbound-variable", .first_is_what = true, .types = T (UNDEFINED) },
  { "syntax-error", .types = T (SYNTAX) },
  { "match-error", .types = T (MATCH) },
  { "sxml-match-error", .types = T (MATCH) },
  { "encoding-error", .types = T (ENCODING) },
  { "decoding-error", .types = T (ENCODING) },
  { "keyword-argument-error", .types = BAD_VALUE },
  { "regular-expression-syntax", .types = BAD_VALUE },
  { "null-pointer-error", .types = BAD_VALUE },
  { "program-error", .types = T (LOW_LEVEL_ERROR) },
  { "vm-error", .types = T (LOW_LEVEL_ERROR) },
  { "signal", .types = T (OS) },
  { "q-empty", .types = T (STATE), .message = "The queue is empty" },
  { "stack-overflow", .types = NO_MEMORY },
  { "out-of-memory", .types = NO_MEMORY },
  { "memory-allocation-error", .types = NO_MEMORY },
  { "getaddrinfo-error", .types = T (NETWORK) },
  { "host-not-found", .types = T (NETWORK) | T (NONEXISTENT) },
  { "no-data", .types = T (NETWORK) },
  { "no-recovery", .types = T (NETWORK) },
  { "try-again", .types = T (NETWORK) },
  { "tls-certificate-error", .types = T (NETWORK) | T (SECURITY) },
  { "gnutls-not-available", .types = T (UNSUPPORTED) },
  { "quit", .types = 0 },
};
/* clang-format on */

#define ROW_COUNT (sizeof table / sizeof *table)

static SCM keys[ROW_COUNT];

/* The interpreter passes what it expected as an irritant; the compiler
   writes it into the format.  */
static void
find_expectation (evidence *e)
{
  static const char lead[] = "(expecting ";
  const char *found = strstr (e->text, lead);
  if (found == NULL)
    return;
  const size_t start = (size_t)(found - e->text) + sizeof lead - 1;
  SCM irritants = e->failure->irritants;
  if (e->text[start] == '~')
    cnd_copy_head (
        cnd_element (irritants, (size_t)scm_ilength (irritants) - 2), 0,
        e->expected, sizeof e->expected);
  else
    cnd_copy_head (e->failure->message, start, e->expected,
                   sizeof e->expected);
}

static void
gather_evidence (evidence *e, const cnd_failure *f)
{
  e->failure = f;
  e->who[0] = e->expected[0] = '\0';
  if (scm_is_string (f->who))
    {
      e->who[0] = ' ';
      cnd_copy_head (f->who, 0, e->who + 1, WHO_SIZE);
      const size_t end = strlen (e->who);
      e->who[end] = ' ';
      e->who[end + 1] = '\0';
    }
  cnd_copy_head (f->message, f->text_start, e->text, sizeof e->text);
  find_expectation (e);
}

static bool
has_errno (const row *r, int errnum)
{
  for (size_t i = 0; i < MAX_ERRNOS && r->errnos[i] != 0; i++)
    if (r->errnos[i] == errnum)
      return true;
  return false;
}

static bool
matches (const row *r, const evidence *e, cnd_symbol_set so_far)
{
  return (r->errnos[0] == 0 || has_errno (r, e->failure->errnum))
         && (r->given == 0 || (so_far & r->given) != 0)
         && (so_far & r->unless) == 0
         && (r->who == NULL || is_among (e, r->who))
         && (r->text == NULL || starts_with (e->text, r->text))
         && (r->test == NULL || r->test (e));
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

cnd_class
cnd_classify (const cnd_failure *f)
{
  cnd_class class = { .own_type = SCM_BOOL_F, .what = f->value };
  bool matched = false;
  size_t i = 0;
  while (i < ROW_COUNT && !scm_is_eq (keys[i], f->key))
    i++;

  evidence e;
  gather_evidence (&e, f);
  for (; i < ROW_COUNT && scm_is_eq (keys[i], f->key); i++)
    if (matches (&table[i], &e, class.symbols))
      {
        apply_row (&table[i], f, &class);
        matched = true;
      }

  if (scm_is_true (f->file_names))
    class.what = SCM_CAR (f->file_names);
  if (!matched)
    {
      class.symbols = cnd_symbol_set_of (f->key);
      if (class.symbols == 0 && scm_is_symbol (f->key))
        class.own_type = f->key;
    }

  /* Guile's own category stays, except that it takes every numerical
     overflow for a restriction.  */
  class.records |= cnd_implied_records (class.symbols)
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
  return list;
}

void
cnd_init_classification (void)
{
  for (size_t i = 0; i < ROW_COUNT; i++)
    keys[i] = scm_from_utf8_symbol (table[i].key);
}
