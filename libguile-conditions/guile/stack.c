/* See stack.h.  make-stack would copy the whole stack, and allocate each
   frame, so this follows the links between the frames where they are.  */

#include "guile/stack.h"

#include "guile/objects.h"
#include "support/names.h"

#include <libguile/frames.h>
#include <libguile/programs.h>
#include <libguile/vm.h>
#include <stdint.h>
#include <stdlib.h>

/* Each handler that passes an error on leaves a frame or two.  */
#define MAX_FRAMES_TO_SEARCH 200

/* The length of the code through which the VM calls a C function.  */
#define MAX_PRIMITIVE_WORDS 16

static bool layout_is_known;

/* Where a procedure that C has called returns to.  Guile hides such frames. */
static const uint32_t *boot_code;

/* Gives the name of the primitive whose code has an address, or #f.  */
static SCM (*primitive_name) (SCM address);

/* The primitives through which a handler runs.  */
static const char *const handler_primitives[]
    = { "%name-files", "abort-to-prompt", "apply-smob/1", "apply-smob/2" };

#define HANDLER_PRIMITIVE_COUNT                                               \
  (sizeof handler_primitives / sizeof *handler_primitives)

static SCM handler_primitive_names[HANDLER_PRIMITIVE_COUNT];

/* A frame.  Calling Scheme may move the stack, and so spoil this.  */
typedef struct
{
  const union scm_vm_stack_element *top, *fp, *sp;
  const uint32_t *ip;
} frame;

static frame
frame_of_thread (SCM thread)
{
  const volatile struct scm_vm *vm = &SCM_I_THREAD_DATA (thread)->vm;
  return (frame){ vm->stack_top, vm->fp, vm->sp, vm->ip };
}

static frame
innermost_frame (SCM stack)
{
  if (scm_is_eq (stack, SCM_BOOL_T))
    return frame_of_thread (scm_current_thread ());
  const struct scm_vm_cont *copy
      = SCM_VM_CONT_DATA (SCM_PROGRAM_FREE_VARIABLE_REF (stack, 0));
  const union scm_vm_stack_element *top
      = copy->stack_bottom + copy->stack_size;
  return (frame){ top, top - copy->fp_offset, copy->stack_bottom, copy->vra };
}

/* Move F to its caller, or return false if it has none.  */
static bool
to_caller (frame *f)
{
  do
    {
      if (f->fp == f->top || SCM_FRAME_DYNAMIC_LINK (f->fp) >= f->top
          || SCM_FRAME_DYNAMIC_LINK (f->fp) <= f->fp)
        return false;
      *f = (frame){ f->top, SCM_FRAME_DYNAMIC_LINK (f->fp),
                    SCM_FRAME_PREVIOUS_SP (f->fp),
                    SCM_FRAME_VIRTUAL_RETURN_ADDRESS (f->fp) };
    }
  while (f->ip == boot_code);
  return true;
}

SCM
cnd_stack_layout_known_p (void)
{
  return scm_from_bool (layout_is_known);
}

/* The addresses of up to LIMIT frames from FIRST on, down to HEIGHT.  */
static SCM
addresses_from (frame first, size_t limit, size_t height)
{
  if (!layout_is_known)
    return scm_c_make_bytevector (0);

  size_t count = 1;
  for (frame f = first;
       count < limit && to_caller (&f) && (size_t)(f.top - f.fp) >= height;)
    count++;

  SCM addresses = scm_c_make_bytevector (count * sizeof (uint64_t));
  uint64_t *words = (uint64_t *)SCM_BYTEVECTOR_CONTENTS (addresses);
  for (size_t i = 0; i < count; i++, to_caller (&first))
    words[i] = (uintptr_t)first.ip;
  return addresses;
}

SCM
cnd_stack_addresses (SCM most)
{
  return addresses_from (innermost_frame (SCM_BOOL_T),
                         SCM_UNBNDP (most) ? SIZE_MAX : scm_to_size_t (most),
                         0);
}

size_t
cnd_stack_height (void)
{
  const frame f = innermost_frame (SCM_BOOL_T);
  return (size_t)(f.top - f.fp);
}

SCM
cnd_addresses_above (size_t height)
{
  return addresses_from (innermost_frame (SCM_BOOL_T), MAX_FRAMES_TO_SEARCH,
                         height);
}

/* Whether the frame F of another thread is that of a running primitive.  In
   any other code, the VM's registers may be stale.  */
