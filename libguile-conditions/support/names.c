/* See names.h.  */

#include "support/names.h"

struct cnd_names cnd_name;

void
cnd_init_names (void)
{
#define X(member, text) cnd_name.member = scm_from_utf8_symbol (text);
  CND_NAMES (X)
#undef X
}
