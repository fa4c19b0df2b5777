/* Dropping repeats in linear time, without a hash table for short lists.  */

#ifndef CND_SUPPORT_SEEN_H
#define CND_SUPPORT_SEEN_H

#include <libguile.h>
#include <stdbool.h>

#define CND_FEW 16

typedef struct
{
  SCM table; /* of those after the first few, or #f */
  size_t count;
  SCM few[CND_FEW];
} cnd_seen;

#define CND_NOTHING_SEEN ((cnd_seen){ SCM_BOOL_F, 0, { 0 } })

/* Note OBJ, and return whether it is new.  */
static inline bool
cnd_first_sight (cnd_seen *seen, SCM obj)
{
  for (size_t i = 0; i < seen->count; i++)
    if (scm_is_eq (seen->few[i], obj))
      return false;
  if (seen->count < CND_FEW)
    {
      seen->few[seen->count++] = obj;
      return true;
    }
  if (scm_is_false (seen->table))
    seen->table = scm_c_make_hash_table (CND_FEW);
  SCM entry = scm_hashq_create_handle_x (seen->table, obj, SCM_BOOL_T);
  const bool is_new = scm_is_true (SCM_CDR (entry));
  SCM_SETCDR (entry, SCM_BOOL_F);
  return is_new;
}

#endif
