/* What Guile's own errors mean.  */

#ifndef CND_GUILE_ERRORS_TABLE_H
#define CND_GUILE_ERRORS_TABLE_H

#include "guile-errors/decoding.h"
#include "types/standard-symbols.h"

typedef struct
{
  cnd_symbol_set symbols;
  cnd_record_set records;
  SCM own_type;        /* the key, if it is unknown and not standard; or #f */
  SCM what;            /* or SCM_UNDEFINED */
  const char *message; /* to say instead of Guile's, or NULL */
} cnd_class;

/* Allocates nothing, and cannot fail.  */
cnd_class cnd_classify (const cnd_failure *failure);

/* The list of the `throw' keys that the table knows.  */
SCM cnd_classified_keys (void);

void cnd_init_classification (void);

#endif
