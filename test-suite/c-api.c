/* The C API, from a program that embeds Guile.  It speaks TAP.  */

#include <guile-conditions.h>

#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

static int checks;
static SCM job_type;

static void
check (const char *name, bool passed)
{
  printf ("%s %d - %s\n", passed ? "ok" : "not ok", ++checks, name);
}

static bool
is (SCM value, const char *datum)
{
  return scm_is_true (scm_equal_p (value, scm_c_read_string (datum)));
}

static SCM
give_raised (SCM raised, void *data SCM_UNUSED)
{
  return raised;
}

static SCM
evaluate (void *code)
{
  return scm_c_eval_string (code);
}

static SCM
caught (gcond_body *body, const char *data)
{
  return gcond_catch (SCM_BOOL_T, body, give_raised, (void *)data);
}

static SCM
make_job (int status)
{
  return gcond_make (job_type, "status", scm_from_int (status), NULL);
}

static SCM
raise_job (void *data SCM_UNUSED)
{
  gcond_raise (
      gcond_with_message (make_job (3), "run", "100~a \xce\xbb \xff"));
}

static SCM
make_with_field (void *field)
{
  return gcond_make (job_type, field, SCM_BOOL_F, NULL);
}

static SCM
find_standard_type (void *name)
{
  return gcond_standard_type (name);
}

static SCM
read_field (void *name)
{
  return gcond_ref (make_job (1), name, SCM_UNDEFINED);
}

/* These run before any of the Scheme modules is loaded.  */
static void
test_conditions (void)
{
  SCM job = caught (raise_job, NULL);
  SCM lost = gcond_make_symbolic (" file  not-found", "what", SCM_INUM1, NULL);

  check ("only a condition is one",
         gcond_is_condition (job) && !gcond_is_condition (job_type));
  check ("it has its type and its ancestors",
         gcond_has_type (job, job_type)
             && gcond_has_type (job, gcond_standard_type ("&serious"))
             && !gcond_has_type (SCM_INUM0, job_type));
  check ("a field is read",
         is (gcond_ref (job, "status", SCM_UNDEFINED), "3"));
  check ("an absent field has a fallback",
         is (gcond_ref (job, "absent", SCM_BOOL_T), "#t"));
  check ("or else is an error",
         gcond_has_symbol_type (caught (read_field, "absent"), "nonexistent"));
  check (
      "a message is UTF-8 text",
      is (gcond_ref (job, "message", SCM_UNDEFINED), "\"100~a \\u03bb ?\""));
  check ("a compound has symbol types and record types",
         gcond_has_symbol_type (gcond_compose (job, lost), "not-found")
             && gcond_has_type (gcond_compose (lost, job), job_type)
             && !gcond_has_symbol_type (job, "file"));
  check ("a bad field names the function",
         is (gcond_ref (caught (make_with_field, "stauts"), "who", SCM_BOOL_F),
             "gcond_make"));
  check ("an unknown standard type is an error",
         gcond_has_symbol_type (caught (find_standard_type, "&job"),
                                "nonexistent"));
  check ("so is NULL",
         gcond_has_symbol_type (caught (find_standard_type, NULL), "value"));
}

static SCM
raise_enoent (void *filename)
{
  gcond_raise_errno ("fetch", ENOENT, filename);
}

/* Only "send" names a file.  */
static SCM
raise_from (void *who)
{
  gcond_raise_errno (who, ENOENT, strcmp (who, "send") == 0 ? "a.txt" : NULL);
}

static SCM
catch_files (void *code)
{
  return gcond_catch (scm_from_utf8_symbol ("file"), evaluate, give_raised,
                      code);
}

static SCM
catch_job (void)
{
  return gcond_catch (job_type, raise_job, give_raised, NULL);
}

static SCM
ask_through_catch (void)
{
  return catch_files ("(+ 1 (raise-exception 'ask #:continuable? #t))");
}

static SCM
ask_from_c (void)
{
  return scm_oneplus (gcond_raise_continuable (SCM_INUM0));
}

static void
count_release (void *count)
{
  ++*(int *)count;
}

