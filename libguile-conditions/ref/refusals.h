/* What the accessors answer in place of raising an error.  */

#ifndef CND_REF_REFUSALS_H
#define CND_REF_REFUSALS_H

#include <libguile.h>

/* clang-format off */
#define CND_REFUSALS(X)                                                       \
  X (UNSUPPORTED, "unsupported")                                              \
  X (OPAQUE_RECORD, "opaque")                                                 \
  X (NOT_SPARSE, "not-sparse")                                                \
  X (NO_KEY, "no-key")                                                        \
  X (NO_SUCH_FIELD, "no-field")                                               \
  X (BAD_INDEX, "bad-index")                                                  \
  X (INDEX_RANGE, "index-range")                                              \
  X (READ_ONLY, "read-only")                                                  \
  X (BAD_ELEMENT, "bad-element")                                              \
  X (ELEMENT_RANGE, "element-range")                                          \
  X (SRFI_69_TABLE, "srfi-69-table")                                          \
  X (R6RS_TABLE, "r6rs-table")                                                \
  X (GOOPS_INSTANCE, "goops-instance")
/* clang-format on */

enum cnd_refusal
{
#define X(id, name) CND_##id,
  CND_REFUSALS (X)
#undef X
      CND_REFUSAL_COUNT
};

/* Each is a struct of cnd_refusal_type, whose field is its name.  */
extern SCM cnd_refusal[CND_REFUSAL_COUNT];
extern SCM cnd_refusal_type;

void cnd_init_refusals (void);

#endif
