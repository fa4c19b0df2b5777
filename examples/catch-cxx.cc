#include <guile-conditions.h>

#include <cstdio>
#include <exception>
#include <string>

static SCM
parse (void *text)
{
  char reason[200];
  try
    {
      return scm_from_int (std::stoi (static_cast<char *> (text)));
    }
  catch (const std::exception &failure)
    {
      std::snprintf (reason, sizeof reason, "%s", failure.what ());
    }
  gcond_raise (gcond_with_message (gcond_make_symbolic ("value", nullptr),
                                   "parse", reason));
}

static SCM
fall_back (SCM, void *)
{
  return scm_from_int (80);
}

int
main ()
{
  char text[] = "eighty";
  scm_init_guile ();
  SCM port = gcond_catch (SCM_BOOL_T, parse, fall_back, text);
  std::printf ("%d\n", scm_to_int (port));
}
