/* Walking a condition.

   The components of a condition are what Guile stores.  Its parts are
   what they mean: the several components that Guile makes for one
   `throw', raw format string and all, are a single part, a failure.
   Every dialect reads conditions through this one walk.  */

#ifndef CND_CONDITIONS_WALK_H
#define CND_CONDITIONS_WALK_H

#include "guile-errors/decoding.h"
#include "guile/components.h"
#include "types/record-types.h"

typedef enum
{
  CND_PLAIN,    /* an ordinary record */
  CND_SYMBOLIC, /* see instances/symbolic.h */
  CND_IMPLIED,  /* a record that restates the symbolic part before it */
  CND_FAILURE,  /* one of Guile's own errors */
  CND_ATTACHED  /* see types/record-types.h */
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
  SCM file_names; /* for the next throw, or #f */
  SCM taken;      /* a later component that a failure has read, or #f */
  bool has_throw;
  bool is_r7rs_error;
} cnd_parts;

void cnd_start_parts (cnd_parts *parts, SCM condition);
bool cnd_next_part (cnd_parts *parts);

#define CND_FOR_EACH_PART(parts, condition)                                   \
  for (cnd_start_parts (&(parts), condition); cnd_next_part (&(parts));)

/* Whether any part of CONDITION may be a failure.  */
bool cnd_has_failure (SCM condition);

#endif
