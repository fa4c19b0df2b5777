/* See live-stack.h.  */

#include "guile/live-stack.h"

#include <libguile/frames.h>
#include <libguile/vm.h>
#include <stdint.h>

typedef union scm_vm_stack_element stack_element;

/* This primitive, its caller, the entry to the VM, and the one in question. */
#define FRAMES_TO_CALLER 3

static struct scm_vm *
current_vm (void)
{
  return &SCM_I_THREAD_DATA (scm_current_thread ())->vm;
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

static void *
mark_async (void *hook_data SCM_UNUSED, void *thunk, void *data SCM_UNUSED)
{
  scm_system_async_mark (SCM_PACK_POINTER (thunk));
  return NULL;
}

SCM
cnd_after_each_gc (SCM thunk)
{
  scm_c_hook_add (&scm_after_gc_c_hook, mark_async,
                  SCM_UNPACK_POINTER (scm_gc_protect_object (thunk)), 0);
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
