/* See refusals.h.  */

#include "ref/refusals.h"

SCM cnd_refusal[CND_REFUSAL_COUNT];
SCM cnd_refusal_type;

void
cnd_init_refusals (void)
{
  static const char *const names[] = {
#define X(id, name) name,
    CND_REFUSALS (X)
#undef X
  };
  cnd_refusal_type = scm_make_vtable (scm_from_utf8_string ("pw"), SCM_BOOL_F);
  for (size_t i = 0; i < CND_REFUSAL_COUNT; i++)
    cnd_refusal[i] = scm_make_struct_no_tail (
        cnd_refusal_type, scm_list_1 (scm_from_utf8_symbol (names[i])));
}
