/* See handlers.h.  */

#include "guile/handlers.h"

#include "support/lists.h"
#include "support/names.h"

#include <libguile/dynstack.h>
#include <libguile/programs.h>

SCM cnd_innermost_handler;
SCM cnd_remaining_handlers;
SCM cnd_handler_epoch;
SCM cnd_short_cut;

/* Below this many words of dynamic stack, Guile's own search is quick.  */
#define DEEP_STACK 512

static SCM printers; /* a variable that holds an alist, or #f */

/* The free variables of the core procedure NAME that are WANTED.  */
static SCM
free_variables (const char *name, SCM (*wanted) (SCM))
{
  SCM procedure = cnd_core (name);
  SCM found = SCM_EOL;
  for (size_t i = 0; SCM_PROGRAM_P (procedure)
                     && i < SCM_PROGRAM_NUM_FREE_VARIABLES (procedure);
       i++)
    {
      SCM candidate = SCM_PROGRAM_FREE_VARIABLE_REF (procedure, i);
      if (scm_is_true (wanted (candidate)))
        found = scm_cons (candidate, found);
    }
  return found;
}

/* Whether FLUID is bound to the handler `identity'.  */
static bool
holds_identity (SCM fluid)
{
  SCM entry = scm_fluid_ref (fluid);
  if (scm_is_pair (entry) && scm_is_fluid (SCM_CAR (entry)))
    entry = SCM_CDR (entry);
  return scm_is_eq (entry, cnd_core ("identity"));
}

/* raise-exception closes over just two fluids.  One holds the innermost
   handler.  The other is the list of those that remain, or the epoch.  */
static SCM
find_fluids (void)
{
  SCM fluids = free_variables ("raise-exception", scm_fluid_p);
  if (scm_ilength (fluids) != 2)
    return SCM_UNSPECIFIED;
  if (!holds_identity (SCM_CAR (fluids)))
    fluids = cnd_reverse (fluids);
  if (holds_identity (SCM_CAR (fluids)))
    {
      cnd_innermost_handler = SCM_CAR (fluids);
      if (scm_is_pair (scm_fluid_ref (cnd_innermost_handler)))
        cnd_handler_epoch = SCM_CADR (fluids);
      else
        cnd_remaining_handlers = SCM_CADR (fluids);
    }
  return SCM_UNSPECIFIED;
}

/* The dynamic stack.  A binding on it is a fluid, and then a variable that
   holds the value which the fluid had before.  */

static const scm_t_dynstack *
dynamic_stack (void)
{
  return &SCM_I_THREAD_DATA (scm_current_thread ())->dynstack;
}

static bool
binds (const scm_t_bits *item, SCM fluid)
{
  return SCM_DYNSTACK_TAG_TYPE (SCM_DYNSTACK_TAG (item))
             == SCM_DYNSTACK_TYPE_WITH_FLUID
         && item[0] == SCM_UNPACK (fluid);
}

static SCM
value_before (const scm_t_bits *binding)
{
  return SCM_VARIABLE_REF (SCM_PACK (binding[1]));
}

/* The binding of a handler that is at or before ITEM, or NULL.  */
static const scm_t_bits *
handler_binding (const scm_t_bits *item)
{
  while (item != NULL && !binds (item, cnd_innermost_handler))
    item = SCM_DYNSTACK_PREV (item);
  return item;
}

/* Whether ENTRY, which BINDING installed, is a guard.  A guard is the tag of
   its own prompt, which comes just before.  */
static bool
is_guard (SCM entry, const scm_t_bits *binding)
{
  const scm_t_bits *prompt
      = binding != NULL ? SCM_DYNSTACK_PREV (binding) : NULL;
  return prompt != NULL
         && SCM_DYNSTACK_TAG_TYPE (SCM_DYNSTACK_TAG (prompt))
                == SCM_DYNSTACK_TYPE_PROMPT
         && prompt[0] == SCM_UNPACK (entry) && SCM_PROGRAM_P (entry);
}

/* A list of ENTRY, which BINDING installed, and of the entries before it.  */
static SCM
handlers_from (SCM entry, const scm_t_bits *binding)
{
  cnd_queue entries = CND_EMPTY_QUEUE;
  while (scm_is_true (entry))
    {
      cnd_enqueue (&entries, entry);
      if (binding == NULL)
        break;
      entry = value_before (binding);
      binding = handler_binding (SCM_DYNSTACK_PREV (binding));
    }
  return entries.head;
}

SCM
cnd_list_handlers (void)
{
  return handlers_from (scm_fluid_ref (cnd_innermost_handler),
                        handler_binding (dynamic_stack ()->top));
}

bool
cnd_is_innermost_guard (SCM entry)
{
  return is_guard (entry, handler_binding (dynamic_stack ()->top));
}

SCM
cnd_list_outer_handlers (void)
{
  SCM entry = scm_fluid_ref (cnd_innermost_handler);
  const scm_t_bits *item = dynamic_stack ()->top;
  for (; item != NULL; item = SCM_DYNSTACK_PREV (item))
    if (binds (item, cnd_innermost_handler))
      entry = value_before (item);
    else if (binds (item, cnd_remaining_handlers)
             && !cnd_handler_is_running (value_before (item)))
      break; /* raise-exception made this binding to run the guard */
  item = handler_binding (item);
  SCM entries = handlers_from (entry, item);
  return is_guard (entry, item) ? SCM_CDR (entries) : entries;
}

bool
cnd_may_have_many_handlers (void)
{
  return SCM_DYNSTACK_HEIGHT (dynamic_stack ()) > DEEP_STACK;
}

SCM
cnd_exception_printer (SCM key)
{
  return scm_is_true (printers)
             ? cnd_lookup (key, scm_variable_ref (printers), SCM_BOOL_F)
             : SCM_BOOL_F;
}

void
cnd_init_handlers (void)
{
  cnd_innermost_handler = cnd_handler_epoch = SCM_BOOL_F;
  cnd_short_cut = scm_list_1 (SCM_BOOL_F);
  cnd_remaining_handlers = scm_make_fluid ();
  scm_call_2 (cnd_core ("with-exception-handler"), cnd_core ("identity"),
              scm_c_make_gsubr ("probe", 0, 0, 0, find_fluids));
  printers = cnd_element (
      free_variables ("set-exception-printer!", scm_variable_p), 0);
}
