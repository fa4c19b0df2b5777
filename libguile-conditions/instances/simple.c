/* See simple.h.  */

#include "instances/simple.h"

#include "guile/records.h"
#include "types/standard-records.h"

SCM
cnd_blank_instance (SCM type)
{
  return scm_is_eq (type, cnd_standard[CND_MESSAGE])
             ? cnd_allocate_marked (type, CND_MERE_MESSAGE)
             : cnd_allocate (type);
}

SCM
cnd_instance_1 (SCM type, SCM first)
{
  SCM instance = cnd_blank_instance (type);
  cnd_set_field (instance, 0, first);
  return instance;
}

SCM
cnd_instance_2 (SCM type, SCM first, SCM second)
{
  SCM instance = cnd_instance_1 (type, first);
  cnd_set_field (instance, 1, second);
  return instance;
}
