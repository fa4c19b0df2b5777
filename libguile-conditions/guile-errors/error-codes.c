/* See error-codes.h.  */

#ifndef _GNU_SOURCE
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-*): for dl_iterate_phdr. */
#define _GNU_SOURCE
#endif

#include "guile-errors/error-codes.h"

#include "text/printing.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#if __has_include(<link.h>)
#include <link.h>

typedef struct
{
  const char *library;
  char *file; /* from malloc, once it is found */
} search;

static int
match_loaded_file (struct dl_phdr_info *info, size_t size SCM_UNUSED,
                   void *data)
{
  search *s = data;
  const char *slash = strrchr (info->dlpi_name, '/');
  const char *base = slash != NULL ? slash + 1 : info->dlpi_name;
  const size_t length = strlen (s->library);
  if (strncmp (base, s->library, length) != 0 || base[length] != '.')
    return 0;
  s->file = strdup (info->dlpi_name);
  return 1;
}

static void *
open_loaded (const char *library)
{
  search s = { library, NULL };
  dl_iterate_phdr (match_loaded_file, &s);
  void *handle
      = s.file != NULL ? dlopen (s.file, RTLD_LAZY | RTLD_NOLOAD) : NULL;
  free (s.file);
  return handle;
}
#else
/* With no list of the loaded files, only the global symbols can be asked.  */
static void *
open_loaded (const char *library SCM_UNUSED)
{
  return dlopen (NULL, RTLD_LAZY);
}
#endif

cnd_symbol_set
cnd_types_of_code (int code, const cnd_code_types *table)
{
  while (table->types != 0 && table->code != code)
    table++;
  return table->types;
}

SCM
cnd_ask_library (const cnd_failure *f, const char *library,
                 const char *function)
{
  void *handle = open_loaded (library);
  if (handle == NULL)
    return SCM_BOOL_F;
  const char *(*describe) (int) = NULL;
  *(void **)&describe = dlsym (handle, function);
  const char *text = describe != NULL ? describe (scm_to_int (f->code)) : NULL;
  /* The binding still has the library open, so TEXT stays in memory.  */
  dlclose (handle);
  return text == NULL ? SCM_BOOL_F : scm_from_locale_string (text);
}

SCM
cnd_explain_by_code (const cnd_failure *f)
{
  return scm_list_1 (cnd_c_format ("Error code ~A", scm_list_1 (f->code)));
}
