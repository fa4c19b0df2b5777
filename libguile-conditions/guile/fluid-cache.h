/* Keeping the fluids of finished guards out of Guile's weak table.

   From 3.0.10 on, each handler has a fluid of its own, which a raise reads.
   A thread keeps its latest fluids in a small cache, and moves one to a weak
   table to make room for the next.  Collecting that table takes most of the
   time of a raise.  A fluid that has its default value need not be in either,
   so taking it out of the cache changes only the speed.  */

#ifndef CND_GUILE_FLUID_CACHE_H
#define CND_GUILE_FLUID_CACHE_H

#include <libguile.h>
#include <stdbool.h>

/* The default value of a guard's fluid: a number below any epoch.  */
#define CND_IDLE_GUARD SCM_I_MAKINUM (-1)

/* Whether the cache is known to be as this file expects.  */
bool cnd_knows_fluid_cache (void);

/* Take the fluids of idle guards out of this thread's cache, if it is
   known.  */
void cnd_forget_idle_guards (void);

void cnd_init_fluid_cache (void);

#endif
