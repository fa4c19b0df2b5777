/* Handing C functions to Scheme.  Each file of primitives has a table,
   which the extension's entry point defines in the current module.  */

#ifndef CND_SUPPORT_PRIMITIVES_H
#define CND_SUPPORT_PRIMITIVES_H

#include <libguile.h>
#include <stdbool.h>

typedef struct
{
  /* Dialects share names, so a name may have a prefix such as "flat:".
     It is part of the binding, but not of the procedure's own name.  */
  const char *name;
  int required;
  int optional;
  bool rest;
  scm_t_subr function;
  const char *documentation; /* NULL for those that users never see */
} cnd_primitive;

/* Each table ends with a row of zeros.  */
extern const cnd_primitive cnd_guile_primitives[];
extern const cnd_primitive cnd_record_primitives[];
extern const cnd_primitive cnd_symbol_primitives[];
extern const cnd_primitive cnd_throw_primitives[];
extern const cnd_primitive cnd_report_primitives[];
extern const cnd_primitive cnd_data_primitives[];
extern const cnd_primitive cnd_version_primitives[];
extern const cnd_primitive cnd_ref_primitives[];

#endif
