;;; Stopping each thread where it is, on Control-C or at a timeout.
;;;
;;; This loads no module until the threads have stopped, since one of them may hold the lock on
;;; loading for as long as it hangs.

(define-module (conditions internal explain stopping)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile handlers)
  #:use-module (conditions internal guile structs)
  #:export (watch-for-stop!))

(define-syntax-rule (look-up-now module name ...)
  "The first call of an import takes that lock too.  So make each NAME a variable of this module."
  (begin (define name (module-ref (resolve-interface 'module) 'name))
         ...))

(look-up-now (guile) call-with-blocked-asyncs delq for-each make-stack make-variable map
             system-async-mark usleep)
(look-up-now (ice-9 threads) all-threads current-thread thread-exited?)
(look-up-now (conditions internal core) %asyncs-marked! %stack-addresses %thread-addresses
             %wake-thread!)

(define-public-record stopped make-stopped
  (addresses stopped-addresses)         ;or #f, if the thread did not answer and cannot be read
  (module stopped-module)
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
     (variable-set! answer (make-stopped (%stack-addresses) (current-module) (make-stack #t)))
     (wait-until (lambda () (variable-ref job)) +inf.0)
     ((variable-ref job)))))

(define (stop-threads! threads finish)
  "Stop THREADS, and call FINISH on a list of where each is.  That runs in the first of them, if
it answers, which may then load modules whatever it was doing."
  (define answers (map (lambda (_) (make-variable #f)) threads))
  (define job (make-variable #f))
  (define (unanswered)
    (delq #f (map (lambda (thread answer)
                    (and (not (variable-ref answer)) (not (thread-exited? thread)) thread))
                  threads answers)))
  (for-each (lambda (thread answer)
              (let ((job (if (eq? thread (car threads)) job (make-variable #f))))
                (system-async-mark (lambda () (answer-and-wait answer job)) thread)))
            threads answers)
  (%asyncs-marked!)
  ;; An async wakes a thread that sleeps or waits, but not one that reads.
  (wait-until (lambda () (for-each %wake-thread! (unanswered)) (null? (unanswered)))
              seconds-to-answer)
  (let ((all (map (lambda (thread answer)
                    (or (variable-ref answer)
                        (make-stopped (%thread-addresses thread) (current-module) #f)))
                  threads answers)))
    (if (stopped-stack (car all))
        (variable-set! job (lambda () (finish all)))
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
