/* Walking a condition.

   The components of a condition are what Guile stores.  Its parts are
   what they mean: the several components that Guile makes for one
   `throw', raw format string and all, are a single part, a failure.
   Every dialect reads conditions through this one walk.  */

#ifndef CND_CONDITIONS_WALK_H
#define CND_CONDITIONS_WALK_H

#include "guile-errors/decoding.h"
#include "support/lists.h"
#include "types/record-types.h"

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

typedef enum
{
  CND_PLAIN,    /* an ordinary record */
  CND_SYMBOLIC, /* see instances/symbolic.h */
  CND_IMPLIED,  /* a record that restates the symbolic part before it */
  CND_FAILURE,  /* one of Guile's own errors */
  CND_ATTACHED  /* a line of context, or a C pointer */
} cnd_role;

typedef struct
{
  /* The current part.  */
  cnd_role role;
  SCM component;
  cnd_failure failure; /* if that is its role */

  /* The state of the walk.  */
  cnd_components rest;
  SCM implied_types;
  bool has_throw;
  bool is_r7rs_error;
} cnd_parts;

void cnd_start_parts (cnd_parts *parts, SCM condition);
bool cnd_next_part (cnd_parts *parts);

#define CND_FOR_EACH_PART(parts, condition)                                   \
  for (cnd_start_parts (&(parts), condition); cnd_next_part (&(parts));)

/* The first component of CONDITION that is an instance of TYPE, or #f.  */
SCM cnd_first_component (SCM condition, SCM type);

/* Whether any part of CONDITION may be a failure.  */
bool cnd_has_failure (SCM condition);

/* Make the components of OBJ, if it is a condition, safe to print.  */
void cnd_repair_condition (SCM obj);

#endif