static SCM
hold_and_escape (void *count)
{
  scm_dynwind_begin (0);
  scm_dynwind_unwind_handler (count_release, count, 0);
  scm_c_eval_string ("(abort-to-prompt 'out)");
  scm_dynwind_end ();
  return SCM_BOOL_F;
}

static int releases;

static SCM
escape_from_catch (void)
{
  return gcond_catch (job_type, hold_and_escape, give_raised, &releases);
}

static void
test_catching (void)
{
  SCM missing = caught (raise_enoent, "a~b");
  check ("errno with a name is a file error",
         gcond_has_symbol_type (missing, "not-found")
             && is (gcond_ref (missing, "what", SCM_BOOL_F), "\"a~b\"")
             && scm_to_int (gcond_ref (missing, "errno", SCM_INUM0))
                    == ENOENT);
  check ("without one it is not",
         gcond_has_symbol_type (caught (raise_enoent, NULL), "os")
             && !gcond_has_symbol_type (caught (raise_enoent, NULL), "file"));
  SCM sent = caught (raise_from, "send");
  check ("whoever raises it",
         gcond_has_symbol_type (sent, "not-found")
             && !gcond_has_symbol_type (sent, "network")
             && !gcond_has_symbol_type (caught (raise_from, "open"), "file"));
  check ("a body's value is returned", is (catch_files ("(+ 1 2)"), "3"));
  check ("Guile's own error is caught by its type",
         gcond_has_symbol_type (catch_files ("(stat \"/no/such\")"),
                                "not-found"));
  check ("another type passes through",
         is (caught (catch_files, "(raise-exception 'other)"), "other"));
  check ("a full heap is caught",
         gcond_has_symbol_type (
             caught (evaluate, "(make-string (min (expt 2 50)"
                               "(* 8 (- most-positive-fixnum 9999))))"),
             "memory"));

  scm_c_define_gsubr ("catch-job", 0, 0, 0, catch_job);
  scm_c_define_gsubr ("ask", 0, 0, 0, ask_through_catch);
  scm_c_define_gsubr ("escape", 0, 0, 0, escape_from_catch);
  check ("what passes through stays continuable",
         is (evaluate ("(with-exception-handler (const 4) ask)"), "5"));
  scm_c_define_gsubr ("ask-from-c", 0, 0, 0, ask_from_c);
  check ("a handler can answer C",
         is (evaluate ("(with-exception-handler (const 4) ask-from-c)"), "5"));
  check ("catching works inside a handler",
         gcond_has_type (
             evaluate ("(with-exception-handler (lambda _ (catch-job)) "
                       "(lambda () (raise-exception 1 #:continuable? #t)))"),
             job_type));
  check ("an escape runs the clean-up, and leaves no handler behind",
         is (evaluate ("(call-with-prompt 'out escape (const 1))"), "1")
             && releases == 1
             && gcond_has_type (caught (raise_job, NULL), job_type));
}

static atomic_int finalized;

static void
finalize (void *pointer)
{
  free (pointer);
  finalized++;
}

static const gcond_pointer_kind text_kind = { "text", finalize };
static const gcond_pointer_kind other_kind = { "other", NULL };

static void
test_pointers (void)
{
  const int count = 10000;
  SCM kept = gcond_compose (
      make_job (1),
      gcond_attach_pointer (make_job (2), &text_kind, strdup ("kept")));
  for (int i = 0; i < count; i++)
    gcond_attach_pointer (make_job (i), &text_kind, strdup ("dropped"));
  for (int round = 0; round < 100 && finalized < count; round++)
    {
      /* Guile's own thread for this may not get its turn in time.  */
      scm_gc ();
      scm_run_finalizers ();
    }

  /* The collector is conservative, so a few may linger.  */
  check ("dropped pointers are finalized",
         finalized > count - 100 && finalized <= count);
  const char *text = gcond_pointer (kept, &text_kind);
  check ("a kept one is not", text != NULL && strcmp (text, "kept") == 0);
  check ("a pointer has one kind",
         gcond_pointer (kept, &other_kind) == NULL
             && gcond_pointer (SCM_INUM0, &text_kind) == NULL);
  scm_remember_upto_here_1 (kept);
}

static SCM
require_new (void *version)
{
  gcond_require_version ("zlib", version, gcond_version_constraint ("^1.2"));
  return SCM_BOOL_T;
}

