;;; Stopping each thread where it is, on Control-C or at a timeout.
;;;
;;; This loads no module until the threads have stopped, since one of them may hold the lock on
;;; loading for as long as it hangs.

(define-module (conditions internal explain stopping)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile handlers)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 atomic)
  #:use-module (ice-9 threads)
  #:use-module (srfi srfi-1)
  #:export (watch-for-stop!))

(define-public-record stopped make-stopped
  (trace stopped-trace)                 ;or #f, if the thread did not answer and cannot be read
  (stack stopped-stack))                ;or #f

(define seconds-to-answer 1/2)
(define microseconds-between-looks 2000)

(define (wait-until done? seconds)
  (let next ((left (/ (* seconds 1e6) microseconds-between-looks)))
    (unless (or (done?) (<= left 0))
      (usleep microseconds-between-looks)
      (next (- left 1)))))

(define (answer-and-wait answer job)
  "Put the stack of this thread in the box ANSWER, and never go on.  Run what comes in JOB."
  (call-with-blocked-asyncs
   (lambda ()
     (atomic-box-set! answer (make-stopped (current-trace) (make-stack #t)))
     (wait-until (lambda () (atomic-box-ref job)) +inf.0)
     ((atomic-box-ref job)))))

(define (stop-threads! threads finish)
  "Stop THREADS, and call FINISH on a list of where each is.  That runs in the first of them, if
it answers, which may then load modules whatever it was doing."
  (define answers (map (lambda (_) (make-atomic-box #f)) threads))
  (define job (make-atomic-box #f))
  (define (unanswered)
    (filter-map (lambda (thread answer)
                  (and (not (atomic-box-ref answer)) (not (thread-exited? thread)) thread))
                threads answers))
  (for-each (lambda (thread answer)
              (let ((job (if (eq? thread (car threads)) job (make-atomic-box #f))))
                (system-async-mark (lambda () (answer-and-wait answer job)) thread)))
            threads answers)
  (%asyncs-marked!)
  ;; An async wakes a thread that sleeps or waits, but not one that reads.
  (wait-until (lambda () (for-each %wake-thread! (unanswered)) (null? (unanswered)))
              seconds-to-answer)
  (let ((all (map (lambda (thread answer)
                    (or (atomic-box-ref answer)
                        (make-stopped (and=> (%thread-addresses thread) current-trace) #f)))
                  threads answers)))
    (if (stopped-stack (car all))
        (atomic-box-set! job (lambda () (finish all)))
        (finish all))))

(define (watch-for-stop! seconds report)
  "On Control-C, or after SECONDS unless that is #f, stop the program and end it.  In between,
call REPORT on whether it was Control-C, and on where this thread and then the others are.
Return false if that cannot be arranged."
  (define main (current-thread))
  (define state (current-dynamic-state))
  (define (stop interrupt?)
    (stop-threads! (cons main (delq main (delq (current-thread) (all-threads))))
                   (lambda (all)
                     (with-dynamic-state state
                       (lambda ()
                         (call-with-fresh-handlers
                          (lambda () (false-if-error (report interrupt? all))))))
                     (when interrupt?
                       (kill (getpid) SIGINT)
                       (sleep 1))
                     (primitive-_exit (if interrupt? (+ 128 SIGINT) 124)))))
  (%watch-for-stop! stop seconds))
