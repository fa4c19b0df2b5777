/* Walking a list that may be improper or circular.  Scheme code can
   reach and alter the lists inside a condition, so no walk trusts one.  */

#ifndef CND_SUPPORT_LISTS_H
#define CND_SUPPORT_LISTS_H

#include <libguile.h>
#include <stdbool.h>
#include <stddef.h>

/* Most lists are short, and end before the search for a cycle starts.  */
#define CND_UNCHECKED_STEPS 8

typedef struct
{
  SCM rest;
  SCM checkpoint;
  size_t steps;
} cnd_cursor;

static inline cnd_cursor
cnd_cursor_at (SCM list)
{
  return (cnd_cursor){ list, SCM_BOOL_F, 0 };
}

/* Store the next element in ITEM.  Return false at the end, or on coming
   round a cycle (Brent's method); REST is then still a pair.  */
static inline bool
cnd_cursor_next (cnd_cursor *cursor, SCM *item)
{
  SCM cell = cursor->rest;
  if (!scm_is_pair (cell))
    return false;
  if (SCM_UNLIKELY (cursor->steps >= CND_UNCHECKED_STEPS))
    {
      if (scm_is_eq (cell, cursor->checkpoint))
        return false;
      if ((cursor->steps & (cursor->steps - 1)) == 0)
        cursor->checkpoint = cell;
    }
  cursor->steps++;
  *item = SCM_CAR (cell);
  cursor->rest = SCM_CDR (cell);
  return true;
}

static inline bool
cnd_is_member (SCM wanted, SCM list)
{
  SCM item;
  for (cnd_cursor at = cnd_cursor_at (list); cnd_cursor_next (&at, &item);)
    if (scm_is_eq (item, wanted))
      return true;
  return false;
}

/* The value of KEY in ALIST, or FALLBACK.  */
static inline SCM
cnd_lookup (SCM key, SCM alist, SCM fallback)
{
  SCM entry;
  for (cnd_cursor at = cnd_cursor_at (alist); cnd_cursor_next (&at, &entry);)
    if (scm_is_pair (entry) && scm_is_eq (SCM_CAR (entry), key))
      return SCM_CDR (entry);
  return fallback;
}

/* What follows the last pair of LIST: the empty list if it is proper, a
   pair if it is circular.  */
static inline SCM
cnd_list_end (SCM list)
{
  SCM item;
  cnd_cursor at = cnd_cursor_at (list);
  while (cnd_cursor_next (&at, &item))
    continue;
  return at.rest;
}

/* Element INDEX of LIST, or #f if it is too short.  */
static inline SCM
cnd_element (SCM list, size_t index)
{
  for (; scm_is_pair (list); list = SCM_CDR (list))
    if (index-- == 0)
      return SCM_CAR (list);
  return SCM_BOOL_F;
}

static inline SCM
cnd_reverse (SCM fresh_list)
{
  return scm_reverse_x (fresh_list, SCM_EOL);
}

/* A list that grows at its end.  */
typedef struct
{
  SCM head;
  SCM last;
} cnd_queue;

#define CND_EMPTY_QUEUE ((cnd_queue){ SCM_EOL, SCM_BOOL_F })

static inline void
cnd_enqueue (cnd_queue *q, SCM item)
{
  SCM cell = scm_cons (item, SCM_EOL);
  if (scm_is_pair (q->last))
    SCM_SETCDR (q->last, cell);
  else
    q->head = cell;
  q->last = cell;
}

#endif
