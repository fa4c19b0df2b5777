/* Reading the errors that Guile and its libraries raise.  Decoding
   allocates nothing, calls no Scheme code, and accepts any arguments.  */

#ifndef CND_GUILE_ERRORS_DECODING_H
#define CND_GUILE_ERRORS_DECODING_H

#include "guile-errors/failure.h"

void cnd_decode_throw (cnd_failure *failure, SCM component);
void cnd_decode_r7rs_error (cnd_failure *failure, SCM message, SCM irritants);

/* Whether FAILURE is a system error that says it is about no file.  */
bool cnd_denies_file (const cnd_failure *failure);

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
