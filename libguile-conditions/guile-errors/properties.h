/* The properties of one of Guile's own errors: its finished message, the
   value at fault, and so on.  Each is worked out when it is asked for.  */

#ifndef CND_GUILE_ERRORS_PROPERTIES_H
#define CND_GUILE_ERRORS_PROPERTIES_H

#include "guile-errors/table.h"

/* The property NAME, or SCM_UNDEFINED.  */
SCM cnd_failure_property (const cnd_failure *failure, SCM name);

/* A fresh alist of all the properties.  */
SCM cnd_failure_properties (const cnd_failure *failure);

/* Whether SYMBOL is among the types.  BIT is its set, if it is standard.  */
bool cnd_failure_has_type (const cnd_failure *failure, SCM symbol,
                           cnd_symbol_set bit);

/* A fresh list of the symbol types.  */
SCM cnd_failure_types (const cnd_failure *failure);

/* The record types, with &who, &message and &irritants as they apply.  */
cnd_record_set cnd_failure_records (const cnd_failure *failure);

/* The message as pieces (see text/printing.h), or #f if there is none.  */
SCM cnd_failure_message_pieces (const cnd_failure *failure);

#endif
