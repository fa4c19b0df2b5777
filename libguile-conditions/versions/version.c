/* Comparing and writing versions.  See version.h.  */

#include "versions/version.h"

int
cnd_compare_large_integers (SCM a, SCM b)
{
  return scm_is_true (scm_gr_p (a, b)) - scm_is_true (scm_less_p (a, b));
}

void
cnd_write_parts (SCM parts, size_t minimum, SCM port)
{
  for (size_t i = 0; scm_is_pair (parts) || i < minimum; i++)
    {
      SCM part = cnd_pop_part (&parts);
      scm_puts (i > 0 ? "." : "", port);
      scm_puts (cnd_is_negative (part) ? "(" : "", port);
      scm_display (part, port);
      scm_puts (cnd_is_negative (part) ? ")" : "", port);
    }
}

static bool
is_marker (SCM part, enum cnd_version_marker marker)
{
  return scm_is_eq (part, scm_from_int (marker));
}

/* Write the word at *PARTS.  Return false unless it would read back as
   that one word.  */
static bool
write_word (SCM *parts, SCM port)
{
  bool all_digits = true;
  int previous = 0;
  for (SCM part = cnd_pop_part (parts); !is_marker (part, CND_END_OF_WORD);
       part = cnd_pop_part (parts))
    {
      const int c
          = scm_is_signed_integer (part, 0, 'z') ? scm_to_int (part) : 0;
      if (!(cnd_is_letter (c) || c == '-'
            || (cnd_is_digit (c) && !cnd_is_letter (previous))))
        return false;
      scm_putc ((char)c, port);
      all_digits &= cnd_is_digit (c);
      previous = c;
    }
  return !all_digits;
}

/* The identifiers that PARTS encode, as "-a.b", or #f if they are none.  */
static SCM
pre_release_text (SCM parts)
{
  SCM port = scm_open_output_string ();
  const char *separator = "-";
  do
    {
      scm_puts (separator, port);
      separator = ".";
      SCM marker = cnd_pop_part (&parts);
      if (is_marker (marker, CND_NUMBER)
          && (scm_is_null (parts) || !cnd_is_negative (SCM_CAR (parts))))
        scm_display (cnd_pop_part (&parts), port);
      else if (!is_marker (marker, CND_WORD) || !write_word (&parts, port))
        return SCM_BOOL_F;
    }
  while (cnd_compare_versions (parts, SCM_EOL) != 0);
  return scm_get_output_string (port);
}

void
cnd_write_version (SCM version, size_t minimum, SCM port)
{
  size_t length = 0;
  SCM last = SCM_INUM0;
  SCM rest = version;
  for (; scm_is_pair (rest) && !cnd_is_negative (SCM_CAR (rest)); length++)
    last = cnd_pop_part (&rest);

  const bool is_padded_release
      = length == CND_RELEASE_PARTS
        || (length > CND_RELEASE_PARTS && !scm_is_eq (last, SCM_INUM0));
  SCM text
      = is_padded_release && is_marker (cnd_pop_part (&rest), CND_PRE_RELEASE)
            ? pre_release_text (rest)
            : SCM_BOOL_F;
  if (scm_is_false (text))
    cnd_write_parts (version, minimum, port);
  else
    {
      cnd_write_parts (scm_list_head (version, scm_from_size_t (length)), 0,
                       port);
      scm_display (text, port);
    }
}

SCM
cnd_version_to_string (SCM version)
{
  SCM port = scm_open_output_string ();
  cnd_write_version (version, 1, port);
  return scm_get_output_string (port);
}
