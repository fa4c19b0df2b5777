/* The characters that come with text from editors and web pages: a byte
   order mark, a no-break space, a typeset comparison.  */

#ifndef CND_VERSIONS_PASTED_H
#define CND_VERSIONS_PASTED_H

#include <libguile.h>

/* The string TEXT with each of those in ASCII, or left out.  */
SCM cnd_clean_text (SCM text);

/* The index in TEXT of what is at POSITION once it is clean.  */
size_t cnd_position_as_typed (SCM text, size_t position);

#endif
