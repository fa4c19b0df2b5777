/* A failure is a `throw', or what R7RS's `error' raises, taken apart.  */

#ifndef CND_GUILE_ERRORS_FAILURE_H
#define CND_GUILE_ERRORS_FAILURE_H

#include "types/standard-symbols.h"

typedef enum
{
  CND_OPAQUE,         /* no message; the arguments are the irritants */
  CND_LITERAL,        /* the message is finished text */
  CND_FORMATTED,      /* the message is a format for the irritants */
  CND_ERROR_CALL,     /* the arguments of `error', as they were given */
  CND_COMPILED_ERROR, /* the same, folded into a format by the compiler */
  CND_EXPLAINED       /* a function works the message out */
} cnd_failure_shape;

typedef struct cnd_failure
{
  SCM component; /* the &exception-with-kind-and-args, or #f for R7RS */
  SCM key;
  SCM args;
  cnd_failure_shape shape;
  SCM who; /* or #f */
  SCM message;
  size_t text_start; /* where the message follows a "file:line:column: " */
  SCM irritants;     /* a proper list */
  SCM data;          /* the last argument of `scm-error', or #f */
  SCM value;         /* the value at fault, or SCM_UNDEFINED */
  SCM file_names;    /* see file-names.h; or #f */
  int errnum;        /* or 0 */
  cnd_record_set category; /* the type that Guile gave it */

  /* What only some failures have.  */
  const char *format; /* stands in for the message, if that is formatted */
  SCM (*explain) (const struct cnd_failure *); /* see text/printing.h */
  cnd_symbol_set types;                        /* known without the table */
  bool is_described; /* by libraries.h or registry.h; the key is a type */
  bool quotes_name;  /* the message has the value at fault, as `name' */
  SCM description;   /* see registry.h; or #f */
  SCM port;          /* where a parser stopped, or #f */
  SCM code;          /* a library's number for it, or #f */
  SCM code_class;    /* or #f */
} cnd_failure;

static inline bool
cnd_is_error_call (const cnd_failure *failure)
{
  return failure->shape == CND_ERROR_CALL
         || failure->shape == CND_COMPILED_ERROR;
}

static inline bool
cnd_is_who (SCM obj)
{
  return scm_is_false (obj) || scm_is_string (obj) || scm_is_symbol (obj);
}

/* Enough for the longest message that is told by its text.  */
#define CND_TEXT_HEAD 80

/* The format of a system error that is known to be about no file.  It
   prints as Guile's "~A" does.  */
#define CND_NO_FILE_FORMAT "~a"

#endif
