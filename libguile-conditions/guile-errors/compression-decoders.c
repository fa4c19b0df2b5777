/* The decoders for guile-zlib, guile-lzlib and guile-zstd.  In each, corrupt
   data is an `input' error, and data that ends early is `eof'.  See
   decoders.h.  */

#include "guile-errors/decoders.h"
#include "guile-errors/error-codes.h"
#include "guile-errors/type-sets.h"

#include <stdint.h>

#define CORRUPT "The compressed data is corrupt"
#define TRUNCATED "The compressed data ended early"

static SCM gzread_name;
static SCM gzwrite_name;
static SCM gzbuffer_name;

/* A table of these ends with a row that has no message.  */
typedef struct
{
  int code;
  cnd_symbol_set types;
  const char *message;
} code_row;

static const code_row *
find_row (SCM code, const code_row *row)
{
  while (row->message != NULL && !scm_is_eq (code, scm_from_int (row->code)))
    row++;
  return row;
}

/* guile-zlib throws who, a code and a message, and may leave out any.  */

static const code_row zlib_codes[] = {
  { 2, T (INPUT), "The data needs a dictionary" },
  { -1, T (OS), "The stream cannot be read or written" },
  { -2, CND_BAD_VALUE, "Bad parameter, or inconsistent stream" },
  { -3, T (INPUT), CORRUPT },
  { -4, NO_MEMORY, "Out of memory" },
  { -5, T (EOF), "The data ended early, or the buffer is too small" },
  { -6, T (VERSION_SKEW), "The version of zlib does not match" },
  { 0 },
};

/* These three throw what their C function returned, which is no error code:
   it is the same for every failure.  */
static const code_row *
gzip_row (SCM who)
{
  static const code_row read = { 0, T (INPUT), CORRUPT ", or cannot be read" };
  static const code_row write
      = { 0, T (OUTPUT), "The compressed data cannot be written" };
  static const code_row buffer
      = { 0, CND_BAD_VALUE, "The size of the buffer cannot be set" };
  if (scm_is_eq (who, gzread_name))
    return &read;
  if (scm_is_eq (who, gzwrite_name))
    return &write;
  return scm_is_eq (who, gzbuffer_name) ? &buffer : NULL;
}

static bool
zlib (cnd_failure *f)
{
  SCM rest = f->args;
  if (scm_is_symbol (cnd_argument (f, 0)))
    {
      f->who = SCM_CAR (rest);
      rest = SCM_CDR (rest);
    }
  else if (!cnd_is_code (cnd_argument (f, 0)))
    return false;
  if (cnd_is_code (cnd_element (rest, 0)))
    {
      f->code = SCM_CAR (rest);
      rest = SCM_CDR (rest);
    }

  const code_row *row = gzip_row (f->who);
  if (row == NULL)
    row = find_row (f->code, zlib_codes);
  f->types = row->types;
  if (scm_is_string (cnd_element (rest, 0)))
    return cnd_set_message (f, SCM_CAR (rest), SCM_CDR (rest));
  return cnd_set_format (f,
                         row->message != NULL ? row->message : "zlib failed",
                         scm_is_true (cnd_element (rest, 0)) ? rest : SCM_EOL);
}

/* guile-lzlib throws who, and mostly an LZ_Errno.  */

static const code_row lzlib_codes[] = {
  { 1, CND_BAD_VALUE, "Bad argument" },
  { 2, NO_MEMORY, "Out of memory" },
  { 3, T (STATE), "The functions were called in the wrong order" },
  { 4, T (INPUT), "The data is not in lzip format" },
  { 5, T (EOF), TRUNCATED },
  { 6, T (INPUT), CORRUPT },
  { 7, T (LOW_LEVEL_ERROR), "Internal error in lzlib" },
  { 0 },
};

static bool
lzlib (cnd_failure *f)
{
  const bool has_code
      = cnd_has_arguments (f, 2) && cnd_is_code (cnd_argument (f, 1));
  if (!scm_is_symbol (cnd_argument (f, 0))
      || (!has_code && !cnd_has_arguments (f, 1)))
    return false;
  f->who = cnd_argument (f, 0);
  f->code = cnd_argument (f, 1);
  const code_row *row = find_row (f->code, lzlib_codes);
  f->types = row->types;
  return cnd_set_format (
      f, row->message != NULL ? row->message : "lzlib failed", SCM_EOL);
}

/* guile-zstd throws who and a ZSTD_ErrorCode, negated as a size_t; or 0 if
   the data ends early.  */

#define MAX_ZSTD_CODE 120

static const code_row zstd_codes[] = {
  { 0, T (EOF), TRUNCATED },
  { 10, T (INPUT), "The data is not in zstd format" },
  { 12, T (INPUT) | T (UNSUPPORTED), "The data is of an unsupported version" },
  { 14, T (INPUT) | T (UNSUPPORTED), "The data has an unsupported parameter" },
  { 16, T (INPUT) | NO_MEMORY, "The data needs too much memory to decode" },
  { 20, T (INPUT), CORRUPT },
  { 22, T (INPUT), "The checksum of the data does not match" },
  { 24, T (INPUT), CORRUPT },
  { 32, T (INPUT), "The data needs another dictionary" },
  { 40, CND_BAD_VALUE, "Unsupported parameter" },
  { 42, BAD_RANGE, "A parameter is out of range" },
  { 64, NO_MEMORY, "Out of memory" },
  { 0 },
};

static SCM
explain_zstd (const cnd_failure *f)
{
  SCM text = cnd_ask_library (f, "libzstd", "ZSTD_getErrorString");
  return scm_is_true (text) ? scm_list_1 (text) : cnd_explain_by_code (f);
}

static bool
zstd (cnd_failure *f)
{
  SCM result = cnd_argument (f, 1);
  if (!cnd_has_arguments (f, 2) || !scm_is_symbol (cnd_argument (f, 0))
      || !scm_is_unsigned_integer (result, 0, SIZE_MAX))
    return false;
  const size_t code = 0 - scm_to_size_t (result);
  if (code > MAX_ZSTD_CODE)
    return false;
  f->who = cnd_argument (f, 0);
  f->code = scm_from_size_t (code);
  const code_row *row = find_row (f->code, zstd_codes);
  f->types = row->types;
  return row->message != NULL ? cnd_set_format (f, row->message, SCM_EOL)
                              : cnd_defer_message (f, explain_zstd);
}

const cnd_decoder cnd_compression_decoders[] = {
  { "zlib-error", zlib, 0 },
  { "lzlib-error", lzlib, 0 },
  { "zstd-error", zstd, 0 },
  { 0 },
};

void
cnd_init_compression_decoders (void)
{
  gzread_name = scm_from_utf8_symbol ("gzread!");
  gzwrite_name = scm_from_utf8_symbol ("gzwrite");
  gzbuffer_name = scm_from_utf8_symbol ("gzbuffer!");
}
