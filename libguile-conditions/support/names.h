/* The Scheme symbols that the library compares against, interned once.  */

#ifndef CND_SUPPORT_NAMES_H
#define CND_SUPPORT_NAMES_H

#include <libguile.h>

/* clang-format off */
#define CND_NAMES(X)                                                          \
  X (message, "message")                                                      \
  X (irritants, "irritants")                                                  \
  X (who, "who")                                                              \
  X (origin, "origin")                                                        \
  X (what, "what")                                                            \
  X (position, "position")                                                    \
  X (errnum, "errno")                                                         \
  X (source, "source")                                                        \
  X (form, "form")                                                            \
  X (subform, "subform")                                                      \
  X (filename, "filename")                                                    \
  X (line, "line")                                                            \
  X (column, "column")                                                        \
  X (car, "car")                                                              \
  X (cdr, "cdr")                                                              \
  X (star, "*")                                                               \
  X (all_of, "and")                                                           \
  X (any_of, "or")                                                            \
  X (negation, "not")                                                         \
  X (at_least, ">=")                                                          \
  X (at_most, "<=")                                                           \
  X (above, ">")                                                              \
  X (below, "<")                                                              \
  X (simple, "simple")                                                        \
  X (misc_error, "misc-error")                                                \
  X (system_error, "system-error")                                            \
  X (wrong_type_arg, "wrong-type-arg")                                        \
  X (out_of_range, "out-of-range")                                            \
  X (read_error, "read-error")                                                \
  X (syntax_error, "syntax-error")                                            \
  X (match_error, "match-error")                                              \
  X (encoding_error, "encoding-error")                                        \
  X (decoding_error, "decoding-error")                                        \
  X (keyword_argument_error, "keyword-argument-error")                        \
  X (sxml_match, "sxml-match")                                                \
  X (unsupported_clock, "unsupported-clock-type")                             \
  X (code, "code")                                                            \
  X (code_class, "class")                                                     \
  X (subcondition, "subcondition")
/* clang-format on */

extern struct cnd_names
{
#define X(member, text) SCM member;
  CND_NAMES (X)
#undef X
} cnd_name;

/* The value of NAME in the module (guile).  */
static inline SCM
cnd_core (const char *name)
{
  return scm_c_public_ref ("guile", name);
}

void cnd_init_names (void);

#endif
