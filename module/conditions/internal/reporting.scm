;;; The handlers of call-with-error-reporting.  They only take note of what is
;;; raised; (conditions internal report ending) is loaded to report it.

(define-module (conditions internal reporting)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal runtime)
  #:autoload (conditions internal report ending) (report-failures report-warning
                                                  standing-failures
                                                  trace-with-arguments)
  #:autoload (ice-9 threads) (all-threads current-thread)
  #:export (call-with-reporting))

(define (or-else thunk fallback)
  (call-with-total-guard (const fallback) thunk))

(define (mere-warning? obj)
  (and (%instance? obj (%standard-type '&warning))
       (not (%instance? obj (%standard-type '&serious)))))

(define (flush port)
  (unless (port-closed? port)
    (force-output port)))

(define (in-fiber?)
  (define (ask module name)
    (let ((module (resolve-module module #f #:ensure #f)))
      (and module ((module-ref module name (const #f))))))
  (or (ask '(fibers scheduler) 'current-scheduler)
      (ask '(fibers internal) 'current-fiber)))

(define (leave status)
  "End the program.  In another thread or a fiber, `exit' would end only that."
  (if (and (eq? (current-thread) (car (last-pair (all-threads)))) (not (in-fiber?)))
      (exit status)
      (primitive-exit status)))

(define (print-plainly failures port)
  "Print FAILURES with no module to load, as when no file can be opened."
  (for-each (lambda (failure)
              (let ((obj (car failure)))
                (display "error: " port)
                (write (if (condition? obj) (condition->alist obj) obj) port)
                (newline port)))
            failures))

(define (call-with-reporting thunk arguments?)
  "Do what call-with-error-reporting does."
  (define output (current-output-port))
  (define errors (current-error-port))
  (define tag (make-prompt-tag 'failure))
  (define failures '())

  (define (fail obj trace)
    (set! failures (acons obj trace failures))
    (abort-to-prompt tag))
  (define (note-failure obj)
    (fail (%name-files obj #t)
          (or (and arguments? (not (%exit-request? obj))
                   (or-else trace-with-arguments (const #f)))
              (current-trace))))
  (define (note-warning obj)
    (if (mere-warning? obj)
        (let ((trace (current-trace)))
          (or-else (lambda () (flush output)) noop)
          (report-warning obj trace errors))
        (raise-exception obj #:continuable? #t)))
  ;; Guile would complain of skipping the two handlers above.
  (define (catching key thunk)
    (with-exception-handler (lambda (obj) (fail obj #f)) thunk
      #:unwind? #t #:unwind-for-type key))

  (define (watch thunk)
    (call-with-prompt tag
      (lambda ()
        (call-with-handler note-failure
          (lambda ()
            (call-with-handler note-warning
              (lambda ()
                (catching 'out-of-memory (lambda () (catching 'stack-overflow thunk))))))))
      (lambda (_) (finish))))
  ;; What Guile flushes at exit can fail too late to change the status.
  (define (flush-output)
    (call-with-context (const "writing to standard output") (lambda () (flush output))))
  (define (finish)
    (let* ((all (if (null? (cdr failures))
                    failures
                    (or-else (lambda () (standing-failures failures))
                             (lambda () (reverse failures)))))
           (real (filter (lambda (failure) (not (%exit-request? (car failure)))) all)))
      (set! failures '())
      (when (null? real)
        (watch flush-output)
        (raise-exception (caar (last-pair all))))
      (or-else (lambda () (flush output)) noop)
      (leave (or-else (lambda () (report-failures real errors))
                      (lambda ()
                        (or-else (lambda () (print-plainly real errors)) noop)
                        1)))))

  (watch (lambda ()
           (call-with-values thunk
             (lambda results
               (flush-output)
               (apply values results))))))
