/* See catch.h.  */

#include "conditions/catch.h"

#include "conditions/attachments.h"
#include "conditions/membership.h"
#include "guile/handlers.h"
#include "raising/raise.h"
#include "support/names.h"

typedef struct
{
  SCM type;
  SCM tag;
  cnd_body *body;
  void *data;
  SCM raised; /* SCM_UNDEFINED until something is caught */
} catcher;

/* A Scheme procedure of up to two arguments, that calls a step with
   them.  It must not outlive its catcher.  */
typedef struct
{
  SCM (*run) (catcher *, SCM first, SCM second);
  catcher *state;
} step;

static scm_t_bits step_tag;
static SCM call_with_prompt;
static SCM abort_to_prompt;
static SCM with_exception_handler;
static SCM unwind_keyword;

static SCM
apply_step (SCM procedure, SCM first, SCM second)
{
  const step *s = (const step *)SCM_SMOB_DATA (procedure);
  return s->run (s->state, first, second);
}

static SCM
procedure_for (SCM (*run) (catcher *, SCM, SCM), catcher *state)
{
  step *s = scm_gc_malloc (sizeof *s, "catch step");
  *s = (step){ run, state };
  return scm_new_smob (step_tag, (scm_t_bits)s);
}

static SCM
run_body (catcher *c, SCM none SCM_UNUSED, SCM neither SCM_UNUSED)
{
  return c->body (c->data);
}

static SCM
note_raised (catcher *c, SCM obj, SCM none SCM_UNUSED)
{
  c->raised = obj;
  return SCM_UNSPECIFIED;
}

static SCM
note_aborted (catcher *c, SCM continuation, SCM obj)
{
  return note_raised (c, cnd_name_files (obj, continuation), SCM_UNDEFINED);
}

static SCM
examine (catcher *c, SCM obj, SCM none SCM_UNUSED)
{
  if (scm_is_eq (c->type, SCM_BOOL_T)
      || (scm_is_symbol (c->type) ? cnd_has_symbol_type (obj, c->type)
                                  : cnd_has_type (obj, c->type)))
    scm_call_2 (abort_to_prompt, c->tag, obj);
  return cnd_raise_continuable (obj);
}

static SCM
run_handled (catcher *c, SCM none SCM_UNUSED, SCM neither SCM_UNUSED)
{
  SCM handler = procedure_for (examine, c);
  SCM body = procedure_for (run_body, c);
  SCM outer = scm_fluid_ref (cnd_remaining_handlers);
  if (cnd_handler_is_running (outer))
    return scm_with_fluid (cnd_remaining_handlers, scm_cons (handler, outer),
                           body);
  /* Guile would warn of HANDLER when the heap is full.  Only a system error
     needs to come by way of the prompt, for the sake of its file names.  */
  if (scm_is_eq (c->type, SCM_BOOL_T) && scm_is_true (cnd_innermost_handler))
    return scm_with_fluid (cnd_innermost_handler,
                           scm_cons (c->tag, cnd_name.system_error), body);
  return scm_call_2 (with_exception_handler, handler, body);
}

static SCM
run_prompted (catcher *c, SCM none SCM_UNUSED, SCM neither SCM_UNUSED)
{
  return scm_call_3 (call_with_prompt, c->tag, procedure_for (run_handled, c),
                     procedure_for (note_aborted, c));
}

/* Only a handler that unwinds first is told of a full stack or heap.  */
static SCM
run_caught (catcher *c)
{
  if (!scm_is_eq (c->type, SCM_BOOL_T))
    return run_prompted (c, SCM_UNDEFINED, SCM_UNDEFINED);
  return scm_call_4 (with_exception_handler, procedure_for (note_raised, c),
                     procedure_for (run_prompted, c), unwind_keyword,
                     SCM_BOOL_T);
}

SCM
cnd_make_thunk (cnd_body *body, void *data)
{
  catcher *c = scm_gc_malloc (sizeof *c, "thunk");
  *c = (catcher){ SCM_BOOL_F, SCM_BOOL_F, body, data, SCM_UNDEFINED };
  return procedure_for (run_body, c);
}

SCM
cnd_catch (SCM type, cnd_body *body, void *data, SCM *raised)
{
  catcher c = { type, scm_list_1 (type), body, data, SCM_UNDEFINED };
  SCM result = run_caught (&c);
  *raised = c.raised;
  return result;
}

void
cnd_init_catch (void)
{
  step_tag = scm_make_smob_type ("gcond-catch", 0);
  scm_set_smob_apply (step_tag, apply_step, 0, 2, 0);
  call_with_prompt = scm_c_public_ref ("guile", "call-with-prompt");
  abort_to_prompt = scm_c_public_ref ("guile", "abort-to-prompt");
  with_exception_handler
      = scm_c_public_ref ("guile", "with-exception-handler");
  unwind_keyword = scm_from_utf8_keyword ("unwind?");
}
