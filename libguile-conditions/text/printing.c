/* See printing.h.  */

#include "text/printing.h"

#include "guile/components.h"
#include "guile/objects.h"
#include "support/lists.h"
#include "text/secrets.h"
#include "text/strings.h"

#include <string.h>
#include <unictype.h>

#define MAX_DEPTH 32
#define MAX_ELEMENTS 64 /* in a bytevector or bitvector */
#define MAX_NUMBER_BITS 1600
#define CONDITION_WIDTH 120
#define FOREIGN_WIDTH 40 /* charged for an object with its own printer */

typedef struct
{
  SCM pieces; /* last first */
  size_t room;
  bool write;
  bool cut;
  bool opens_conditions;
} printer;

static SCM verbatim_strings;

static void print (printer *out, SCM obj, unsigned depth);

static void
add_piece (printer *out, SCM piece, size_t width)
{
  out->pieces = scm_cons (piece, out->pieces);
  out->room -= width < out->room ? width : out->room;
}

static void
add_string (printer *out, SCM string)
{
  add_piece (out, string, scm_c_string_length (string));
}

static void
add (printer *out, const char *text)
{
  add_string (out, scm_from_utf8_string (text));
}

/* Whether to stop here.  The first stop leaves an ellipsis.  */
static bool
is_full (printer *out)
{
  if (out->room == 0 && !out->cut)
    {
      add (out, "...");
      out->cut = true;
    }
  return out->room == 0;
}

static void
print_atom (printer *out, SCM obj)
{
  SCM port = scm_open_output_string ();
  (out->write ? scm_write : scm_display) (obj, port);
  add_string (out, cnd_mask_text (scm_get_output_string (port), false));
}

static bool
is_among (scm_t_wchar c, const char *ascii)
{
  return c > 0 && c < 128 && strchr (ascii, c) != NULL;
}

/* Whether every character of STRING is an ASCII letter, a digit or one of
   OTHERS.  Such text needs no escapes, and so no port to print it on.  */
