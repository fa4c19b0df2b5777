/* What the printer must not show.  Scheme finds the secrets, and binds the
   fluid here while it makes a report that has values.  */

#ifndef CND_TEXT_SECRETS_H
#define CND_TEXT_SECRETS_H

#include <libguile.h>
#include <stdbool.h>

#define CND_MASK "<hidden>"

/* Holds #f, or a pair of a hashv table of the secret objects and a list of
   the strings that they are printed as.  */
extern SCM cnd_secrets;

bool cnd_is_secret (SCM obj);

/* TEXT, with a mask wherever it has the text of a secret, or the start of a
   long one.  That finds a secret that is part of another string.  A very
   short one would be found by chance: it counts only as a whole word, and
   only if SHORT_TOO.  */
SCM cnd_mask_text (SCM text, bool short_too);

void cnd_init_secrets (void);

#endif
