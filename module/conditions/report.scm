;;; Reports that people can read, and context for them.
;;;
;;; The code that writes a report is loaded only when one is needed.

(define-module (conditions report)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile handlers)
  #:use-module (conditions internal runtime)
  #:use-module (conditions internal support)
  #:autoload (conditions internal guile stack) (raise-location)
  #:autoload (conditions internal report facts) (gather-facts)
  #:autoload (conditions internal report layout) (one-line full-report)
  #:autoload (ice-9 textual-ports) (put-string)
  #:export (condition->string
            display-condition
            with-condition-context
            with-backtrace
            call-with-error-reporting
            install-condition-printer!))

(define (condition->string obj)
  "Return one line that describes OBJ, which may be any raised object."
  (one-line (gather-facts obj)))

(define (open-output-port? obj)
  (and (output-port? obj) (not (port-closed? obj))))

(define* (display-condition obj #:optional (port (current-output-port)))
  "Write the full report of OBJ, which may be any raised object, to PORT."
  (check-argument 'display-condition open-output-port? port
                  "an open output port")
  (put-string port (string-append (full-report (gather-facts obj) port) "\n")))

(define-syntax-rule (with-condition-context text body body* ...)
  "(with-condition-context text body ...)
Evaluate BODY.  If a condition is raised through here, evaluate TEXT and
add it to the condition as a line of context."
  ((@ (conditions internal runtime) call-with-context)
   (lambda () text)
   (lambda () body body* ...)))

(define-syntax-rule (with-backtrace body body* ...)
  "(with-backtrace body ...)
Evaluate BODY.  A condition that is raised through here keeps the stack of
its first raise, for condition-backtrace and for reports."
  ((@ (conditions internal runtime) call-with-backtrace)
   (lambda () body body* ...)))

(define (call-with-error-reporting thunk)
  "Call THUNK.  If it raises anything but a request to exit, write the
report to the current error port and exit with status 1."
  (define location #f)
  (define (note-location obj)
    (unless (%exit-request? obj)
      (set! location (raise-location)))
    (raise-exception obj #:continuable? #t))
  (define (report obj)
    (when (%exit-request? obj)
      (raise-exception obj))
    (let ((port (current-error-port)))
      (false-if-exception (force-output (current-output-port)))
      (put-string port (string-append
                        "error: "
                        (full-report (gather-facts obj location) port)
                        "\n"))
      (force-output port)
      (exit 1)))
  (check-argument 'call-with-error-reporting procedure? thunk "a procedure")
  (call-with-total-guard (lambda (obj) (lambda () (report obj)))
                         (lambda () (call-with-handler note-location thunk))))

;; The condition that was last passed on with context or a backtrace.
(define last-passed (make-thread-local-fluid #f))

(define (raised-object key args)
  "Return the object whose exception-kind and exception-args are KEY and
ARGS.  Guile hands a printer only those, which hold no context."
  (let ((passing (fluid-ref last-passed)))
    (cond ((and (eq? key '%exception) (= (length args) 1)) (car args))
          ((and passing
                (eq? key (exception-kind passing))
                (= (length args) (length (exception-args passing)))
                (and-map identity (map eq? args (exception-args passing))))
           passing)
          (else (make-exception-from-throw key args)))))

(define (install-condition-printer!)
  "Make Guile print uncaught conditions, and its own errors, as
display-condition does."
  (variable-set! passing-hook (lambda (condition) (fluid-set! last-passed condition)))
  (for-each (lambda (key)
              (set-exception-printer!
               key
               (lambda (port key args _)
                 (put-string port
                             (full-report (gather-facts (raised-object key args))
                                          port)))))
            (cons '%exception (delq 'quit (%classified-keys)))))
