/* The characters that come with text from editors and web pages: a byte
   order mark, a no-break space, a typeset comparison.  */

#ifndef CND_VERSIONS_CLEAN_TEXT_H
#define CND_VERSIONS_CLEAN_TEXT_H

#include <libguile.h>

/* The string TEXT with each such character removed, or spelt in ASCII.  */
SCM cnd_clean_text (SCM text);

/* Convert POSITION in the cleaned text to an index in the original TEXT.  */
size_t cnd_position_as_typed (SCM text, size_t position);

#endif
