/* Reading the errors that Guile itself raises.

   A failure is a `throw', or what R7RS's `error' raises, taken apart.
   Decoding allocates nothing, calls no Scheme code, and accepts any
   arguments at all.  */

#ifndef CND_GUILE_ERRORS_DECODING_H
#define CND_GUILE_ERRORS_DECODING_H

#include "types/standard-records.h"

typedef enum
{
  CND_OPAQUE,        /* no message; the arguments are the irritants */
  CND_LITERAL,       /* the message is finished text */
  CND_FORMATTED,     /* the message is a format for the irritants */
  CND_ERROR_CALL,    /* the arguments of `error', as they were given */
  CND_COMPILED_ERROR /* the same, folded into a format by the compiler */
} cnd_failure_shape;

#define CND_TEXT_HEAD 80

typedef struct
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
} cnd_failure;

void cnd_decode_throw (cnd_failure *failure, SCM component);
void cnd_decode_r7rs_error (cnd_failure *failure, SCM message, SCM irritants);

static inline bool
cnd_is_error_call (const cnd_failure *failure)
{
  return failure->shape == CND_ERROR_CALL
         || failure->shape == CND_COMPILED_ERROR;
}

/* Where a read error happened.  */
typedef struct
{
  size_t file_end; /* the file name is the message up to here */
  unsigned long line;
  unsigned long column;
  size_t end;
} cnd_read_location;

bool cnd_find_read_location (SCM message, cnd_read_location *location);

#endif
