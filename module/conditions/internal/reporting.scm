;;; The handlers of call-with-error-reporting.  They only take note of what is
;;; raised; (conditions internal report exit) is loaded to report it.

(define-module (conditions internal reporting)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal fallback)
  #:use-module (conditions internal runtime)
  #:autoload (conditions internal report exit) (report-raises report-warning unhandled-raises)
  #:autoload (conditions internal report snapshot) (trace-with-values)
  #:autoload (ice-9 threads) (all-threads current-thread)
  #:export (call-with-reporting))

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

(define (print-plainly raises port)
  "Print RAISES with no module to load, as when no file can be opened."
  (for-each (lambda (obj)
              (display "error: " port)
              (write (if (condition? obj) (condition->alist obj) obj) port)
              (newline port))
            (map raise-object raises)))

(define* (call-with-reporting thunk #:key gnu? values? (keep-values? values?))
  "Do what call-with-error-reporting does.  GNU? and VALUES? are as for
failure->text.  KEEP-VALUES? lets explainers see the values, even if hidden."
  (define output (current-output-port))
  (define errors (current-error-port))
  (define tag (make-prompt-tag 'failure))
  (define raises '())

  (define (fail obj trace)
    (set! raises (cons (make-raise obj trace) raises))
    (abort-to-prompt tag))
  (define (note-failure obj)
    (fail (%name-files obj #t)
          (or (and keep-values? (not (%exit-request? obj)) (false-if-error (trace-with-values)))
              (current-trace))))
  (define (note-warning obj)
    (if (mere-warning? obj)
        (let ((trace (current-trace)))
          (false-if-error (flush output))
          (report-warning obj trace errors #:gnu? gnu?))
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
    (let* ((all (or (and (pair? (cdr raises)) (false-if-error (unhandled-raises raises)))
                    (reverse raises)))
           (real (filter (lambda (raise) (not (%exit-request? (raise-object raise)))) all)))
      (set! raises '())
      (when (null? real)
        (watch flush-output)
        (raise-exception (raise-object (car (last-pair all)))))
      (false-if-error (flush output))
      (leave (or (false-if-error (report-raises real errors #:gnu? gnu? #:values? values?))
                 (begin (false-if-error #:user-code (print-plainly real errors))
                        1)))))

  (watch (lambda ()
           (call-with-values thunk
             (lambda results
               (flush-output)
               (apply values results))))))
