/* C pointers in conditions.  A pointer is held in a SMOB, which Scheme code
   can neither read nor forge, inside a component of its own.  */

#include "api/guile-conditions.h"
#include "conditions/attachments.h"
#include "guile/components.h"
#include "raising/checks.h"

#include <pthread.h>

static scm_t_bits pointer_tag;

static const gcond_pointer_kind *
kind_of (SCM holder)
{
  return (const gcond_pointer_kind *)SCM_SMOB_DATA (holder);
}

static void *
pointer_of (SCM holder)
{
  return (void *)SCM_SMOB_DATA_2 (holder);
}

static size_t
finalize (SCM holder)
{
  if (kind_of (holder)->finalize != NULL)
    kind_of (holder)->finalize (pointer_of (holder));
  return 0;
}

static int
print (SCM holder, SCM port, scm_print_state *state SCM_UNUSED)
{
  const char *name = kind_of (holder)->name;
  scm_puts ("#<", port);
  scm_display (scm_from_utf8_string (name != NULL ? name : "pointer"), port);
  scm_puts (">", port);
  return 1;
}

static void
make_tag (void)
{
  pointer_tag = scm_make_smob_type ("attached-pointer", 0);
  scm_set_smob_free (pointer_tag, finalize);
  scm_set_smob_print (pointer_tag, print);
}

static void
start (void)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  gcond_init ();
  pthread_once (&once, make_tag);
}

SCM
gcond_attach_pointer (SCM condition, const gcond_pointer_kind *kind,
                      void *pointer)
{
  start ();
  if (kind == NULL)
    cnd_fail (__func__, CND_BAD_VALUE, SCM_BOOL_F,
              "expected a kind of pointer, but got NULL", SCM_EOL);
  SCM holder = scm_new_double_smob (pointer_tag, (scm_t_bits)kind,
                                    (scm_t_bits)pointer, 0);
  cnd_check_condition (__func__, condition);
  return cnd_attach (condition, CND_PAYLOAD, holder);
}

void *
gcond_pointer (SCM obj, const gcond_pointer_kind *kind)
{
  start ();
  SCM component;
  for (cnd_components at = cnd_components_of (obj);
       cnd_next_component (&at, &component);)
    if (cnd_is_exactly (component, cnd_attachment_type[CND_PAYLOAD]))
      {
        SCM holder = cnd_field (component, 0);
        if (SCM_SMOB_PREDICATE (pointer_tag, holder)
            && kind_of (holder) == kind)
          return pointer_of (holder);
      }
  return NULL;
}
