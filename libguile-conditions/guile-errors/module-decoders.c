/* The decoders for the modules that Guile ships.  See decoders.h.  */

#include "guile-errors/code-tables.h"
#include "guile-errors/decoders.h"
#include "guile-errors/type-sets.h"
#include "text/printing.h"
#include "text/strings.h"

#include <limits.h>
#include <netdb.h>

static SCM resolver_name;
static SCM host_mismatch;
static SCM invalid_certificate;

/* The core.  */

/* `iota' throws just the value, and (ice-9 i18n) a message before it.  */
static bool
value_alone (cnd_failure *f)
{
  if (cnd_has_arguments (f, 1) && !scm_is_string (SCM_CAR (f->args)))
    cnd_set_format (f, "Bad argument: ~S", f->args);
  else if (!cnd_has_arguments (f, 2) || scm_is_string (cnd_argument (f, 1))
           || !cnd_decode_message (f))
    return false;
  f->value = SCM_CAR (f->irritants);
  return true;
}

static SCM
explain_resolver (const cnd_failure *f)
{
  return scm_list_1 (
      scm_from_locale_string (gai_strerror (scm_to_int (SCM_CAR (f->args)))));
}

static bool
resolver (cnd_failure *f)
{
  if (!scm_is_signed_integer (cnd_argument (f, 0), INT_MIN, INT_MAX))
    return false;
  f->who = resolver_name;
  f->code = cnd_argument (f, 0);
  f->types = cnd_types_of_code (scm_to_int (f->code), cnd_resolver_codes);
  return cnd_defer_message (f, explain_resolver);
}

static bool
lone_message (cnd_failure *f)
{
  return cnd_has_arguments (f, 1) && cnd_decode_message (f);
}

static bool
unknown_message (cnd_failure *f)
{
  return cnd_has_arguments (f, 2) && scm_is_symbol (SCM_CAR (f->args))
         && scm_ilength (cnd_argument (f, 1)) >= 0
         && cnd_set_format (f, "Unknown operation ~S, with arguments ~S",
                            f->args);
}

static bool
unknown_option (cnd_failure *f)
{
  return cnd_has_arguments (f, 1)
         && cnd_set_format (f, "Unknown option: ~S", f->args);
}

static bool
no_test_runner (cnd_failure *f)
{
  return cnd_has_arguments (f, 0)
         && cnd_set_format (f, "There is no test runner", SCM_EOL);
}

/* The web.  */

static bool
format_and_list (cnd_failure *f)
{
  if (!cnd_has_arguments (f, 2) || !scm_is_string (SCM_CAR (f->args))
      || scm_ilength (cnd_argument (f, 1)) < 0)
    return false;
  f->message = SCM_CAR (f->args);
  return cnd_set_format (f, NULL, cnd_argument (f, 1));
}

/* One key serves for what a peer sent, and for what the program built.  */
static bool
http_message (cnd_failure *f)
{
  static const struct
  {
    const char *format;
    cnd_symbol_set types;
  } received[] = {
    { "Bad Request-Line: ~s", BAD_TEXT },
    { "Bad Response-Line: ~s", BAD_TEXT },
    { "Invalid method: ~a", BAD_TEXT },
    { "Invalid URI: ~a", BAD_TEXT },
    { "Missing Request-URI", BAD_TEXT },
    { "EOF while reading request body: ~a bytes of ~a", T (INPUT) | T (EOF) },
    { "EOF while reading response body: ~a bytes of ~a", T (INPUT) | T (EOF) },
  };
  if (!format_and_list (f))
    return false;
  f->types = CND_BAD_VALUE;
  for (size_t i = 0; i < sizeof received / sizeof *received; i++)
    if (cnd_is_text (f->message, received[i].format))
      f->types = received[i].types;
  return true;
}

static bool
header_part (cnd_failure *f, const char *format)
{
  if (!cnd_has_arguments (f, 2) || !scm_is_symbol (SCM_CAR (f->args)))
    return false;
  f->value = cnd_argument (f, 1);
  f->types = SCM_EOF_OBJECT_P (f->value) ? T (EOF) : 0;
  return cnd_set_format (f, format, f->args);
}

static bool
header (cnd_failure *f)
{
  return header_part (f, "Bad ~A header: ~S");
}

static bool
header_component (cnd_failure *f)
{
  return header_part (f, "Bad ~A header component: ~S");
}

static bool
certificate (cnd_failure *f)
{
  SCM reason = cnd_argument (f, 0);
  if (scm_is_eq (reason, host_mismatch) && cnd_has_arguments (f, 3))
    cnd_set_format (f, "The certificate is not for ~S", SCM_CDDR (f->args));
  else if (scm_is_eq (reason, invalid_certificate) && cnd_has_arguments (f, 4))
    cnd_set_format (f, "The certificate of ~S cannot be verified: ~A",
                    SCM_CDDR (f->args));
  else
    return false;
  f->value = cnd_argument (f, 2);
  return true;
}

