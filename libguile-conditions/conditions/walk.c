/* See walk.h.  */

#include "conditions/walk.h"

#include "instances/r7rs-errors.h"
#include "instances/symbolic.h"

/* The types that Guile's converters give to a `throw'.  */
#define CATEGORIES                                                            \
  (CND_RECORD (SERIOUS) | CND_RECORD (ERROR) | CND_RECORD (ASSERTION)         \
   | CND_RECORD (RESTRICTION) | CND_RECORD (LEXICAL) | CND_RECORD (SYNTAX)    \
   | CND_RECORD (UNDEFINED))

/* A category, &origin, &message and &irritants.  */
#define MAX_BEFORE_THROW 4

static bool
is_standard (SCM component, enum cnd_standard_type type)
{
  return cnd_is_exactly (component, cnd_standard[type]);
}

static bool
has_throw (SCM condition)
{
  return scm_is_true (cnd_first_component (condition, cnd_throw_type));
}

bool
cnd_has_failure (SCM condition)
{
  SCM component;
  for (cnd_components at = cnd_components_of (condition);
       cnd_next_component (&at, &component);)
    if (cnd_is_exactly (component, cnd_throw_type)
        || cnd_is_error_message (component))
      return true;
  return cnd_is_r7rs_error (condition);
}

void
cnd_start_parts (cnd_parts *parts, SCM condition)
{
  parts->rest = cnd_components_of (condition);
  parts->implied_types = SCM_EOL;
  parts->file_names = SCM_BOOL_F;
  parts->taken = SCM_BOOL_F;
  parts->is_r7rs_error = cnd_is_r7rs_error (condition);
  parts->has_throw = has_throw (condition);
}

/* Whether COMPONENT merely repeats one of ARGS, the arguments thrown.  */
static bool
repeats (SCM component, SCM args)
{
  SCM value = cnd_field (component, 0);
  if (is_standard (component, CND_WHO))
    return scm_is_eq (value, cnd_element (args, 0));
  if (is_standard (component, CND_MESSAGE))
    return scm_is_eq (value, cnd_element (args, 1));
  return is_standard (component, CND_IRRITANTS)
         && (scm_is_eq (value, args)
             || scm_is_eq (value, cnd_element (args, 2)));
}

/* If the current component starts the run that Guile makes for a `throw',
   take the whole run as a failure.  */
static bool
take_throw (cnd_parts *parts)
{
  SCM run[MAX_BEFORE_THROW + 1] = { parts->component };
  cnd_components ahead = parts->rest;
  size_t last = 0;
  while (!cnd_is_exactly (run[last], cnd_throw_type))
    if (last == MAX_BEFORE_THROW || !cnd_next_component (&ahead, &run[++last]))
      return false;

  const cnd_record_set category
      = last > 1 ? cnd_record_set_of (cnd_vtable_of (run[0])) & CATEGORIES : 0;
  for (size_t i = category != 0; i < last; i++)
    if (!repeats (run[i], cnd_field (run[last], 1)))
      return false;

  cnd_decode_throw (&parts->failure, run[last]);
  parts->failure.category = category;
  parts->failure.file_names = parts->file_names;
  parts->file_names = SCM_BOOL_F;
  parts->component = run[last];
  parts->rest = ahead;
  return true;
}

static bool
starts_message (SCM component)
{
  return is_standard (component, CND_MESSAGE)
         || cnd_is_exactly (component, cnd_symbolic_type)
         || cnd_is_exactly (component, cnd_throw_type);
}

/* Whether COMPONENT, with AFTER it, is the irritants of a `throw'.  */
static bool
belongs_to_throw (SCM component, cnd_components after)
{
  SCM next;
  return cnd_next_component (&after, &next)
         && cnd_is_exactly (next, cnd_throw_type)
         && repeats (component, cnd_field (next, 1));
}

/* Its irritants are the first that come before another message.  */
static void
take_r7rs_error (cnd_parts *parts)
{
  SCM irritants = SCM_EOL;
  SCM next;
  for (cnd_components ahead = parts->rest;
       cnd_next_component (&ahead, &next) && !starts_message (next);)
    if (is_standard (next, CND_IRRITANTS)
        && scm_ilength (cnd_field (next, 0)) >= 0
        && !belongs_to_throw (next, ahead))
      {
        irritants = cnd_field (next, 0);
        parts->taken = next;
        break;
      }
  cnd_decode_r7rs_error (&parts->failure, cnd_field (parts->component, 0),
                         irritants);
}

static bool
take_implied (cnd_parts *parts)
{
  SCM types = parts->implied_types;
  const bool implied = scm_is_pair (types)
                       && cnd_is_exactly (parts->component, SCM_CAR (types));
  parts->implied_types = implied ? SCM_CDR (types) : SCM_EOL;
  return implied;
}

static cnd_role
take_part (cnd_parts *parts)
{
  if (take_implied (parts))
    {
      if (cnd_is_exactly (parts->component, cnd_throw_type))
        parts->file_names = SCM_BOOL_F;
      return CND_IMPLIED;
    }
  if (cnd_is_exactly (parts->component, cnd_attachment_type[CND_FILE_NAMES])
      && scm_ilength (cnd_field (parts->component, 0)) > 1)
    parts->file_names = cnd_field (parts->component, 0);
  if (cnd_is_attachment (parts->component))
    return CND_ATTACHED;
  if (cnd_is_exactly (parts->component, cnd_symbolic_type))
    {
      parts->implied_types
          = cnd_field (parts->component, CND_SYMBOLIC_IMPLIED);
      return CND_SYMBOLIC;
    }
  if (parts->is_r7rs_error || cnd_is_error_message (parts->component))
    {
      take_r7rs_error (parts);
      return CND_FAILURE;
    }
  return parts->has_throw && take_throw (parts) ? CND_FAILURE : CND_PLAIN;
}

bool
cnd_next_part (cnd_parts *parts)
{
  if (!cnd_next_component (&parts->rest, &parts->component))
    return false;
  if (scm_is_eq (parts->component, parts->taken))
    {
      parts->taken = SCM_BOOL_F;
      return cnd_next_part (parts);
    }
  parts->role = take_part (parts);
  return true;
}
