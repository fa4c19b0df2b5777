/* A decoder reads the throws to one key.  If the arguments are not as it
   expects, it returns false and leaves the failure as it was: the key may be
   some other program's too.  */

#ifndef CND_GUILE_ERRORS_DECODERS_H
#define CND_GUILE_ERRORS_DECODERS_H

#include "guile-errors/failure.h"
#include "support/lists.h"

typedef struct
{
  const char *key;
  bool (*decode) (cnd_failure *);
  cnd_symbol_set types; /* of every throw that it decodes */
} cnd_decoder;

/* Each table ends with a row of zeros.  */
extern const cnd_decoder cnd_module_decoders[];
extern const cnd_decoder cnd_package_decoders[];
extern const cnd_decoder cnd_compression_decoders[];

void cnd_init_module_decoders (void);
void cnd_init_package_decoders (void);
void cnd_init_compression_decoders (void);

static inline bool
cnd_has_arguments (const cnd_failure *f, long count)
{
  return scm_ilength (f->args) == count;
}

static inline SCM
cnd_argument (const cnd_failure *f, size_t index)
{
  return cnd_element (f->args, index);
}

/* These three give a failure its message, and return true.  */

static inline bool
cnd_set_message (cnd_failure *f, SCM message, SCM irritants)
{
  f->shape = CND_LITERAL;
  f->message = message;
  f->irritants = irritants;
  return true;
}

static inline bool
cnd_set_format (cnd_failure *f, const char *format, SCM irritants)
{
  f->shape = CND_FORMATTED;
  f->format = format;
  f->irritants = irritants;
  return true;
}

static inline bool
cnd_defer_message (cnd_failure *f, SCM (*explain) (const cnd_failure *))
{
  f->shape = CND_EXPLAINED;
  f->explain = explain;
  f->irritants = SCM_EOL;
  return true;
}

/* The decoder for a message and then irritants.  */
static inline bool
cnd_decode_message (cnd_failure *f)
{
  return scm_is_string (cnd_argument (f, 0))
         && cnd_set_message (f, SCM_CAR (f->args), SCM_CDR (f->args));
}

#endif
