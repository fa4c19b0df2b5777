/* SRFI 123's access to Guile's containers.

   These functions neither raise nor call Scheme code.  What they cannot
   do, they answer with a refusal, which (conditions ref) turns into an
   error or handles itself.  That is where users' getters are called.  */

#ifndef CND_REF_REF_H
#define CND_REF_REF_H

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

SCM cnd_ref (SCM obj, SCM key);
SCM cnd_ref_or (SCM obj, SCM key, SCM fallback);
SCM cnd_set (SCM obj, SCM key, SCM value);

/* The symbols that are keys of OBJ, for an error to list.  */
SCM cnd_known_keys (SCM obj);

void cnd_init_ref (void);

#endif
