/* What the modules under (conditions internal guile) are built on.  */

#include "support/primitives.h"
#include "guile/captures.h"
#include "guile/fluid-cache.h"
#include "guile/handlers.h"
#include "guile/interrupts.h"
#include "guile/live-stack.h"
#include "guile/objects.h"
#include "guile/stack.h"
#include "guile/tail-calls.h"

#include <libguile/programs.h>

static SCM
handler_fluids (void)
{
  return scm_values (scm_list_3 (cnd_innermost_handler, cnd_remaining_handlers,
                                 cnd_handler_epoch));
}

static SCM
short_cut (void)
{
  return cnd_short_cut;
}

static SCM
innermost_guard_p (SCM entry)
{
  return scm_from_bool (cnd_is_innermost_guard (entry));
}

static SCM
many_handlers_p (void)
{
  return scm_from_bool (cnd_may_have_many_handlers ());
}

/* Whether A and B are closures of one lambda expression.  */
static SCM
same_code_p (SCM a, SCM b)
{
  return scm_from_bool (SCM_PROGRAM_P (a) && SCM_PROGRAM_P (b)
                        && SCM_PROGRAM_CODE (a) == SCM_PROGRAM_CODE (b));
}

/* As program-code, whose module takes 20 ms to load.  */
static SCM
procedure_code (SCM procedure)
{
  return SCM_PROGRAM_P (procedure)
             ? scm_from_uintptr_t ((uintptr_t)SCM_PROGRAM_CODE (procedure))
             : SCM_BOOL_F;
}

/* As program-address-range, likewise; or #f.  Compiled code starts with an
   instruction that points to a record for the JIT, which has its bounds.  */
static SCM
procedure_range (SCM procedure)
{
  typedef struct
  {
    void *machine_code;
    uint32_t counter;
    int32_t start, end;
  } jit_data;

  if (!SCM_PROGRAM_P (procedure))
    return SCM_BOOL_F;
  const uint32_t *code = SCM_PROGRAM_CODE (procedure);
  const uint32_t *known = SCM_PROGRAM_CODE (scm_c_public_ref ("guile", "map"));
  if (scm_is_false (cnd_stack_layout_known_p ()) || code[0] != known[0])
    return SCM_BOOL_F;
  const jit_data *data = (const jit_data *)(code + (int32_t)code[1]);
  const char *base = (const char *)data;
  return base + data->start == (const char *)code
             ? scm_cons (scm_from_uintptr_t ((uintptr_t)code),
                         scm_from_uintptr_t ((uintptr_t)(base + data->end)))
             : SCM_BOOL_F;
}

/* Whether OBJ is a pair that is not a constant of compiled code.  */
static SCM
allocated_pair_p (SCM obj)
{
  return scm_from_bool (scm_is_pair (obj) && !cnd_is_literal (obj));
}

static SCM
forget_idle_guards (void)
{
  cnd_forget_idle_guards ();
  return scm_from_bool (cnd_knows_fluid_cache ());
}

const cnd_primitive cnd_guile_primitives[] = {
  { "%handler-fluids", 0, 0, false, handler_fluids, NULL },
  { "%short-cut", 0, 0, false, short_cut, NULL },
  { "%handlers", 0, 0, false, cnd_list_handlers, NULL },
  { "%outer-handlers", 0, 0, false, cnd_list_outer_handlers, NULL },
  { "%innermost-guard?", 1, 0, false, innermost_guard_p, NULL },
  { "%many-handlers?", 0, 0, false, many_handlers_p, NULL },
  { "%forget-idle-guards!", 0, 0, false, forget_idle_guards, NULL },
  { "%same-code?", 2, 0, false, same_code_p, NULL },
  { "%procedure-code", 1, 0, false, procedure_code, NULL },
  { "%procedure-range", 1, 0, false, procedure_range, NULL },
  { "%exception-printer", 1, 0, false, cnd_exception_printer, NULL },
  { "%stack-layout-known?", 0, 0, false, cnd_stack_layout_known_p, NULL },
  { "%stack-addresses", 0, 1, false, cnd_stack_addresses, NULL },
  { "%allocated-pair?", 1, 0, false, allocated_pair_p, NULL },
  { "%add-explained-code!", 1, 0, false, cnd_add_explained_code, NULL },
  { "%drop-last-turn", 1, 0, false, cnd_drop_last_turn, NULL },
  { "%keep-frame?", 2, 0, false, cnd_keep_frame_p, NULL },
  { "%called-by?", 1, 0, false, cnd_called_by_p, NULL },
  { "%clear-slot!", 2, 0, false, cnd_clear_slot, NULL },
  { "%copy-stack", 0, 0, false, cnd_copy_stack, NULL },
  { "%note-unwinding!", 1, 0, false, cnd_note_unwinding, NULL },
  { "%watch-unwinding!", 0, 0, false, cnd_watch_unwinding, NULL },
  { "%end-watch!", 0, 0, false, cnd_end_watch, NULL },
  { "%recent-captures", 0, 0, false, cnd_recent_captures, NULL },
  { "%after-each-gc!", 1, 0, false, cnd_after_each_gc, NULL },
  { "%stack-ends", 1, 0, false, cnd_stack_ends, NULL },
  { "%count-catches!", 1, 0, false, cnd_count_catches, NULL },
  { "%count-escape!", 1, 0, false, cnd_count_escape, NULL },
  { "%watch-escape!", 1, 0, false, cnd_watch_escape, NULL },
  { "%thread-addresses", 1, 0, false, cnd_thread_addresses, NULL },
  { "%watch-for-stop!", 2, 0, false, cnd_watch_for_stop, NULL },
  { "%asyncs-marked!", 0, 0, false, cnd_asyncs_marked, NULL },
  { "%cancel-deadline!", 0, 0, false, cnd_cancel_deadline, NULL },
  { "%wake-thread!", 1, 0, false, cnd_wake_thread, NULL },
  { "%watching-interrupt?", 0, 0, false, cnd_watching_interrupt_p, NULL },
  { "%on-exit!", 1, 0, false, cnd_on_exit, NULL },
  { 0 },
};
