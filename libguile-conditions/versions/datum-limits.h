/* What the two grammars of constraints share: size limits and errors.

   A datum is checked whole before anything is built from it, so that one
   past a limit is refused quickly.  */

#ifndef CND_VERSIONS_DATUM_LIMITS_H
#define CND_VERSIONS_DATUM_LIMITS_H

#include "support/names.h"

#include <stdbool.h>

#define CND_MAX_NESTING 2000

/* Shared structure counts each time it is met, and a prefix once for each
   reference under it, since that is the work they take.  */
#define CND_MAX_ELEMENTS 10000000

static inline bool
cnd_is_junction (SCM obj)
{
  return scm_is_eq (obj, cnd_name.all_of) || scm_is_eq (obj, cnd_name.any_of);
}

static inline bool
cnd_is_comparison (SCM obj)
{
  return scm_is_eq (obj, cnd_name.at_least)
         || scm_is_eq (obj, cnd_name.at_most);
}

typedef struct
{
  const char *who;
  SCM datum;
  size_t elements;
} cnd_check;

/* A list in the datum, and those around it.  */
typedef struct cnd_place
{
  SCM list;
  size_t depth;
  const struct cnd_place *outer;
} cnd_place;

static inline cnd_place
cnd_inside (const cnd_place *outer, SCM list)
{
  return (cnd_place){ list, outer == NULL ? 0 : outer->depth + 1, outer };
}

/* Check that PLACE has a proper list within the limits.
   Return its length.  */
size_t cnd_check_nested_list (cnd_check *check, const cnd_place *place);

void cnd_check_depth (const cnd_check *check, const cnd_place *place);
void cnd_count_elements (cnd_check *check, size_t count);

/* Raise an error about PART.  MEANT is a correction, or SCM_UNDEFINED.  */
_Noreturn void cnd_malformed (const cnd_check *check, SCM part,
                              const char *cause, SCM meant);

/* Correct a FORM such as (or 1 2) to (or (1) (2)), or return SCM_UNDEFINED. */
SCM cnd_with_listed_operands (SCM form);

#endif
