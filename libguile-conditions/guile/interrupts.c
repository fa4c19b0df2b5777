/* See interrupts.h.  */

#include "guile/interrupts.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define SECONDS_TO_REPORT 10
#define MILLISECONDS_TO_MARK 500
#define TIMEOUT_STATUS 124

static SCM stop_procedure, exit_procedure;
static pid_t watched_process, exiting_process;
static sem_t interrupted;
static sigset_t usual_mask;
static bool has_timeout, by_signal;
static struct timespec timeout;
static atomic_bool marked, has_deadline = true;

static void
pause_for (long milliseconds)
{
  struct timespec left
      = { milliseconds / 1000, milliseconds % 1000 * 1000000 };
  while (nanosleep (&left, &left) != 0 && errno == EINTR)
    continue;
}

static void
on_interrupt (int number)
{
  const int saved_errno = errno;
  /* A second one ends the process.  A child has no thread that waits.  */
  (void)signal (number, SIG_DFL);
  if (getpid () != watched_process)
    (void)raise (number);
  else
    {
      sem_post (&interrupted);
      for (int i = 0; i < MILLISECONDS_TO_MARK && !atomic_load (&marked); i++)
        pause_for (1);
    }
  errno = saved_errno;
}

static void *
call_stop (void *data SCM_UNUSED)
{
  scm_call_1 (stop_procedure, scm_from_bool (by_signal));
  return NULL;
}

static void *
enter_guile (void *data SCM_UNUSED)
{
  pthread_sigmask (SIG_SETMASK, &usual_mask, NULL);
  return scm_with_guile (call_stop, NULL);
}

static void *
watch (void *data SCM_UNUSED)
{
  static const char complaint[]
      = "guild explain: where the program was could not be found in time\n";
  int result = 0;
  do
    result = has_timeout ? sem_timedwait (&interrupted, &timeout)
                         : sem_wait (&interrupted);
  while (result != 0 && errno == EINTR);
  by_signal = result == 0;
  if (scm_is_true (cnd_watching_interrupt_p ()))
    (void)signal (SIGINT, SIG_DFL);

  /* The report may need a lock that a stuck thread holds.  */
  pthread_t thread;
  if (pthread_create (&thread, NULL, enter_guile, NULL) == 0)
    pause_for (SECONDS_TO_REPORT * 1000L);
  if (!atomic_load (&has_deadline))
    return NULL;
  (void)!write (STDERR_FILENO, complaint, sizeof complaint - 1);
  if (by_signal)
    {
      kill (getpid (), SIGINT);
      pause_for (1000);
    }
  _exit (by_signal ? 128 + SIGINT : TIMEOUT_STATUS);
}

static void
set_timeout (double seconds)
{
  clock_gettime (CLOCK_REALTIME, &timeout);
  const double end = seconds + (double)timeout.tv_nsec * 1e-9;
  timeout.tv_sec += (time_t)end;
  timeout.tv_nsec = (long)((end - (double)(time_t)end) * 1e9);
  has_timeout = true;
}

SCM
cnd_watch_for_stop (SCM stop, SCM seconds)
{
  stop_procedure = scm_gc_protect_object (stop);
  watched_process = getpid ();
  if (scm_is_true (seconds))
    set_timeout (scm_to_double (seconds));
  if (sem_init (&interrupted, 0, 0) != 0)
    return SCM_BOOL_F;

  /* The new thread must take none of the program's signals.  */
  sigset_t all;
  pthread_t thread;
  sigfillset (&all);
  pthread_sigmask (SIG_SETMASK, &all, &usual_mask);
  const bool started = pthread_create (&thread, NULL, watch, NULL) == 0;
  pthread_sigmask (SIG_SETMASK, &usual_mask, NULL);

  struct sigaction action = { .sa_handler = on_interrupt };
  struct sigaction old;
  if (started && sigaction (SIGINT, NULL, &old) == 0
      && old.sa_handler == SIG_DFL)
    sigaction (SIGINT, &action, NULL);
  return scm_from_bool (started);
}

SCM
cnd_asyncs_marked (void)
{
  atomic_store (&marked, true);
  return SCM_UNSPECIFIED;
}

SCM
cnd_cancel_deadline (void)
{
  atomic_store (&has_deadline, false);
  return SCM_UNSPECIFIED;
}

static void
do_nothing (int number SCM_UNUSED)
{
}

SCM
cnd_wake_thread (SCM thread)
{
  const struct sigaction action = { .sa_handler = do_nothing };
  sigaction (SIGURG, &action, NULL);
  if (scm_is_false (scm_thread_exited_p (thread)))
    pthread_kill (SCM_I_THREAD_DATA (thread)->pthread, SIGURG);
  return SCM_UNSPECIFIED;
}

SCM
cnd_watching_interrupt_p (void)
{
  struct sigaction action;
  return scm_from_bool (sigaction (SIGINT, NULL, &action) == 0
                        && action.sa_handler == on_interrupt);
}

static void *
call_exit_procedure (void *status)
{
  scm_call_1 (exit_procedure,
              status ? scm_from_int (*(int *)status & 0xff) : SCM_BOOL_F);
  return NULL;
}

#ifdef HAVE_ON_EXIT
static void
at_exit (int status, void *data SCM_UNUSED)
{
  if (getpid () == exiting_process)
    scm_with_guile (call_exit_procedure, &status);
}
#else
static void
at_exit (void)
{
  if (getpid () == exiting_process)
    scm_with_guile (call_exit_procedure, NULL);
}
#endif

SCM
cnd_on_exit (SCM procedure)
{
  exit_procedure = scm_gc_protect_object (procedure);
  exiting_process = getpid ();
#ifdef HAVE_ON_EXIT
  return scm_from_bool (on_exit (at_exit, NULL) == 0);
#else
  return scm_from_bool (atexit (at_exit) == 0);
#endif
}
