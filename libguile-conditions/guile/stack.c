/* See stack.h.  */

#include "guile/stack.h"

#include "support/lists.h"
#include "support/names.h"

#include <stdint.h>
#include <string.h>

/* Each handler that passes an error on leaves a frame or two.  */
#define MAX_FRAMES_TO_SKIP 200

/* Guile defines these for (system vm frame) and (system vm program).  A
   handler cannot count on loading those, and they take 20 ms to load.  */
static SCM frame_num_locals;
static SCM frame_local_ref;
static SCM is_primitive_code;
static SCM primitive_code_name;

static SCM
innermost_frame (SCM source)
{
  SCM stack = scm_make_stack (source, SCM_EOL);
  return scm_is_true (stack) ? scm_stack_ref (stack, SCM_INUM0) : SCM_BOOL_F;
}

SCM
cnd_stack_addresses (void)
{
  size_t size = 64 * sizeof (uint64_t);
  size_t used = 0;
  char *bytes = scm_gc_malloc_pointerless (size, "addresses");
  for (SCM frame = innermost_frame (SCM_BOOL_T); scm_is_true (frame);
       frame = scm_frame_previous (frame), used += sizeof (uint64_t))
    {
      if (used == size)
        {
          bytes = scm_gc_realloc (bytes, size, 2 * size, "addresses");
          size *= 2;
        }
      *(uint64_t *)(bytes + used)
          = scm_to_uint64 (scm_frame_instruction_pointer (frame));
    }
  SCM addresses = scm_c_make_bytevector (used);
  /* NOLINTNEXTLINE(clang-analyzer-security.*): the sizes are equal.  */
  memcpy (SCM_BYTEVECTOR_CONTENTS (addresses), bytes, used);
  return addresses;
}

/* Whether NAME is that of a primitive through which a handler runs.  */
static bool
serves_handlers (SCM name)
{
  static const char *const names[]
      = { "%name-files", "abort-to-prompt", "apply-smob/1", "apply-smob/2" };
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    if (scm_is_eq (name, scm_from_utf8_symbol (names[i])))
      return true;
  return false;
}

static SCM
given_arguments (SCM frame)
{
  SCM boxed = scm_from_utf8_symbol ("scm");
  SCM arguments = SCM_EOL;
  for (int i = scm_to_int (scm_call_1 (frame_num_locals, frame)); i-- > 1;)
    {
      SCM value = scm_call_3 (frame_local_ref, frame, scm_from_int (i), boxed);
      if (!SCM_UNBNDP (value))
        arguments = scm_cons (value, arguments);
    }
  return arguments;
}

SCM
cnd_failing_call (SCM stack)
{
  if (scm_is_false (frame_num_locals) || scm_is_false (frame_local_ref)
      || scm_is_false (is_primitive_code)
      || scm_is_false (primitive_code_name))
    return SCM_BOOL_F;

  SCM frame = innermost_frame (stack);
  for (int left = MAX_FRAMES_TO_SKIP; left > 0 && scm_is_true (frame);
       left--, frame = scm_frame_previous (frame))
    {
      SCM address = scm_frame_instruction_pointer (frame);
      if (scm_is_false (scm_call_1 (is_primitive_code, address)))
        continue;
      SCM name = scm_call_1 (primitive_code_name, address);
      if (scm_is_symbol (name) && !serves_handlers (name))
        return scm_cons (name, given_arguments (frame));
    }
  return SCM_BOOL_F;
}

static SCM
defined (const char *name)
{
  SCM variable = scm_module_variable (scm_current_module (),
                                      scm_from_utf8_symbol (name));
  return scm_is_true (variable) ? scm_variable_ref (variable) : SCM_BOOL_F;
}

static SCM
find_builtins (void *none SCM_UNUSED)
{
  const char *const library = "libguile-" SCM_EFFECTIVE_VERSION;
  scm_c_load_extension (library, "scm_init_frames_builtins");
  scm_c_load_extension (library, "scm_init_programs");
  frame_num_locals = defined ("frame-num-locals");
  frame_local_ref = defined ("frame-local-ref");
  is_primitive_code = defined ("primitive-code?");
  primitive_code_name = defined ("primitive-code-name");
  return SCM_UNSPECIFIED;
}

void
cnd_init_stack (void)
{
  scm_c_call_with_current_module (scm_call_0 (cnd_core ("make-module")),
                                  find_builtins, NULL);
}
