/* Native hash tables, which do not know how their keys were hashed.  */

#ifndef CND_REF_TABLES_H
#define CND_REF_TABLES_H

#include <libguile.h>

/* The value of KEY, or an error code.  */
SCM cnd_table_ref (SCM table, SCM key);

void cnd_table_set (SCM table, SCM key, SCM value);

void cnd_init_tables (void);

#endif
