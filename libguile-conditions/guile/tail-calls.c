/* See tail-calls.h.  */

#include "guile/tail-calls.h"

#include <libguile/dynstack.h>
#include <libguile/frames.h>
#include <libguile/programs.h>
#include <libguile/vm.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef union scm_vm_stack_element stack_element;

/* Explained code.  */

typedef struct
{
  uintptr_t start, end;
} range;

/* Threads read this without a lock, so it is replaced and never changed.  */
typedef struct
{
  size_t count;
  range sorted[];
} range_table;

static const range_table no_ranges;
static const range_table *_Atomic explained_code = &no_ranges;

static const range_table *
with_range (const range_table *old, range added)
{
  range_table *table = scm_gc_malloc_pointerless (
      sizeof *table + (old->count + 1) * sizeof (range), "explained code");
  size_t i = old->count;
  for (; i > 0 && old->sorted[i - 1].start > added.start; i--)
    table->sorted[i] = old->sorted[i - 1];
  table->sorted[i] = added;
  while (i-- > 0)
    table->sorted[i] = old->sorted[i];
  table->count = old->count + 1;
  return table;
}

SCM
cnd_add_explained_code (SCM image)
{
  const size_t length = scm_c_bytevector_length (image);
  const uintptr_t start = (uintptr_t)SCM_BYTEVECTOR_CONTENTS (image);
  const range added = { start, start + length };
  const range_table *old = atomic_load (&explained_code);
  while (!atomic_compare_exchange_weak (&explained_code, &old,
                                        with_range (old, added)))
    ;
  return SCM_UNSPECIFIED;
}

static int
compare_with_range (const void *key, const void *element)
{
  const uintptr_t address = (uintptr_t)key;
  const range *r = element;
  return address < r->start ? -1 : address >= r->end;
}

static bool
is_explained (const uint32_t *code)
{
  const range_table *table = atomic_load (&explained_code);
  return bsearch (code, table->sorted, table->count, sizeof (range),
                  compare_with_range)
         != NULL;
}

/* Runs of kept frames.  */

/* `shuffle-down' has its opcode, a source slot and a destination slot.  */
#define ALL_BUT_SOURCE_SLOT UINT32_C (0xfff000ff)

static const uint32_t *
site_address (SCM site)
{
  /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
  return (const uint32_t *)(SCM_UNPACK (site) - scm_tc2_int);
}

/* Whether the caller of FRAME goes on as the code at SITE does: it moves the
   values of the call to the bottom of its frame, and returns them.  */
static bool
caller_is_kept (const stack_element *frame, const uint32_t *site)
{
  const uint32_t *address = SCM_FRAME_VIRTUAL_RETURN_ADDRESS (frame);
  return ((address[0] ^ site[0]) & ALL_BUT_SOURCE_SLOT) == 0
         && address[1] == site[1];
}

/* Machine code cannot return from a frame that the VM's interpreter made and
   still runs.  When such a frame enters machine code, Guile gives it a way
   back to the interpreter.  Copy that to OLDER, from a frame up to FRAME.  */
static void
allow_machine_code (stack_element *older, const stack_element *frame)
{
  if (SCM_FRAME_MACHINE_RETURN_ADDRESS (older) != NULL
      || SCM_FRAME_MACHINE_RETURN_ADDRESS (frame) == NULL)
    return;
  uint8_t *way_back = NULL;
  for (; frame != older; frame = SCM_FRAME_DYNAMIC_LINK (frame))
    if (SCM_FRAME_MACHINE_RETURN_ADDRESS (frame) != NULL)
      way_back = SCM_FRAME_MACHINE_RETURN_ADDRESS (frame);
  SCM_FRAME_SET_MACHINE_RETURN_ADDRESS (older, way_back);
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
  if (distance == 0)
    return;

  allow_machine_code (older, frame);
  vm->fp = older;
  atomic_signal_fence (memory_order_seq_cst);
  /* NOLINTNEXTLINE(clang-analyzer-security.*): both are in the stack.  */
  memmove (sp + distance, sp, (size_t)(frame - sp) * sizeof *sp);
  atomic_signal_fence (memory_order_seq_cst);
  vm->sp = sp + distance;
  atomic_signal_fence (memory_order_seq_cst);
  vm->fp = fp + distance;
}