static void
test_versions (void)
{
  SCM constraint = gcond_version_constraint (">=1.2, <2");
  check (
      "a constraint is matched",
      gcond_version_satisfies (scm_from_utf8_string ("1.10"), constraint)
          && !gcond_version_satisfies (scm_c_read_string ("(2)"), constraint));
  check ("a version is found in text",
         is (gcond_find_version ("OpenSSL 1.1.1w"), "(1 1 1)")
             && scm_is_false (gcond_find_version ("none")));
  check ("a requirement is met", is (caught (require_new, "1.3"), "#t"));
  check ("or is version skew",
         gcond_has_symbol_type (caught (require_new, "1.1"), "version-skew"));
}

static void
test_scheme_side (void)
{
  SCM constraint = gcond_version_constraint ("1");
  scm_c_define ("made-in-c", scm_list_2 (make_job (7), constraint));
  check ("Scheme, started later, reads what C made",
         is (evaluate ("(use-modules (conditions))"
                       "(list (~ made-in-c 0 'status)"
                       "      (version-constraint? (cadr made-in-c)))"),
             "(7 #t)"));
  gcond_init ();
  check (
      "and starting again changes nothing",
      gcond_has_symbol_type (evaluate ("(make-condition '(mine))"), "mine"));
}

static bool
says (SCM obj, const char *expected)
{
  char *line = gcond_to_string (obj);
  const bool same = strcmp (line, expected) == 0;
  free (line);
  return same;
}

static SCM
evaluate_with_backtrace (void *code)
{
  return gcond_call_with_backtrace (evaluate, code);
}

static SCM
display_to_nothing (void *data SCM_UNUSED)
{
  gcond_display (SCM_INUM0, SCM_BOOL_F);
  return SCM_BOOL_F;
}

static SCM
read_job_field (void *name)
{
  return gcond_field (make_job (1), job_type, name);
}

static void
test_reports (void)
{
  SCM caused = gcond_with_cause (
      gcond_with_context (make_job (1), "\xce\xbb ~a"), make_job (2));
  check (
      "context and a cause are added, and told in UTF-8",
      gcond_has_type (caused, job_type)
          && says (caused, "\xce\xbb ~a: &job (status: 1): &job (status: 2)"));

  SCM port = scm_open_output_string ();
  gcond_display (make_job (1), port);
  check ("a report is displayed",
         is (scm_get_output_string (port), "\"&job\\n  status: 1\\n\""));
  check ("but only on a port",
         is (gcond_ref (caught (display_to_nothing, NULL), "who", SCM_BOOL_F),
             "gcond_display"));

  scm_c_define ("sent", gcond_to_datum (caused));
  check ("a datum makes the trip",
         says (evaluate ("(datum->condition sent)"),
               "\xce\xbb ~a: &job (status: 1): &job (status: 2)"));

  SCM quit = caught (evaluate, "(exit 3)");
  check ("an exit is told from an error, and gets no context",
         gcond_is_exit (quit) && !gcond_is_exit (caused)
             && !gcond_is_exit (SCM_INUM0)
             && scm_is_eq (gcond_with_context (quit, "c"), quit));

  SCM other = gcond_make_type ("&other", gcond_standard_type ("&error"),
                               "status", NULL);
  SCM both = gcond_compose (gcond_make (other, "status", SCM_INUM0, NULL),
                            make_job (1));
  check ("a field is read by its type",
         is (gcond_field (both, job_type, "status"), "1")
             && is (gcond_field (both, other, "status"), "0")
             && gcond_has_symbol_type (caught (read_job_field, "absent"),
                                       "nonexistent"));

  scm_c_define ("traced",
                caught (evaluate_with_backtrace,
                        "((@ (system base compile) compile)"
                        " '(define (fail x) (car x)) #:env (current-module))"
                        "(fail 5)"));
  check ("a backtrace is kept, and a value returned",
         is (evaluate ("(caar (condition-backtrace traced))"), "fail")
             && is (evaluate_with_backtrace ("7"), "7"));
}

static SCM
refuse_colour (void *data SCM_UNUSED)
{
  gcond_user_error ("no colour ~s", scm_list_1 (scm_from_utf8_string ("~a")),
                    "hint", scm_from_utf8_string ("try red"), "status",
                    scm_from_int (2), "key", scm_from_utf8_symbol ("paint"),
                    NULL);
}

