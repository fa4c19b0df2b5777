;;; The two places where errors stop and are reported: the top of a program, and a
;;; boundary inside it.

(define-module (conditions internal report boundaries)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal report settings)
  #:use-module (conditions internal runtime)
  #:use-module (conditions internal stack catching)
  #:use-module (conditions internal stack trace)
  #:autoload (conditions internal report first-raise) (trace-for-report)
  #:autoload (conditions internal report print) (report-early report-errors report-fatal-errors
                                                 report-raised-warning)
  #:autoload (ice-9 threads) (all-threads current-thread lock-mutex make-recursive-mutex
                              unlock-mutex)
  #:export (call-with-reporting
            call-as-script
            call-with-boundary))

(define (flush port)
  (unless (port-closed? port)
    (force-output port)))

(define (print-plainly all port)
  "Print ALL that was caught with no module to load, as when no file can be opened."
  (false-if-error #:user-code
   (for-each (lambda (obj)
               (display "error: " port)
               (write (if (condition? obj) (condition->alist obj) obj) port)
               (newline port))
             (map caught-object all))))

(define (report-caught all port settings)
  (or (port-closed? port)
      (false-if-error (begin (report-errors all port settings) #t))
      (print-plainly all port)))

(define (errors-among all)
  (filter (lambda (caught) (not (%exit-request? (caught-object caught)))) all))

(define (trace-finder settings)
  (lambda (obj live) (trace-for-report obj live (settings-keep-values? settings))))

(define (early-reporter settings output errors)
  "Return what to do before unwinding for an error that ends the program, or #f."
  (and (not (hook-empty? before-ending-hook))
       (lambda (caught)
         (unless (%exit-request? (caught-object caught))
           (false-if-error (flush output))
           (and=> (false-if-error (report-early caught errors settings))
                  (lambda (failure) (run-hook before-ending-hook failure)))))))

(define (warning-reporter settings output errors)
  (lambda (warning)
    (let ((trace (current-trace)))
      (false-if-error (flush output))
      (report-raised-warning warning trace errors settings))))

;;; The top of a program.

(define (leave status)
  "End the program.  In another thread or a fiber, `exit' would end only that."
  (if (and (eq? (current-thread) (car (last-pair (all-threads)))) (not (in-fiber?)))
      (exit status)
      (primitive-exit status)))

(define (call-with-reporting thunk . options)
  "Do what call-with-error-reporting does.  OPTIONS are for make-settings."
  (define settings (apply make-settings options))
  (define output (current-output-port))
  (define errors (current-error-port))

  (define (watch thunk)
    (call-catching thunk finish
                   #:catch? (const #t) #:find-trace (trace-finder settings)
                   #:before-unwinding (early-reporter settings output errors)
                   #:on-warning (warning-reporter settings output errors)))
  ;; What Guile flushes at exit can fail too late to change the status.
  (define (flush-output)
    (call-with-context (const "writing to standard output") (lambda () (flush output))))
  (define (finish all)
    (let ((real (errors-among all)))
      (when (null? real)
        (watch flush-output)
        (raise-exception (caught-object (car (last-pair all)))))
      (false-if-error (flush output))
      (leave (or (false-if-error (report-fatal-errors real errors settings))
                 (begin (print-plainly real errors) 1)))))

  (watch (lambda ()
           (call-with-values (lambda () (call-with-settings settings thunk))
             (lambda results
               (flush-output)
               (apply values results))))))

(define (call-as-script thunk . options)
  "Call THUNK as `guile' runs a script, but give our reports.  Whatever is raised and not handled
ends it, and the last such thing decides the status.  OPTIONS are for make-settings."
  (define settings (apply make-settings options))
  (define output (current-output-port))
  (define errors (current-error-port))
  (call-catching (lambda () (call-with-settings settings thunk))
                 (lambda (all)
                   (let ((real (errors-among all))
                         (last (caught-object (car (last-pair all)))))
                     (unless (null? real)
                       (false-if-error (flush output))
                       ;; Our own modules could not be loaded past an item that is no string.
                       (set! %load-path (filter string? %load-path))
                       (report-caught real errors settings))
                     (if (%exit-request? last) (raise-exception last) (exit 1))))
                 #:catch? (const #t) #:find-trace (trace-finder settings)
                 #:before-unwinding (early-reporter settings output errors)))

;;; A boundary.

(define reporter-lock (delay (make-recursive-mutex)))

(define (call-exclusively thunk)
  "Call THUNK while no other thread is in such a call.  A fiber cannot hold a mutex
while it is suspended, so it does not wait."
  (if (in-fiber?)
      (thunk)
      (dynamic-wind (lambda () (lock-mutex (force reporter-lock)))
                    thunk
                    (lambda () (unlock-mutex (force reporter-lock))))))

(define (call-with-boundary thunk recover report)
  "Do what call-with-error-boundary does.  REPORT is a procedure, or #f."
  (define settings (current-settings))
  (define errors (current-error-port))

  (define (print all)
    (report-caught all errors settings))
  (define (report-one caught)
    ;; If the program's reporter fails, neither error may be lost.
    (call-catching (lambda ()
                     (call-exclusively (lambda () (report (caught-with-backtrace caught)))))
                   (lambda (failures) (for-each print (list (list caught) failures)))))

  (call-catching thunk
                 (lambda (all)
                   (if report (for-each report-one all) (print all))
                   (recover (caught-with-backtrace (car all))))
                 #:on-warning (warning-reporter settings (current-output-port) errors)
                 #:find-trace (and (not report) (trace-finder settings))))
