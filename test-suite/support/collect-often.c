/* Preloaded, this forces collections inside allocations from C, which is
   where an object that C fails to keep alive would be lost.  It spends about
   as long on them as the program does on everything else.

   Each collection adds a byte to the file that COLLECTIONS_FILE names.  */

#include <dlfcn.h>
#include <fcntl.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

void *GC_malloc (size_t size);
void GC_gcollect (void);

static void
note_collection (void)
{
  const char *name = getenv ("COLLECTIONS_FILE");
  const int file = name != NULL ? open (name, O_WRONLY | O_APPEND) : -1;
  if (file >= 0 && (write (file, ".", 1) != 1 || close (file) != 0))
    abort ();
}

void *
GC_malloc (size_t size)
{
  static _Thread_local void *(*allocate) (size_t);
  static _Thread_local clock_t next_collection;
  static _Thread_local unsigned calls;
  if (allocate == NULL)
    allocate = (void *(*)(size_t))dlsym (RTLD_NEXT, "GC_malloc");

  /* Guile's first allocations come before it can mark its own objects.  */
  if (++calls > 20000 && calls % 61 == 0 && clock () >= next_collection)
    {
      const clock_t start = clock ();
      GC_gcollect ();
      note_collection ();
      next_collection = 2 * clock () - start;
    }
  return allocate (size);
}
