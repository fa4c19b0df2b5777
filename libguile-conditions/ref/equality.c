/* See equality.h.  */

#include "ref/equality.h"

#include "guile/records.h"

#define SMALL 256

static size_t
part_count (SCM obj)
{
  if (scm_is_pair (obj))
    return 2;
  if (scm_is_vector (obj))
    return scm_c_vector_length (obj);
  return cnd_is_record (obj) ? cnd_type_size (cnd_type_of (obj)) : 0;
}

static SCM
part (SCM obj, size_t index)
{
  if (scm_is_pair (obj))
    return index == 0 ? SCM_CAR (obj) : SCM_CDR (obj);
  return scm_is_vector (obj) ? scm_c_vector_ref (obj, index)
                             : cnd_field (obj, index);
}

static bool
fits (SCM obj, size_t *room)
{
  const size_t count = part_count (obj);
  if (count > *room)
    return false;
  *room -= count;
  for (size_t i = 0; i < count; i++)
    if (!fits (part (obj, i), room))
      return false;
  return true;
}

bool
cnd_is_plainly_finite (SCM obj)
{
  size_t room = SMALL;
  return fits (obj, &room);
}

/* Objects that are taken to be equal form a set, as in union-find.  LEADERS
   maps each to one that is nearer the leader of its set.  */
static SCM
leader (SCM leaders, SCM obj)
{
  SCM top = obj;
  for (SCM next;
       scm_is_true (next = scm_hashq_ref (leaders, top, SCM_BOOL_F));)
    top = next;
  while (!scm_is_eq (obj, top))
    {
      SCM next = scm_hashq_ref (leaders, obj, SCM_BOOL_F);
      scm_hashq_set_x (leaders, obj, top);
      obj = next;
    }
  return top;
}

static bool
are_alike (SCM a, SCM b)
{
  return part_count (a) == part_count (b) && scm_is_pair (a) == scm_is_pair (b)
         && scm_is_eq (cnd_vtable_of (a), cnd_vtable_of (b));
}

bool
cnd_is_equal (SCM a, SCM b)
{
  SCM leaders = scm_c_make_hash_table (0);
  for (SCM pending = scm_acons (a, b, SCM_EOL); scm_is_pair (pending);)
    {
      SCM x = leader (leaders, SCM_CAAR (pending));
      SCM y = leader (leaders, SCM_CDAR (pending));
      pending = SCM_CDR (pending);
      if (scm_is_eq (x, y))
        continue;
      if (part_count (x) == 0 || part_count (y) == 0)
        {
          if (scm_is_false (scm_equal_p (x, y)))
            return false;
          continue;
        }
      if (!are_alike (x, y))
        return false;
      scm_hashq_set_x (leaders, x, y);
      for (size_t i = part_count (x); i-- > 0;)
        pending = scm_acons (part (x, i), part (y, i), pending);
    }
  return true;
}
