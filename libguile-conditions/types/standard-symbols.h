/* The standard symbol types of the WG2 proposal, and how they correspond
   to the standard record types.  The Scheme predicates are generated
   from the list here.  */

#ifndef CND_TYPES_STANDARD_SYMBOLS_H
#define CND_TYPES_STANDARD_SYMBOLS_H

#include "types/standard-records.h"

/* Each row: identifier, name, the record type implied, the situation.  */
/* clang-format off */
#define CND_SYMBOL_TYPES(X)                                                   \
  X (ALREADY_EXISTS, "already-exists", IO_EXISTS, "a file is already there")  \
  X (ARITHMETIC, "arithmetic", SERIOUS,                                       \
     "an arithmetic operation has no result")                                 \
  X (ARITY, "arity", ASSERTION, "the number of arguments or values is wrong") \
  X (ASSERT, "assert", ASSERTION, "an assertion failed")                      \
  X (BIGNUM, "bignum", RESTRICTION, "an exact number is too large")           \
  X (CIRCULAR_LIST, "circular-list", ASSERTION, "a list is circular")         \
  X (CLOSED, "closed", ASSERTION, "a port was used after it was closed")      \
  X (CONCURRENCY, "concurrency", SERIOUS, "threads shared something wrongly") \
  X (CONTINUATION, "continuation", SERIOUS,                                   \
     "a continuation cannot be invoked")                                      \
  X (CONVERSION, "conversion", SERIOUS, "a value cannot be converted")        \
  X (DEADLOCK, "deadlock", SERIOUS, "a wait could never end")                 \
  X (DIVIDE, "divide", ASSERTION, "a number was divided by zero")             \
  X (DOMAIN, "domain", ASSERTION, "an argument is not acceptable")            \
  X (ENCODING, "encoding", ERROR, "text cannot be encoded or decoded")        \
  X (EOF, "eof", SERIOUS, "input ended in the middle of a datum")             \
  X (FILE, "file", IO_FILENAME, "an operation on a file failed")              \
  X (FILENAME, "filename", IO_FILENAME, "a file name is not usable")          \
  X (FIXNUM, "fixnum", SERIOUS, "an integer is not a fixnum")                 \
  X (IMMUTABILITY, "immutability", ASSERTION,                                 \
     "something read-only was to be changed")                                 \
  X (RESTRICTION, "implementation-restriction", RESTRICTION,                  \
     "a correct program met a limit")                                         \
  X (IMPROPER_LIST, "improper-list", ASSERTION, "a list does not end in ()")  \
  X (INPUT, "input", IO_READ, "input failed")                                 \
  X (INVALID_POSITION, "invalid-position", IO_POSITION,                       \
     "a port cannot go to a position")                                        \
  X (LEXICAL, "lexical", LEXICAL, "text is not a valid datum")                \
  X (LOW_LEVEL_ERROR, "low-level-error", SERIOUS,                             \
     "the implementation itself failed")                                      \
  X (MATCH, "match", SERIOUS, "no pattern matched")                           \
  X (MEMORY, "memory", RESTRICTION, "the heap or the stack ran out")          \
  X (NETWORK, "network", ERROR, "a socket or a name look-up failed")          \
  X (NO_INFINITIES, "no-infinities", RESTRICTION,                             \
     "an infinity cannot be represented")                                     \
  X (NO_NANS, "no-nans", RESTRICTION, "a NaN cannot be represented")          \
  X (NON_CONTINUABLE, "non-continuable", NON_CONTINUABLE,                     \
     "a handler returned from raise")                                         \
  X (NONEXISTENT, "nonexistent", SERIOUS,                                     \
     "the thing asked for does not exist")                                    \
  X (NOT_FOUND, "not-found", IO_MISSING, "a file was not found")              \
  X (OS, "os", ERROR, "a system call failed")                                 \
  X (OUTPUT, "output", IO_WRITE, "output failed")                             \
  X (PROTECTION, "protection", IO_PROTECTION, "access to a file was denied")  \
  X (RANGE, "range", ASSERTION, "an index or a value is out of range")        \
  X (READ, "read", IO_READ, "the reader rejected its input")                  \
  X (SCHEDULER, "scheduler", SERIOUS, "a task could not be scheduled")        \
  X (SECURITY, "security", ERROR, "an operation is not permitted")            \
  X (SIMPLE, "simple", ERROR, "the program called error")                     \
  X (STATE, "state", SERIOUS, "an object is in the wrong state")              \
  X (SYNTAX, "syntax", SYNTAX, "a form is not valid syntax")                  \
  X (TERMINATION, "termination", SERIOUS, "a thread was ended")               \
  X (TIMEOUT, "timeout", ERROR, "an operation took too long")                 \
  X (TYPE, "type", ASSERTION, "a value has the wrong type")                   \
  X (UNCAUGHT, "uncaught", SERIOUS, "an exception went unhandled")            \
  X (UNDEFINED, "undefined", UNDEFINED, "a variable is not bound")            \
  X (UNSUPPORTED, "unsupported", SERIOUS, "an operation is not supported")    \
  X (VALUE, "value", ASSERTION, "a value of the right type is wrong")         \
  X (VERSION_SKEW, "version-skew", ERROR,                                     \
     "a version is not the one required")
/* clang-format on */

enum cnd_symbol_type
{
#define X(id, name, record, situation) CND_SYMBOL_##id,
  CND_SYMBOL_TYPES (X)
#undef X
      CND_SYMBOL_COUNT
};

/* A set of standard symbol types.  */
typedef uint64_t cnd_symbol_set;
#define CND_IS(id) ((cnd_symbol_set)1 << CND_SYMBOL_##id)

#define CND_BAD_TYPE (CND_IS (DOMAIN) | CND_IS (TYPE))
#define CND_BAD_VALUE (CND_IS (DOMAIN) | CND_IS (VALUE))
#define CND_ABSENT (CND_IS (DOMAIN) | CND_IS (NONEXISTENT))

/* The set of just SYMBOL, or the empty set if it is not standard.  */
cnd_symbol_set cnd_symbol_set_of (SCM symbol);

/* The standard symbol types in LIST.  */
cnd_symbol_set cnd_symbol_set_of_list (SCM list);

SCM cnd_symbol_set_to_list (cnd_symbol_set set);

/* The record types of a condition whose symbol types are SET.  */
cnd_record_set cnd_implied_records (cnd_symbol_set set);

/* The symbol types of an instance of the record type TYPE.  */
cnd_symbol_set cnd_implied_symbols (SCM type);

/* Those that a type under ANCESTOR has by its NAME alone.  */
cnd_symbol_set cnd_symbols_by_name (SCM name, SCM ancestor);

/* Whether TYPE is the one in whose only field SRFI 18 keeps what a thread
   raised.  */
bool cnd_holds_uncaught (SCM type);

/* A list of (name . situation), one for each standard symbol type.  */
SCM cnd_describe_symbol_types (void);

void cnd_init_symbol_types (void);

#endif
