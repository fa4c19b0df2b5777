/* Starting the library, from C or from Scheme.  */

#ifndef CND_INIT_H
#define CND_INIT_H

/* Start the library unless it has been started.  */
void cnd_init (void);

/* The entry point for `load-extension': define the primitives in the
   current module.  */
__attribute__ ((visibility ("default"))) void gcond_init_extension (void);

#endif
