/* A variable number of arguments, read one by one.  Guile conses a rest
   list, which would cost more than the condition being made, so the
   first eight arguments come as optional ones.  */

#ifndef CND_SUPPORT_ARGUMENTS_H
#define CND_SUPPORT_ARGUMENTS_H

#include <libguile.h>
#include <stdbool.h>

#define CND_SPREAD 8

#define CND_SPREAD_PARAMETERS                                                 \
  SCM a0, SCM a1, SCM a2, SCM a3, SCM a4, SCM a5, SCM a6, SCM a7, SCM more

#define CND_SPREAD_ARGUMENTS                                                  \
  (&(cnd_arguments){ { a0, a1, a2, a3, a4, a5, a6, a7 }, 0, more })

#define CND_LIST_ARGUMENTS(list) (&(cnd_arguments){ { 0 }, CND_SPREAD, list })

typedef struct
{
  SCM spread[CND_SPREAD];
  unsigned next;
  SCM rest; /* a proper list */
} cnd_arguments;

static inline bool
cnd_next_argument (cnd_arguments *args, SCM *arg)
{
  if (args->next < CND_SPREAD)
    {
      *arg = args->spread[args->next++];
      return !SCM_UNBNDP (*arg);
    }
  if (!scm_is_pair (args->rest))
    return false;
  *arg = SCM_CAR (args->rest);
  args->rest = SCM_CDR (args->rest);
  return true;
}

#endif
