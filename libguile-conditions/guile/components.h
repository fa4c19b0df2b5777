/* The components of a condition, as Guile stores them.  */

#ifndef CND_GUILE_COMPONENTS_H
#define CND_GUILE_COMPONENTS_H

#include "guile/records.h"
#include "support/lists.h"

typedef struct
{
  SCM lone; /* a simple condition still to be given, or #f */
  cnd_cursor list;
} cnd_components;

static inline cnd_components
cnd_components_of (SCM condition)
{
  if (cnd_is_exactly (condition, cnd_compound_type))
    return (cnd_components){
      SCM_BOOL_F, cnd_cursor_at (cnd_compound_components (condition))
    };
  return (cnd_components){ condition, cnd_cursor_at (SCM_EOL) };
}

/* Store the next component, always a record, in COMPONENT.  */
static inline bool
cnd_next_component (cnd_components *at, SCM *component)
{
  if (scm_is_true (at->lone))
    {
      *component = at->lone;
      at->lone = SCM_BOOL_F;
      return true;
    }
  while (cnd_cursor_next (&at->list, component))
    if (cnd_is_record (*component))
      return true;
  return false;
}

/* The first component of CONDITION that is an instance of TYPE, or #f.  */
SCM cnd_first_component (SCM condition, SCM type);

/* Make the arguments ARGS of an out-of-range error safe to touch.  */
void cnd_repair_range_error (SCM args);

/* Make the components of OBJ, if it is a condition, safe to print.  */
void cnd_repair_condition (SCM obj);

void cnd_init_components (void);

#endif
