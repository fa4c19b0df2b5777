/* Error codes.  The C accessors return these instead of raising, and Scheme
   makes the error.  The last three codes name containers that only Scheme
   code can reach.  */

#ifndef CND_REF_ERRORS_H
#define CND_REF_ERRORS_H

#include <libguile.h>

/* clang-format off */
#define CND_REF_ERRORS(X)                                                       \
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

enum cnd_ref_error
{
#define X(id, name) CND_##id,
  CND_REF_ERRORS (X)
#undef X
      CND_REF_ERROR_COUNT
};

/* Each is a struct of cnd_ref_error_type, whose field is its name.  */
extern SCM cnd_ref_error[CND_REF_ERROR_COUNT];
extern SCM cnd_ref_error_type;

void cnd_init_ref_errors (void);

#endif