/* XML and Texinfo.  */

static bool
ends_in_space (SCM string)
{
  const size_t length = scm_c_string_length (string);
  return length == 0 || cnd_char_at (string, length - 1) == ' ';
}

/* Strings bring their own spaces, as a rule, but not before other values.  */
static SCM
join_fragments (const cnd_failure *f)
{
  SCM lists = SCM_EOL;
  bool spaced = true;
  for (SCM rest = SCM_CDR (f->args); scm_is_pair (rest); rest = SCM_CDR (rest))
    {
      SCM fragment = SCM_CAR (rest);
      if (!spaced && !scm_is_string (fragment))
        lists = scm_cons (scm_list_1 (scm_from_utf8_string (" ")), lists);
      lists = scm_cons (cnd_value_pieces (fragment, SCM_CHARP (fragment)),
                        lists);
      spaced = scm_is_string (fragment) && ends_in_space (fragment);
    }
  return scm_append (cnd_reverse (lists));
}

/* Whether the arguments are rather those of `scm-error'.  */
static bool
is_conventional (const cnd_failure *f)
{
  SCM irritants = cnd_argument (f, 2);
  return cnd_has_arguments (f, 4)
         && (scm_is_false (irritants) || scm_ilength (irritants) >= 0);
}

static bool
parser (cnd_failure *f)
{
  SCM port = cnd_argument (f, 0);
  SCM lead = cnd_argument (f, 1);
  if ((!SCM_PORTP (port) && (scm_is_true (port) || is_conventional (f)))
      || !scm_is_string (lead))
    return false;
  f->port = port;
  if (cnd_find_text (lead, "EOF") < scm_c_string_length (lead)
      || cnd_is_member (SCM_EOF_VAL, f->args))
    f->types = T (EOF);
  return cnd_defer_message (f, join_fragments);
}

/* Despite its key, this is about the form of a pattern.  */
static bool
sxml_pattern (cnd_failure *f)
{
  if (!cnd_has_arguments (f, 4) || !scm_is_string (cnd_argument (f, 1)))
    return false;
  const bool has_subform = scm_is_true (cnd_argument (f, 3));
  f->value = cnd_argument (f, has_subform ? 3 : 2);
  return cnd_set_message (f, cnd_argument (f, 1),
                          has_subform ? SCM_CDDDR (f->args) : SCM_EOL);
}

/* ECMAScript.  */

static bool
script_reference (cnd_failure *f)
{
  if (!cnd_has_arguments (f, 2) || !scm_is_symbol (cnd_argument (f, 1)))
    return false;
  f->value = cnd_argument (f, 1);
  return cnd_set_format (f, "The property ~A is read-only", SCM_CDR (f->args));
}

static bool
script_type (cnd_failure *f)
{
  return cnd_has_arguments (f, 2)
         && (scm_is_symbol (cnd_argument (f, 0))
             || scm_is_symbol (cnd_argument (f, 1)))
         && cnd_set_format (f, "Wrong type: ~S ~S", f->args);
}

const cnd_decoder cnd_module_decoders[] = {
  { "wrong-type-arg", value_alone, 0 },
  { "out-of-range", value_alone, 0 },
  { "getaddrinfo-error", resolver, 0 },
  { "not-understood", unknown_message, CND_BAD_VALUE },
  { "bad-get-option", unknown_option, CND_BAD_VALUE },
  { "bad-set-option", unknown_option, CND_BAD_VALUE },
  { "no-test-runner", no_test_runner, T (STATE) },
  { "uri-error", format_and_list, CND_BAD_VALUE },
  { "bad-request", http_message, 0 },
  { "bad-response", http_message, 0 },
  { "bad-header", header, BAD_TEXT },
  { "bad-header-component", header_component, BAD_TEXT },
  { "tls-certificate-error", certificate, 0 },
  { "gnutls-not-available", lone_message, 0 },
  { "parser-error", parser, BAD_TEXT },
  { "sxml-match-error", sxml_pattern, 0 },
  { "bad-type", lone_message, CND_BAD_TYPE },
  { "ReferenceError", script_reference, T (IMMUTABILITY) },
  { "TypeError", script_type, CND_BAD_TYPE },
  { 0 },
};

void
cnd_init_module_decoders (void)
{
  resolver_name = scm_symbol_to_string (scm_from_utf8_symbol ("getaddrinfo"));
  host_mismatch = scm_from_utf8_symbol ("host-mismatch");
  invalid_certificate = scm_from_utf8_symbol ("invalid-certificate");
}
