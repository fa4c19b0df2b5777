/* See attachments.h.  */

#include "conditions/attachments.h"

#include "guile-errors/file-names.h"
#include "guile/components.h"
#include "instances/compound.h"
#include "instances/simple.h"
#include "support/names.h"

SCM
cnd_attach (SCM condition, enum cnd_attachment kind, SCM value)
{
  return cnd_prepend (cnd_instance_1 (cnd_attachment_type[kind], value),
                      condition);
}

SCM
cnd_attachments (SCM condition, enum cnd_attachment kind)
{
  SCM values = SCM_EOL;
  SCM component;
  for (cnd_components at = cnd_components_of (condition);
       cnd_next_component (&at, &component);)
    if (cnd_is_exactly (component, cnd_attachment_type[kind]))
      values = scm_cons (cnd_field (component, 0), values);
  return values;
}

/* The first component of OBJ that is exactly a TYPE, or #f.  The search stops
   at a line of context or at file names, since the handler that attached those
   has searched the rest.  Otherwise N nested handlers would take quadratic
   time.  */
static SCM
unexamined_component (SCM obj, SCM type)
{
  SCM component;
  for (cnd_components at = cnd_components_of (obj);
       cnd_next_component (&at, &component);)
    if (cnd_is_exactly (component, type))
      return component;
    else if (cnd_is_exactly (component, cnd_attachment_type[CND_CONTEXT])
             || cnd_is_exactly (component,
                                cnd_attachment_type[CND_FILE_NAMES]))
      break;
  return SCM_BOOL_F;
}

bool
cnd_is_exit (SCM obj)
{
  return scm_is_true (unexamined_component (obj, cnd_exit_type));
}

SCM
cnd_name_files (SCM obj, SCM stack)
{
  SCM thrown = unexamined_component (obj, cnd_throw_type);
  if (scm_is_false (thrown)
      || !scm_is_eq (cnd_field (thrown, 0), cnd_name.system_error))
    return obj;
  cnd_failure failure;
  cnd_decode_throw (&failure, thrown);
  SCM names = cnd_find_file_names (&failure, stack);
  return scm_is_true (names) ? cnd_attach (obj, CND_FILE_NAMES, names) : obj;
}
