/* Reading versions from strings, alone or inside a constraint.

     version     = ["v"] part {"." part} [pre-release] ["+" identifiers]
     part        = digits | "(-" digits ")" | "x" | "*"
     pre-release = ("-" | "~") identifiers
                 | ["."] identifiers, that start with alpha, beta, pre, rc or
   dev

   Case does not matter.  Wildcards are for constraints, and come last.  */

#ifndef CND_VERSIONS_SCANNER_H
#define CND_VERSIONS_SCANNER_H

#include "versions/version.h"

#define CND_END_OF_TEXT (-1)

typedef struct
{
  const char *who;
  const char *subject; /* "version" or "constraint" */
  SCM typed;           /* for errors */
  SCM text;            /* the same, cleaned as clean-text.h says */
  size_t position;
} cnd_scanner;

typedef struct
{
  SCM release;  /* the parts before any wildcard or pre-release */
  SCM version;  /* the whole version */
  bool is_open; /* it ends in a wildcard */
  bool is_pre_release;
} cnd_scanned_version;

cnd_scanner cnd_start_scanning (const char *who, const char *subject,
                                SCM text);

/* The character AHEAD places on, in lower case, or CND_END_OF_TEXT.  */
int cnd_peek (const cnd_scanner *in, size_t ahead);

/* Each returns whether there was anything to skip.  */
bool cnd_skip (cnd_scanner *in, const char *token);
bool cnd_skip_spaces (cnd_scanner *in);

/* Raise an error that gives the current position and CAUSE.  */
_Noreturn void cnd_scan_error (const cnd_scanner *in, const char *cause);

/* Like cnd_scan_error, but also suggest the text in which the string MEANT
   replaces the characters from START to END.  */
_Noreturn void cnd_scan_typo (const cnd_scanner *in, const char *cause,
                              size_t start, size_t end, SCM meant);

/* Raise an error if the next character is a comma between two digits.  */
void cnd_check_decimal_comma (const cnd_scanner *in);

SCM cnd_scan_number (cnd_scanner *in);
cnd_scanned_version cnd_scan_version (cnd_scanner *in, bool allow_wildcards);

/* Parse OBJ if it is a string.  Raise an error for anything else.  */
SCM cnd_parse_version (const char *who, SCM obj);

/* OBJ, a list or a string, as a checked list.  */
static inline SCM
cnd_to_version (const char *who, SCM obj)
{
  SCM part;
  cnd_cursor at = cnd_cursor_at (obj);
  while (cnd_cursor_next (&at, &part))
    if (!cnd_is_integer (part))
      return cnd_parse_version (who, obj);
  return scm_is_null (at.rest) ? obj : cnd_parse_version (who, obj);
}

#endif
