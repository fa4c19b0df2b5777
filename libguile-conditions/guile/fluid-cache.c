/* See fluid-cache.h.  */

#include "guile/fluid-cache.h"

#include <stdint.h>

#define CACHE_SIZE 16

/* Guile installs no header for these.  */

typedef struct
{
  SCM fluid; /* null if the entry is free */
  SCM value;
} cache_entry;

typedef struct
{
  SCM thread_local_values;
  SCM values; /* the weak table */
  uint8_t has_aliased_values;
  scm_t_bits eviction_cookie;
  cache_entry entries[CACHE_SIZE]; /* by address, so the free ones are first */
} dynamic_state;

static bool is_known;

static dynamic_state *
current_state (void)
{
  return (dynamic_state *)SCM_I_THREAD_DATA (scm_current_thread ())
      ->dynamic_state;
}

/* Whether Guile would find the value of ENTRY again without it.  The type word
   of a thread-local fluid has a further bit.  */
static bool
is_idle_guard (const dynamic_state *state, const cache_entry *entry)
{
  return scm_is_eq (entry->value, CND_IDLE_GUARD)
         && SCM_CELL_TYPE (entry->fluid) == scm_tc7_fluid
         && scm_is_eq (SCM_CELL_OBJECT_1 (entry->fluid), CND_IDLE_GUARD)
         && scm_is_eq (
             scm_hashq_ref (state->values, entry->fluid, CND_IDLE_GUARD),
             CND_IDLE_GUARD);
}

void
cnd_forget_idle_guards (void)
{
  if (!is_known)
    return;
  dynamic_state *state = current_state ();
  for (size_t i = 0; i < CACHE_SIZE; i++)
    if (is_idle_guard (state, &state->entries[i]))
      {
        for (size_t j = i; j > 0; j--)
          state->entries[j] = state->entries[j - 1];
        state->entries[0] = (cache_entry){ NULL, NULL };
      }
}

bool
cnd_knows_fluid_cache (void)
{
  return is_known;
}

static bool
is_cached (SCM fluid, SCM value)
{
  const cache_entry *entries = current_state ()->entries;
  bool found = false;
  for (size_t i = 0; i < CACHE_SIZE; i++)
    {
      if (i > 0
          && SCM_UNPACK (entries[i - 1].fluid) > SCM_UNPACK (entries[i].fluid))
        return false;
      found |= scm_is_eq (entries[i].fluid, fluid)
               && scm_is_eq (entries[i].value, value);
    }
  return found;
}

/* A later release has to be read before it is added here.  */
static bool
is_expected_release (void)
{
  SCM version = scm_version ();
  return scm_is_true (
             scm_string_equal_p (version, scm_from_utf8_string ("3.0.10")))
         || scm_is_true (
             scm_string_equal_p (version, scm_from_utf8_string ("3.0.11")));
}

void
cnd_init_fluid_cache (void)
{
  if (!is_expected_release ())
    return;
  SCM fluid = scm_make_fluid_with_default (CND_IDLE_GUARD);
  scm_fluid_set_x (fluid, fluid);
  is_known = is_cached (fluid, fluid)
             && scm_is_true (scm_hash_table_p (current_state ()->values));
  scm_fluid_set_x (fluid, CND_IDLE_GUARD);
}
