/* See errors.h.  */

#include "ref/errors.h"

SCM cnd_ref_error[CND_REF_ERROR_COUNT];
SCM cnd_ref_error_type;

void
cnd_init_ref_errors (void)
{
  static const char *const names[] = {
#define X(id, name) name,
    CND_REF_ERRORS (X)
#undef X
  };
  cnd_ref_error_type
      = scm_make_vtable (scm_from_utf8_string ("pw"), SCM_BOOL_F);
  for (size_t i = 0; i < CND_REF_ERROR_COUNT; i++)
    cnd_ref_error[i] = scm_make_struct_no_tail (
        cnd_ref_error_type, scm_list_1 (scm_from_utf8_symbol (names[i])));
}
