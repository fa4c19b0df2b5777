/* What Guile's own errors mean.  */

#ifndef CND_GUILE_ERRORS_TABLE_H
#define CND_GUILE_ERRORS_TABLE_H

#include "guile-errors/decoding.h"
#include "types/standard-symbols.h"

typedef struct
{
  cnd_symbol_set symbols;
  cnd_record_set records;
  SCM own_type;        /* the key, if no row knows it and it is not standard */
  SCM what;            /* or SCM_UNDEFINED */
  const char *message; /* to say instead of Guile's, or NULL */
} cnd_class;

/* Allocates nothing, and cannot fail.  */
cnd_class cnd_classify (const cnd_failure *failure);

/* Whether the table has a row for KEY.  */
bool cnd_is_guiles_key (SCM key);

/* The list of the `throw' keys whose printers have nothing to add.  */
SCM cnd_classified_keys (void);

void cnd_init_classification (void);

#endif
