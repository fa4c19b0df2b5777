;;; Reports that people can read, and context for them.
;;;
;;; The code that writes a report is loaded only when one is needed.

(define-module (conditions report)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal stack trace)
  #:autoload (conditions internal failure failure) (failure-hints)
  #:autoload (conditions internal render line) (object->line)
  #:autoload (conditions internal report boundaries) (call-with-reporting)
  #:autoload (conditions internal report diagnose) (diagnose)
  #:autoload (conditions internal report exception-printer) (install-printer!)
  #:autoload (conditions internal report print) (print-report)
  #:autoload (conditions internal stack summary) (trace-frames)
  #:export (condition->string
            display-condition
            condition-backtrace
            condition-hints
            with-condition-context
            with-backtrace
            call-with-error-reporting
            install-condition-printer!))

(define (condition->string obj)
  "Return one line that describes OBJ, which may be any raised object."
  (object->line obj))

(define (open-output-port? obj)
  (and (output-port? obj) (not (port-closed? obj))))

(define* (display-condition obj #:optional (port (current-output-port)))
  "Write the full report of OBJ, which may be any raised object, to PORT."
  (check-argument 'display-condition open-output-port? port
                  "an open output port")
  (print-report obj port))

(define (condition-backtrace condition)
  "Return the user's frames at the first raise of CONDITION, innermost first,
each as (name file line column).  The list is empty if no stack was kept."
  (check-argument 'condition-backtrace condition? condition "a condition")
  (let ((trace (condition-trace condition)))
    (if trace (trace-frames trace) '())))

(define (condition-hints condition)
  "Return a list of strings that advise on CONDITION: those in its property
`hint', then those that can be worked out."
  (check-argument 'condition-hints condition? condition "a condition")
  (failure-hints (diagnose condition #:backtrace? #f #:causes? #f #:inner? #f)))

(define-syntax-rule (with-condition-context text body body* ...)
  "(with-condition-context text body ...)
Evaluate BODY.  If a condition is raised through here, evaluate TEXT and
add it to the condition as a line of context."
  ((@ (conditions internal runtime) call-with-handler)
   (lambda (obj)
     ((@ (conditions internal runtime) pass-with-context) obj (lambda () text)))
   (lambda () body body* ...)))

(define-syntax-rule (with-backtrace body body* ...)
  "(with-backtrace body ...)
Evaluate BODY.  A condition that is raised through here keeps the stack of
its first raise, for condition-backtrace and for reports."
  ((@ (conditions internal runtime) call-with-backtrace)
   (lambda () body body* ...)))

(define* (call-with-error-reporting thunk #:key arguments? program bug-address user-errors)
  "Call THUNK.  If it raises an error, write the report and the backtrace to
the current error port, and exit with status 1.  With ARGUMENTS?, frames show
their arguments.  A warning is reported too, and the program goes on.

A user's error gets a short report, under the name PROGRAM, and so does whatever the
predicate USER-ERRORS accepts.  The report of any other error ends with a line that
asks for it to be sent to BUG-ADDRESS."
  (define-syntax-rule (check-option valid? value expected)
    (when value
      (check-argument 'call-with-error-reporting valid? value expected)))
  (check-argument 'call-with-error-reporting procedure? thunk "a procedure")
  (check-option string? program "a string as #:program")
  (check-option string? bug-address "a string as #:bug-address")
  (check-option procedure? user-errors "a predicate as #:user-errors")
  (call-with-reporting thunk #:values? arguments? #:brief? #t #:program program
                       #:bug-address bug-address #:user-errors user-errors))

(define (install-condition-printer!)
  "Make Guile print uncaught conditions, and its own errors, as
display-condition does."
  (install-printer!))