static scm_thread *
current_thread (void)
{
  return SCM_I_THREAD_DATA (scm_current_thread ());
}

SCM
cnd_drop_last_turn (SCM site)
{
  struct scm_vm *vm = &current_thread ()->vm;
  const uint32_t *address = site_address (site);
  stack_element *const frame = SCM_FRAME_DYNAMIC_LINK (vm->fp);

  stack_element *first = frame;
  for (stack_element *callee = frame; caller_is_kept (callee, address);
       callee = SCM_FRAME_DYNAMIC_LINK (callee))
    if (SCM_FRAME_VIRTUAL_RETURN_ADDRESS (callee) == address)
      first = SCM_FRAME_DYNAMIC_LINK (callee);
  replace_frame (vm, first, frame);
  return SCM_UNSPECIFIED;
}

/* Continuations.  */

/* Where a prompt has the place of its frame, after its tag.  */
#define PROMPT_FRAME_WORD 1

/* The frame of the prompt that is the innermost item of the dynamic stack, if
   that can give a continuation; or NULL.  Any other item has a frame that
   waits to remove it.  */
static const stack_element *
innermost_prompt (const scm_thread *thread)
{
  const scm_t_bits *item = SCM_DYNSTACK_PREV (thread->dynstack.top);
  if (item == NULL)
    return NULL;
  const scm_t_bits tag = SCM_DYNSTACK_TAG (item);
  if (SCM_DYNSTACK_TAG_TYPE (tag) != SCM_DYNSTACK_TYPE_PROMPT
      || (SCM_DYNSTACK_TAG_FLAGS (tag) & SCM_F_DYNSTACK_PROMPT_ESCAPE_ONLY))
    return NULL;
  return thread->vm.stack_top - item[PROMPT_FRAME_WORD];
}

/* Most calls of a library resume nothing, and one that fails should have its
   place.  So this many runs in the whole process stay in spite of rule 2.  */
#define EXEMPT_RUNS 16

static bool
is_exempt (SCM callee)
{
  static atomic_int used;
  return !(SCM_PROGRAM_P (callee)
           && SCM_PROGRAM_IS_PARTIAL_CONTINUATION (callee))
         && atomic_load (&used) < EXEMPT_RUNS
         && atomic_fetch_add (&used, 1) < EXEMPT_RUNS;
}

/* One makes no tail call.  The VM's own primitives, such as `apply', do; they
   have no names.  */
static bool
is_c_function (SCM program)
{
  return SCM_PROGRAM_IS_PRIMITIVE (program)
         && scm_is_true (scm_subr_name (program));
}

SCM
cnd_keep_frame_p (SCM callee, SCM site)
{
  if (SCM_PROGRAM_P (callee)
      && (is_c_function (callee) || is_explained (SCM_PROGRAM_CODE (callee))))
    return SCM_PACK ((uintptr_t)SCM_PROGRAM_CODE (callee) + scm_tc2_int);

  scm_thread *thread = current_thread ();
  const stack_element *prompt = innermost_prompt (thread);
  if (prompt == NULL || scm_is_false (scm_procedure_p (callee)))
    return SCM_BOOL_T;

  stack_element *const frame = SCM_FRAME_DYNAMIC_LINK (thread->vm.fp);
  stack_element *first = frame;
  while (caller_is_kept (first, site_address (site)))
    first = SCM_FRAME_DYNAMIC_LINK (first);
  if (SCM_FRAME_DYNAMIC_LINK (first) != prompt || is_exempt (callee))
    return SCM_BOOL_T;
  replace_frame (&thread->vm, first, frame);
  return SCM_BOOL_F;
}
