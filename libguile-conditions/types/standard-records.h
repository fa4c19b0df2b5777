/* The standard record types of R6RS and SRFI 35.  They are Guile's own,
   under the names that R6RS gives them.  */

#ifndef CND_TYPES_STANDARD_RECORDS_H
#define CND_TYPES_STANDARD_RECORDS_H

#include <libguile.h>
#include <stdbool.h>
#include <stdint.h>

/* clang-format off */
#define CND_STANDARD_TYPES(X)                                                 \
  X (CONDITION, "&condition")                                                 \
  X (WARNING, "&warning")                                                     \
  X (SERIOUS, "&serious")                                                     \
  X (ERROR, "&error")                                                         \
  X (VIOLATION, "&violation")                                                 \
  X (ASSERTION, "&assertion")                                                 \
  X (NON_CONTINUABLE, "&non-continuable")                                     \
  X (RESTRICTION, "&implementation-restriction")                              \
  X (LEXICAL, "&lexical")                                                     \
  X (SYNTAX, "&syntax")                                                       \
  X (UNDEFINED, "&undefined")                                                 \
  X (IO, "&i/o")                                                              \
  X (IO_READ, "&i/o-read")                                                    \
  X (IO_WRITE, "&i/o-write")                                                  \
  X (IO_POSITION, "&i/o-invalid-position")                                    \
  X (IO_FILENAME, "&i/o-filename")                                            \
  X (IO_PROTECTION, "&i/o-file-protection")                                   \
  X (IO_READ_ONLY, "&i/o-file-is-read-only")                                  \
  X (IO_EXISTS, "&i/o-file-already-exists")                                   \
  X (IO_MISSING, "&i/o-file-does-not-exist")                                  \
  X (IO_PORT, "&i/o-port")                                                    \
  X (IO_DECODING, "&i/o-decoding")                                            \
  X (IO_ENCODING, "&i/o-encoding")                                            \
  X (WHO, "&who")                                                             \
  X (MESSAGE, "&message")                                                     \
  X (IRRITANTS, "&irritants")
/* clang-format on */

enum cnd_standard_type
{
#define X(id, name) CND_##id,
  CND_STANDARD_TYPES (X)
#undef X
      CND_STANDARD_COUNT
};

extern SCM cnd_standard[CND_STANDARD_COUNT];

/* A set of standard types.  */
typedef uint32_t cnd_record_set;
#define CND_RECORD(id) ((cnd_record_set)1 << CND_##id)

/* The set of just TYPE, or the empty set if it is not standard.  */
cnd_record_set cnd_record_set_of (SCM type);

/* The first member of SET that is TYPE or descends from it, or #f.  */
SCM cnd_record_set_find (cnd_record_set set, SCM type);

/* SET without the types that are ancestors of others in it.  */
cnd_record_set cnd_record_set_leaves (cnd_record_set set);

/* The standard type that R6RS calls NAME, a symbol, or #f.  */
SCM cnd_standard_type_named (SCM name);

/* The name of the record type TYPE; R6RS's, if it is standard.  */
SCM cnd_r6rs_name (SCM type);

/* A field of a standard type, and the three names that it goes by.  */
typedef struct
{
  SCM type;
  size_t index;
  SCM name;
  SCM accessor;
  SCM property; /* what WG2 calls it */
} cnd_standard_field;

#define CND_STANDARD_FIELD_COUNT 9
extern cnd_standard_field cnd_standard_fields[CND_STANDARD_FIELD_COUNT];

static inline bool
cnd_field_answers_to (const cnd_standard_field *field, SCM name)
{
  return scm_is_eq (name, field->name) || scm_is_eq (name, field->accessor)
         || scm_is_eq (name, field->property);
}

void cnd_init_standard_types (void);

#endif