static bool
is_plain_text (SCM string, const char *others)
{
  for (size_t i = scm_c_string_length (string); i-- > 0;)
    {
      const scm_t_wchar c = cnd_char_at (string, i);
      if (!((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')
            || (c >= '0' && c <= '9') || is_among (c, others)))
        return false;
    }
  return true;
}

/* Guile's printer tries to read a symbol's name as a number, and that raises
   if it has a large exponent, as in 12e4567.  */
static bool
may_have_large_exponent (SCM name)
{
  const size_t length = scm_c_string_length (name);
  if (length == 0 || !is_among (cnd_char_at (name, 0), "+-.#0123456789"))
    return false;
  int digits = -1; /* since the last marker of an exponent */
  for (size_t i = 1; i < length && digits < 3; i++)
    {
      const scm_t_wchar c = cnd_char_at (name, i);
      if (is_among (c, "deflsDEFLS"))
        digits = 0;
      else if (digits >= 0 && uc_decimal_value ((ucs4_t)c) >= 0)
        digits++;
      else if (!is_among (c, "+-"))
        digits = -1;
    }
  return digits == 3;
}

static void
print_symbol (printer *out, SCM symbol)
{
  SCM name = scm_symbol_to_string (symbol);
  if (may_have_large_exponent (name))
    {
      add (out, "#{");
      add_string (out, name);
      add (out, "}#");
    }
  else if (scm_is_true (scm_symbol_interned_p (symbol))
           && scm_c_string_length (name) > 0
           && !is_among (cnd_char_at (name, 0), "+-.0123456789")
           && is_plain_text (name, "!$%&*+-./<=>?^_~"))
    add_string (out, name);
  else
    print_atom (out, symbol);
}

static void
print_string (printer *out, SCM string)
{
  SCM masked = cnd_mask_text (string, false);
  const bool too_long = scm_c_string_length (masked) > out->room;
  SCM shown = too_long ? scm_c_substring (masked, 0, out->room) : masked;
  if (cnd_is_verbatim (string))
    add_string (out, shown);
  else if (out->write && is_plain_text (shown, " !#$%&'()*+,-./:;<=>?@_"))
    {
      add (out, "\"");
      add_string (out, shown);
      add (out, "\"");
    }
  else
    print_atom (out, shown);
  if (too_long)
    is_full (out);
}

static void
print_sized (printer *out, const char *kind, size_t size, const char *unit)
{
  add (out, kind);
  print_atom (out, scm_from_size_t (size));
  add (out, unit);
}

static void
print_number (printer *out, SCM number)
{
  size_t bits = 0;
  if (scm_is_exact (number))
    bits = scm_to_size_t (
        scm_sum (scm_integer_length (scm_numerator (number)),
                 scm_integer_length (scm_denominator (number))));
  if (bits > MAX_NUMBER_BITS)
    print_sized (out, "#<number of about ", bits, " bits>");
  else
    add_string (out, scm_number_to_string (number, SCM_UNDEFINED));
}

static void
print_list (printer *out, SCM list, unsigned depth)
{
  SCM item;
  cnd_cursor at = cnd_cursor_at (list);
  cnd_repair_range_error (list);
  add (out, "(");
  while (!out->cut && !cnd_is_secret (at.rest) && cnd_cursor_next (&at, &item))
    {
      if (at.steps > 1)
        add (out, " ");
      print (out, item, depth);
    }
  if (!out->cut && scm_is_pair (at.rest) && cnd_is_secret (at.rest))
    add (out, " " CND_MASK);
  else if (!out->cut && scm_is_pair (at.rest))
    add (out, " ...");
  else if (!out->cut && !scm_is_null (at.rest))
    {
      add (out, " . ");
      print (out, at.rest, depth);
    }
  add (out, ")");
}

static void
print_vector (printer *out, SCM vector, unsigned depth)
{
  add (out, "#(");
  for (size_t i = 0; !out->cut && i < scm_c_vector_length (vector); i++)
    {
      if (i > 0)
        add (out, " ");
      print (out, scm_c_vector_ref (vector, i), depth);
    }
  add (out, ")");
}

static void
print_record (printer *out, SCM record, unsigned depth)
{
  SCM type = cnd_vtable_of (record);
  SCM fields = cnd_type_fields (type);
  add (out, "#<");
  print (out, cnd_type_name (type), depth);
  for (size_t i = 0;
       !out->cut && i < cnd_type_size (type) && scm_is_pair (fields);
       i++, fields = SCM_CDR (fields))
    {
      add (out, " ");
      print (out, SCM_CAR (fields), depth);
      add (out, ": ");
      print (out, cnd_field (record, i), depth);
    }
  add (out, ">");
}

static void
print_named (printer *out, const char *kind, SCM name, unsigned depth)
{
  add (out, kind);
  if (scm_is_symbol (name))
    {
      add (out, " ");
      print (out, name, depth);
    }
  add (out, ">");
}

static bool
is_packed_vector (SCM obj)
{
  return scm_is_bytevector (obj) || scm_is_bitvector (obj);
}

/* Whether Guile prints OBJ briefly, and without looking at other values.  */
static bool
is_atom (SCM obj)
{
  return SCM_IMP (obj) || SCM_PORTP (obj)
         || scm_is_true (scm_hash_table_p (obj)) || scm_is_fluid (obj)
         || SCM_POINTER_P (obj) || is_packed_vector (obj);
}

static bool
is_plain_record (SCM obj)
{
  return cnd_is_record (obj)
         && cnd_type_has_default_printer (cnd_vtable_of (obj))
         && !cnd_type_is_opaque (cnd_vtable_of (obj));
}

static bool
is_plain_condition (SCM obj)
{
  return is_plain_record (obj)
         && (cnd_is_exactly (obj, cnd_compound_type)
             || cnd_is_instance (obj, cnd_exception_type));
}

/* A copy of a secret string is as bad as the string.  */
static bool
is_or_spells_secret (SCM obj)
{
  if (cnd_is_secret (obj))
    return true;
  if (!scm_is_string (obj))
    return false;
  SCM masked = cnd_mask_text (obj, true);
  return !scm_is_eq (masked, obj)
         && scm_c_string_length (masked) == strlen (CND_MASK);
}

static void
print (printer *out, SCM obj, unsigned depth)
{
  if (is_full (out))
    return;
  if (is_or_spells_secret (obj))
    {
      add (out, CND_MASK);
      return;
    }
  if (scm_is_keyword (obj))
    {
      add (out, "#:");
      obj = scm_keyword_to_symbol (obj);
    }

  if (depth++ > MAX_DEPTH)
    add (out, "...");
  else if (scm_is_pair (obj))
    print_list (out, obj, depth);
  else if (scm_is_vector (obj))
    print_vector (out, obj, depth);
  else if (scm_is_string (obj))
    print_string (out, obj);
  else if (scm_is_number (obj))
    print_number (out, obj);
  else if (scm_is_symbol (obj) && scm_c_symbol_length (obj) > CND_VALUE_WIDTH)
    print_string (out, scm_symbol_to_string (obj));
  else if (scm_is_symbol (obj))
    print_symbol (out, obj);
  else if (is_packed_vector (obj) && scm_c_array_length (obj) > MAX_ELEMENTS)
    print_sized (out, "#<array of ", scm_c_array_length (obj), " elements>");
  else if (is_atom (obj))
    print_atom (out, obj);
  else if (cnd_is_record_type (obj))
    print_named (out, "#<record-type", cnd_type_name (obj), depth);
  else if (cnd_is_plain_procedure (obj))
    print_named (out, "#<procedure", scm_procedure_name (obj), depth);
  else if (is_plain_condition (obj) && !out->opens_conditions)
    add_piece (out, obj, CONDITION_WIDTH);
  else if (is_plain_record (obj))
    print_record (out, obj, depth);
  else
    add_piece (out, obj, FOREIGN_WIDTH);
}

/* Add the pieces of OBJ to PIECES, which are last first.  A number in a
   sentence of OURS, such as that of a line, may equal a secret by chance.  */
static SCM
push_value (SCM pieces, SCM obj, bool write, bool ours)
{
  if (!write && scm_is_string (obj))
    return scm_cons (cnd_is_secret (obj) ? scm_from_utf8_string (CND_MASK)
                                         : cnd_mask_text (obj, !ours),
                     pieces);
  printer out = { pieces, CND_VALUE_WIDTH, write, false, false };
  if (!write && ours && scm_is_number (obj))
    print_number (&out, obj);
  else
    print (&out, obj, 0);
  return out.pieces;
}

SCM
cnd_value_pieces (SCM obj, bool write)
{
  return cnd_reverse (push_value (SCM_EOL, obj, write, !scm_is_string (obj)));
}

static SCM
push_text (SCM pieces, SCM format, size_t start, size_t end)
{
  return scm_cons (cnd_mask_text (scm_c_substring (format, start, end), false),
                   pieces);
}

static SCM
format_pieces (SCM format, size_t start, SCM args, bool ours)
{
  const size_t length = scm_c_string_length (format);
  cnd_cursor remaining = cnd_cursor_at (args);
  SCM pieces = SCM_EOL;
  SCM arg;
  size_t done = 0;

  for (size_t i = start; i + 1 < length; i++)
    {
      if (cnd_char_at (format, i) != '~')
        continue;
      const scm_t_wchar directive
          = scm_c_downcase (cnd_char_at (format, i + 1));
      if (directive == '~' || directive == '%')
        arg = scm_from_utf8_string (directive == '~' ? "~" : "\n");
      else if ((directive != 'a' && directive != 's' && directive != 'd')
               || !cnd_cursor_next (&remaining, &arg))
        continue;
      pieces = push_text (pieces, format, done, i);
      pieces = push_value (pieces, arg, directive == 's', ours);
      done = ++i + 1;
    }
  pieces = push_text (pieces, format, done, length);

  printer leftovers = { pieces, CND_VALUE_WIDTH, true, false, false };
  while (!leftovers.cut && cnd_cursor_next (&remaining, &arg))
    {
      add (&leftovers, " ");
      print (&leftovers, arg, 0);
    }
  return cnd_reverse (leftovers.pieces);
}

SCM
cnd_format_pieces (SCM format, size_t start, SCM args)
{
  return format_pieces (format, start, args, false);
}

/* How to show OBJ without its printer.  */
static SCM
stand_in (SCM obj)
{
  if (is_plain_condition (obj))
    {
      printer out = { SCM_EOL, CND_VALUE_WIDTH, true, false, true };
      print (&out, obj, 0);
      return cnd_join_pieces (cnd_reverse (out.pieces));
    }

  SCM name = cnd_is_struct (obj) ? scm_struct_vtable_name (cnd_vtable_of (obj))
                                 : SCM_BOOL_F;
  if (scm_is_symbol (name))
    return cnd_c_format ("#<~S>", scm_list_1 (name));

  const char *kind = "object";
  if (cnd_smob_name (obj) != NULL)
    kind = cnd_smob_name (obj);
  else if (SCM_VARIABLEP (obj))
    kind = "variable";
  else if (scm_is_array (obj))
    kind = "array";
  else if (scm_is_true (scm_procedure_p (obj)))
    kind = "procedure";
  return cnd_c_format ("#<~A>", scm_list_1 (scm_from_utf8_string (kind)));
}

SCM
cnd_join_pieces (SCM pieces)
{
  SCM strings = SCM_EOL;
  for (; scm_is_pair (pieces); pieces = SCM_CDR (pieces))
    {
      SCM piece = SCM_CAR (pieces);
      strings = scm_cons (scm_is_string (piece) ? piece : stand_in (piece),
                          strings);
    }
  return scm_string_append (cnd_reverse (strings));
}

SCM
cnd_format (SCM format, SCM args)
{
  return cnd_join_pieces (format_pieces (format, 0, args, true));
}

SCM
cnd_c_format (const char *format, SCM args)
{
  return cnd_format (scm_from_utf8_string (format), args);
}

SCM
cnd_verbatim (SCM string)
{
  SCM copy = scm_string_copy (string);
  scm_hashq_set_x (verbatim_strings, copy, SCM_BOOL_T);
  return copy;
}

bool
cnd_is_verbatim (SCM obj)
{
  return scm_is_true (scm_hashq_ref (verbatim_strings, obj, SCM_BOOL_F));
}

void
cnd_init_printing (void)
{
  cnd_init_secrets ();
  verbatim_strings = scm_make_weak_key_hash_table (SCM_UNDEFINED);
}
