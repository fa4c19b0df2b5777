/* Turning values and format strings into text without running user code.

   Guile's printer calls record printers, which may raise or loop, and it
   prints without bound.  An accessor cannot catch an error, since it may
   run inside a handler, so it needs a printer that cannot fail.

   Text is first a list of pieces.  A piece is a string, a condition, or an
   object that only its own printer can show.  Reports describe the conditions
   and call the printers.  Everything else joins the pieces, which shows a
   condition as a record and such an object by its type.  */

#ifndef CND_TEXT_PRINTING_H
#define CND_TEXT_PRINTING_H

#include <libguile.h>
#include <stdbool.h>

/* Roughly how many characters one value may take.  */
#define CND_VALUE_WIDTH 500

/* The pieces of OBJ as `write' shows it, or as `display' does.  */
SCM cnd_value_pieces (SCM obj, bool write);

/* The pieces of FORMAT filled from the list ARGS.  Tildes before index
   START are plain text, as is any directive that cannot be followed.
   Arguments that are left over are written at the end.  */
SCM cnd_format_pieces (SCM format, size_t start, SCM args);

SCM cnd_join_pieces (SCM pieces);

SCM cnd_format (SCM format, SCM args);
SCM cnd_c_format (const char *format, SCM args);

/* A copy of STRING that stands for a value which only its printed text has
   survived.  It is written without quotes, as that value was.  */
SCM cnd_verbatim (SCM string);
bool cnd_is_verbatim (SCM obj);

void cnd_init_printing (void);

#endif