static bool
is_in_primitive (frame f)
{
  if (f.fp <= f.sp || f.fp > f.top)
    return false;
  /* The slot may hold any bits, so look only where they point to an object. */
  SCM callee = SCM_FRAME_LOCAL (f.fp, 0);
  return cnd_is_in_heap (callee) && SCM_PROGRAM_P (callee)
         && SCM_PROGRAM_IS_PRIMITIVE (callee)
         && f.ip >= SCM_PROGRAM_CODE (callee)
         && f.ip < SCM_PROGRAM_CODE (callee) + MAX_PRIMITIVE_WORDS;
}

static bool
is_same_frame (frame a, frame b)
{
  return a.top == b.top && a.fp == b.fp && a.ip == b.ip;
}

SCM
cnd_thread_addresses (SCM thread)
{
  if (!layout_is_known || scm_is_true (scm_thread_exited_p (thread)))
    return SCM_BOOL_F;
  const frame first = frame_of_thread (thread);
  if (!is_in_primitive (first))
    return SCM_BOOL_F;
  SCM addresses = addresses_from (first, SIZE_MAX, 0);
  return is_same_frame (first, frame_of_thread (thread)) ? addresses
                                                         : SCM_BOOL_F;
}

static bool
serves_handlers (SCM name)
{
  for (size_t i = 0; i < HANDLER_PRIMITIVE_COUNT; i++)
    if (scm_is_eq (name, handler_primitive_names[i]))
      return true;
  return false;
}

static SCM
given_arguments (const frame *f)
{
  SCM arguments = SCM_EOL;
  for (ptrdiff_t i = SCM_FRAME_NUM_LOCALS (f->fp, f->sp); i-- > 1;)
    if (!SCM_UNBNDP (SCM_FRAME_LOCAL (f->fp, i)))
      arguments = scm_cons (SCM_FRAME_LOCAL (f->fp, i), arguments);
  return arguments;
}

SCM
cnd_find_call (SCM stack, bool (*wanted) (SCM name, const void *data),
               const void *data)
{
  if (primitive_name == NULL
      || (!scm_is_eq (stack, SCM_BOOL_T)
          && !(SCM_PROGRAM_P (stack)
               && SCM_PROGRAM_IS_PARTIAL_CONTINUATION (stack))))
    return SCM_BOOL_F;

  frame f = innermost_frame (stack);
  for (int left = MAX_FRAMES_TO_SEARCH; left > 0 && to_caller (&f); left--)
    {
      SCM name = primitive_name (scm_from_uintptr_t ((uintptr_t)f.ip));
      if (scm_is_symbol (name) && !serves_handlers (name)
          && wanted (name, data))
        return scm_cons (name, given_arguments (&f));
    }
  return SCM_BOOL_F;
}

/* Guile defines this for (system vm program).  A handler cannot count on
   loading that, and it takes 20 ms to load.  */
static SCM
find_primitive_name (void *none SCM_UNUSED)
{
  scm_c_load_extension ("libguile-" SCM_EFFECTIVE_VERSION,
                        "scm_init_programs");
  SCM variable = scm_module_variable (
      scm_current_module (), scm_from_utf8_symbol ("primitive-code-name"));
  if (scm_is_true (variable))
    primitive_name
        = (SCM (*) (SCM))scm_subr_function (scm_variable_ref (variable));
  return SCM_UNSPECIFIED;
}

/* Called through the VM.  Return whether make-stack sees the same frames.  */
static SCM
check_layout (void)
{
  boot_code
      = SCM_FRAME_VIRTUAL_RETURN_ADDRESS (innermost_frame (SCM_BOOL_T).fp);
  SCM expected
      = scm_stack_ref (scm_make_stack (SCM_BOOL_T, SCM_EOL), SCM_INUM0);
  frame f = innermost_frame (SCM_BOOL_T);
  for (bool more = true; more; more = to_caller (&f))
    {
      if (scm_is_false (expected)
          || scm_to_uintptr_t (scm_frame_instruction_pointer (expected))
                 != (uintptr_t)f.ip)
        return SCM_BOOL_F;
      expected = scm_frame_previous (expected);
    }
  return scm_not (expected);
}

void
cnd_init_stack (void)
{
  /* The variable is for the tests.  */
  layout_is_known = getenv ("GUILE_CONDITIONS_UNKNOWN_STACK") == NULL
                    && scm_is_true (scm_call_0 (
                        scm_c_make_gsubr ("probe", 0, 0, 0, check_layout)));
  if (!layout_is_known)
    return;
  for (size_t i = 0; i < HANDLER_PRIMITIVE_COUNT; i++)
    handler_primitive_names[i] = scm_from_utf8_symbol (handler_primitives[i]);
  scm_c_call_with_current_module (scm_call_0 (cnd_core ("make-module")),
                                  find_primitive_name, NULL);
}
