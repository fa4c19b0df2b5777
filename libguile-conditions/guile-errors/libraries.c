/* See libraries.h.  */

#include "guile-errors/libraries.h"

#include "guile-errors/decoders.h"

#include <assert.h>

#define MAX_DECODERS 48

static struct
{
  SCM key;
  const cnd_decoder *decoder;
} known[MAX_DECODERS];

static size_t known_count;

bool
cnd_decode_library_throw (cnd_failure *f)
{
  for (size_t i = 0; i < known_count; i++)
    if (scm_is_eq (known[i].key, f->key))
      {
        if (!known[i].decoder->decode (f))
          return false;
        f->types |= known[i].decoder->types;
        f->is_described = true;
        return true;
      }
  return false;
}

SCM
cnd_add_library_keys (SCM list)
{
  /* This one's printer also has the name on the certificate.  */
  SCM richer = scm_from_utf8_symbol ("tls-certificate-error");
  for (size_t i = 0; i < known_count; i++)
    if (!cnd_is_member (known[i].key, list))
      list = scm_cons (known[i].key, list);
  return scm_delq_x (richer, list);
}

static void
add_decoders (const cnd_decoder *row)
{
  for (; row->key != NULL; row++, known_count++)
    {
      assert (known_count < MAX_DECODERS);
      known[known_count].key = scm_from_utf8_symbol (row->key);
      known[known_count].decoder = row;
    }
}

void
cnd_init_libraries (void)
{
  cnd_init_module_decoders ();
  cnd_init_package_decoders ();
  cnd_init_compression_decoders ();
  add_decoders (cnd_module_decoders);
  add_decoders (cnd_package_decoders);
  add_decoders (cnd_compression_decoders);
}