static SCM
warn_about (void *code)
{
  gcond_warning ("~a is old", evaluate (code), "who",
                 scm_from_utf8_symbol ("paint"), NULL);
  return SCM_BOOL_T;
}

static void
test_messages_for_users (void)
{
  SCM refusal = caught (refuse_colour, NULL);
  check ("a user's error has the key that it was given",
         is (scm_call_1 (evaluate ("exception-kind"), refusal), "paint"));
  check ("a user's error has its message and its options",
         gcond_has_symbol_type (refusal, "user-error")
             && is (gcond_ref (refusal, "message", SCM_BOOL_F),
                    "\"no colour \\\"~a\\\"\"")
             && is (gcond_ref (refusal, "hint", SCM_BOOL_F), "\"try red\"")
             && is (gcond_ref (refusal, "exit-status", SCM_BOOL_F), "2"));

  evaluate ("(define warned #f)"
            "(current-warning-handler (lambda (w) (set! warned w)))");
  check ("a warning goes to the handler, and nothing is raised",
         is (caught (warn_about, "'(teal)"), "#t")
             && is (evaluate ("(list (warning? warned) (condition-who warned)"
                              "      (condition-message warned))"),
                    "(#t paint \"teal is old\")"));
  check ("the arguments of a template are a list",
         is (gcond_ref (caught (warn_about, "5"), "who", SCM_BOOL_F),
             "gcond_warning"));
}

static void
test_package_version (void)
{
  SCM version = scm_list_3 (scm_from_int (GCOND_MAJOR_VERSION),
                            scm_from_int (GCOND_MINOR_VERSION),
                            scm_from_int (GCOND_MICRO_VERSION));
  scm_c_define ("header-version", version);
  check ("the header and the package have one version",
         is (evaluate ("(version=? header-version"
                       " (getenv \"PACKAGE_VERSION\"))"),
             "#t"));
  check ("an import may still pin the module's version",
         is (evaluate ("(module? (resolve-interface '(conditions)"
                       " #:version '(0 2 0)))"),
             "#t"));
}

static SCM
call_thunk (void *thunk)
{
  return scm_call_0 (*(SCM *)thunk);
}

static SCM
try_thunk (SCM type, SCM thunk)
{
  return gcond_catch (type, call_thunk, give_raised, &thunk);
}

static void
test_like_guard (void)
{
  evaluate ("(add-to-load-path (getenv \"top_srcdir\"))"
            "(set! %load-should-auto-compile #f)");
  SCM cases = scm_call_1 (
      scm_c_public_ref ("test-suite support catching", "catching-cases"),
      scm_c_make_gsubr ("try", 2, 0, 0, try_thunk));
  for (; scm_is_pair (cases); cases = scm_cdr (cases))
    {
      char *name = scm_to_utf8_string (scm_caar (cases));
      check (name, scm_is_true (
                       scm_equal_p (scm_cadar (cases), scm_caddar (cases))));
      free (name);
    }
}

static long
peak_kilobytes_after (int raises)
{
  for (int i = 0; i < raises; i++)
    catch_job ();
  struct rusage usage;
  getrusage (RUSAGE_SELF, &usage);
  return usage.ru_maxrss;
}

static void
test_growth (void)
{
  if (getenv ("CONDITIONS_STRESS") != NULL)
    {
      printf ("ok %d # SKIP the size of an instrumented process\n", ++checks);
      return;
    }
  /* A leak of two bytes a raise would show.  */
  const long before = peak_kilobytes_after (100000);
  check ("a million raises leave the process no larger",
         peak_kilobytes_after (1000000) - before < 2000);
}

int
main (void)
{
  scm_init_guile ();
  job_type = gcond_make_type ("&job", gcond_standard_type ("&error"), "status",
                              NULL);
  test_growth ();
  test_conditions ();
  test_catching ();
  test_pointers ();
  test_versions ();
  test_scheme_side ();
  test_reports ();
  test_messages_for_users ();
  test_package_version ();
  test_like_guard ();
  printf ("1..%d\n", checks);
  return 0;
}
