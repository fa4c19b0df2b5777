/* See captures.h.  */

#include "guile/captures.h"

#include "guile/stack.h"

#include <stdatomic.h>
#include <stdint.h>

#define FRAMES_PER_PLACE 16
#define PLACE_COUNT 4096
#define COPIES_PER_PLACE 100
#define MAX_DEPTH 5000
#define MAX_RECENT 16

static SCM recent;

/* A number for the innermost frames of the current stack.  */
static size_t
current_place (void)
{
  SCM addresses = cnd_stack_addresses (scm_from_int (FRAMES_PER_PLACE));
  const uint64_t *words = (uint64_t *)SCM_BYTEVECTOR_CONTENTS (addresses);
  uint64_t sum = 0;
  for (size_t i = SCM_BYTEVECTOR_LENGTH (addresses) / sizeof *words; i-- > 0;)
    sum = sum * 31 + (words[i] >> 2);
  return (size_t)(sum % PLACE_COUNT);
}

/* The addresses of the current stack, if it is to be copied; or #f.  */
static SCM
addresses_to_copy (size_t place)
{
  static atomic_int copies[PLACE_COUNT];
  if (atomic_load (&copies[place]) >= COPIES_PER_PLACE)
    return SCM_BOOL_F;
  atomic_fetch_add (&copies[place], 1);
  SCM addresses = cnd_stack_addresses (scm_from_int (MAX_DEPTH));
  const size_t depth = SCM_BYTEVECTOR_LENGTH (addresses) / sizeof (uint64_t);
  return depth > 0 && depth < MAX_DEPTH ? addresses : SCM_BOOL_F;
}

SCM
cnd_copy_stack (void)
{
  return scm_is_true (addresses_to_copy (current_place ()))
             ? scm_make_stack (SCM_BOOL_T, SCM_EOL)
             : SCM_BOOL_F;
}

/* The first ROOM of CAPTURES, without those from the place LEFT_OUT.  */
static SCM
some_captures (SCM captures, size_t room, SCM left_out)
{
  SCM kept = SCM_EOL;
  for (; room > 0 && scm_is_pair (captures);
       room--, captures = SCM_CDR (captures))
    if (!scm_is_eq (scm_c_vector_ref (SCM_CAR (captures), 0), left_out))
      kept = scm_cons (SCM_CAR (captures), kept);
  return scm_reverse_x (kept, SCM_EOL);
}

SCM
cnd_note_unwinding (SCM objects)
{
  const size_t place = current_place ();
  SCM addresses = addresses_to_copy (place);
  SCM earlier = scm_variable_ref (recent);
  /* An older copy from this place could pass for the one that is not made.  */
  if (scm_is_false (addresses))
    return scm_variable_set_x (
        recent, some_captures (earlier, MAX_RECENT, scm_from_size_t (place)));

  SCM capture = scm_vector (scm_list_n (
      scm_from_size_t (place), addresses, scm_make_stack (SCM_BOOL_T, SCM_EOL),
      scm_current_module (), scm_current_time (), objects, SCM_UNDEFINED));
  return scm_variable_set_x (
      recent,
      scm_cons (capture, some_captures (earlier, MAX_RECENT - 1, SCM_BOOL_F)));
}

static void
unwind_handler (void *data SCM_UNUSED)
{
  cnd_note_unwinding (SCM_EOL);
}

SCM
cnd_watch_unwinding (void)
{
  scm_dynwind_begin (SCM_F_DYNWIND_REWINDABLE);
  scm_dynwind_unwind_handler (unwind_handler, NULL, (scm_t_wind_flags)0);
  return SCM_UNSPECIFIED;
}

static void
escape_handler (SCM watch)
{
  /* Guile's own way to block them would run them from C when it is done.  */
  scm_thread *thread = SCM_I_THREAD_DATA (scm_current_thread ());
  thread->block_asyncs++;
  scm_call_1 (SCM_CAR (watch),
              cnd_addresses_above (scm_to_size_t (SCM_CDR (watch))));
  thread->block_asyncs--;
}

static SCM
watch_escape (void (*handler) (SCM watch), SCM data)
{
  SCM watch = scm_cons (data, scm_from_size_t (cnd_stack_height ()));
  scm_dynwind_begin (SCM_F_DYNWIND_REWINDABLE);
  scm_dynwind_unwind_handler_with_scm (handler, watch, (scm_t_wind_flags)0);
  return SCM_UNSPECIFIED;
}

SCM
cnd_watch_escape (SCM procedure)
{
  return watch_escape (escape_handler, procedure);
}

SCM
cnd_end_watch (void)
{
  scm_dynwind_end ();
  return SCM_UNSPECIFIED;
}

SCM
cnd_count_catches (SCM more)
{
  static atomic_size_t count;
  const size_t addend = scm_to_size_t (more);
  return scm_from_size_t (atomic_fetch_add (&count, addend) + addend);
}

static void
count_escape (SCM watch)
{
  SCM addresses = cnd_addresses_above (scm_to_size_t (SCM_CDR (watch)));
  const uint64_t *words = (uint64_t *)SCM_BYTEVECTOR_CONTENTS (addresses);
  const uint64_t low = scm_to_uint64 (SCM_CAAR (watch));
  const uint64_t high = scm_to_uint64 (SCM_CDAR (watch));
  for (size_t i = SCM_BYTEVECTOR_LENGTH (addresses) / sizeof *words; i-- > 0;)
    if (low <= words[i] && words[i] < high)
      return;
  cnd_count_catches (SCM_INUM1);
}

SCM
cnd_count_escape (SCM range)
{
  return watch_escape (count_escape, range);
}

SCM
cnd_recent_captures (void)
{
  return recent;
}

void
cnd_init_captures (void)
{
  recent = scm_make_variable (SCM_EOL);
}
