/* See live-stack.h.  */

#include "guile/live-stack.h"

#include <libguile/frames.h>
#include <libguile/vm.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef union scm_vm_stack_element stack_element;

/* The words of `receive' and `call', which lie between the return address
   of cnd_drop_last_turn and that of the tail call.  */
#define WORDS_TO_SITE 4

/* `shuffle-down' has its opcode, a source slot and a destination slot.  */
#define ALL_BUT_SOURCE_SLOT UINT32_C (0xfff000ff)

/* This primitive, its caller, the entry to the VM, and the one in question. */
#define FRAMES_TO_CALLER 3

static struct scm_vm *
current_vm (void)
{
  return &SCM_I_THREAD_DATA (scm_current_thread ())->vm;
}

/* Whether the code at ADDRESS does what that at SITE does: move the values
   of a call to the bottom of the frame, and return them.  */
static bool
only_returns (const uint32_t *address, const uint32_t *site)
{
  return ((address[0] ^ site[0]) & ALL_BUT_SOURCE_SLOT) == 0
         && address[1] == site[1];
}

/* Move FRAME, and the frames inside it, to where the frame OLDER is.

   Another thread may stop this one at any point, and follow the links
   between its frames.  So for the time of the move they are one large
   frame, which the collector scans conservatively.  */
static void
replace_frame (struct scm_vm *vm, stack_element *older, stack_element *frame)
{
  stack_element *const sp = vm->sp;
  stack_element *const fp = vm->fp;
  const ptrdiff_t distance = older - frame;

  vm->fp = older;
  atomic_signal_fence (memory_order_seq_cst);
  /* NOLINTNEXTLINE(clang-analyzer-security.*): both are in the stack.  */
  memmove (sp + distance, sp, (size_t)(frame - sp) * sizeof *sp);
  atomic_signal_fence (memory_order_seq_cst);
  vm->sp = sp + distance;
  atomic_signal_fence (memory_order_seq_cst);
  vm->fp = fp + distance;
}

SCM
cnd_drop_last_turn (void)
{
  struct scm_vm *vm = current_vm ();
  const uint32_t *site
      = SCM_FRAME_VIRTUAL_RETURN_ADDRESS (vm->fp) + WORDS_TO_SITE;
  stack_element *frame = SCM_FRAME_DYNAMIC_LINK (vm->fp);

  stack_element *oldest = NULL;
  for (stack_element *callee = frame;
       only_returns (SCM_FRAME_VIRTUAL_RETURN_ADDRESS (callee), site);
       callee = SCM_FRAME_DYNAMIC_LINK (callee))
    {
      stack_element *caller = SCM_FRAME_DYNAMIC_LINK (callee);
      /* Machine code cannot return from a frame that was made before the JIT
         started, so such a frame stays.  */
      if (SCM_FRAME_VIRTUAL_RETURN_ADDRESS (callee) == site
          && (SCM_FRAME_MACHINE_RETURN_ADDRESS (caller) != NULL
              || SCM_FRAME_MACHINE_RETURN_ADDRESS (frame) == NULL))
        oldest = caller;
    }
  if (oldest != NULL)
    replace_frame (vm, oldest, frame);
  return SCM_UNSPECIFIED;
}

SCM
cnd_called_by_p (SCM procedure)
{
  const struct scm_vm *vm = current_vm ();
  const stack_element *frame = vm->fp;
  for (int i = 0; i < FRAMES_TO_CALLER && frame < vm->stack_top; i++)
    frame = SCM_FRAME_DYNAMIC_LINK (frame);
  return scm_from_bool (frame < vm->stack_top
                        && scm_is_eq (SCM_FRAME_LOCAL (frame, 0), procedure));
}

SCM
cnd_clear_slot (SCM address, SCM slot)
{
  const struct scm_vm *vm = current_vm ();
  const size_t depth = (size_t)(vm->stack_top - vm->fp);
  const size_t offset = scm_to_unsigned_integer (address, 0, depth);
  const size_t index = scm_to_unsigned_integer (slot, 0, depth - offset);
  SCM_FRAME_LOCAL (vm->stack_top - offset, index) = SCM_UNDEFINED;
  return SCM_UNSPECIFIED;
}

SCM
cnd_stack_ends (SCM count)
{
  const struct scm_vm *vm = current_vm ();
  const size_t kept = scm_to_size_t (count);
  size_t depth = 0;
  for (const stack_element *frame = vm->fp; frame < vm->stack_top;
       frame = SCM_FRAME_DYNAMIC_LINK (frame))
    depth++;

  /* Allocating may run the collector, which moves no frame.  */
  SCM addresses = SCM_EOL;
  size_t between = 0;
  const stack_element *frame = vm->fp;
  for (size_t i = 0; i + 1 < depth;
       i++, frame = SCM_FRAME_DYNAMIC_LINK (frame))
    if (i < kept || depth - i - 1 <= kept)
      {
        const uint32_t *address = SCM_FRAME_VIRTUAL_RETURN_ADDRESS (frame);
        addresses
            = scm_cons (scm_from_uintptr_t ((uintptr_t)address), addresses);
      }
    else
      between++;
  return scm_cons (scm_from_size_t (between),
                   scm_reverse_x (addresses, SCM_EOL));
}
