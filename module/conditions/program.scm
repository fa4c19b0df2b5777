;;; Errors and warnings for a program's own users, and ways to go on after an error.
;;;
;;; (conditions) imports this module, so the code behind it is loaded on first use.

(define-module (conditions program)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:autoload (conditions internal program groups) (error-group map-or-raise-group)
  #:autoload (conditions internal program messages) (arguments->error arguments->user-error
                                                     arguments->warning)
  #:autoload (conditions internal program user-file) (evaluate-user-file)
  #:autoload (conditions internal report boundaries) (call-with-boundary)
  #:autoload (conditions internal report print) (print-warning)
  #:export (errorf
            user-error
            user-error?
            warningf
            current-warning-handler
            assert-argument
            call-with-error-boundary
            map-collecting-errors
            make-error-group
            error-group?
            error-group-errors
            load-user-file))

;;; Errors and warnings.

(define (errorf . arguments)
  "(errorf option ... template arg ...)
Raise an error whose message is TEMPLATE, filled from the ARGs.  The options
are #:types, #:key, #:who, #:hint, #:cause, #:source and #:position."
  (raise-exception (arguments->error arguments)))

(define (user-error . arguments)
  "(user-error option ... template arg ...)
Like errorf, for a mistake of the program's user, which is reported without a
backtrace.  The further option #:status is the status to exit with."
  (raise-exception (arguments->user-error arguments)))

(define (user-error? obj)
  "Return true if OBJ is a condition about a mistake of the program's user."
  (%has-symbol-type? obj 'user-error))

(define (default-warning-handler warning)
  (print-warning warning))

(define current-warning-handler
  (make-parameter default-warning-handler
                  (lambda (obj)
                    (check-argument 'current-warning-handler procedure? obj "a procedure")
                    obj)))
(set-object-property! current-warning-handler 'documentation
                      "The procedure that warningf gives each warning to.")

(define (handle-warning warning)
  (let ((handler (current-warning-handler)))
    ;; Otherwise a handler that warns would call itself without end.
    (parameterize ((current-warning-handler default-warning-handler))
      (handler warning)
      *unspecified*)))

(define (warningf . arguments)
  "(warningf option ... template arg ...)
Make a warning as errorf makes an error, give it to (current-warning-handler),
and return.  Nothing is raised."
  (handle-warning (arguments->warning arguments)))

(define-syntax-rule (assert-argument predicate expression)
  "(assert-argument predicate expression)
Return the value of EXPRESSION if it satisfies PREDICATE.  Otherwise raise a
type error that names the expression, the predicate and the value."
  (let ((value expression))
    ;; This is no tail call, so the caller stays in the backtrace.
    (unless (predicate value)
      ((@ (conditions internal program runtime) raise-argument-error)
       'predicate 'expression value))
    value))

;;; Going on after an error.

(define* (call-with-error-boundary thunk recover #:key report)
  "Return the values of THUNK.  If it raises an error, unwind, report the error with
its backtrace, and return what RECOVER returns for it.  REPORT, a procedure of the
error, replaces printing to the current error port.  `exit' passes through."
  (check-argument 'call-with-error-boundary procedure? thunk "a thunk")
  (check-argument 'call-with-error-boundary procedure? recover "a procedure to recover with")
  (when report
    (check-argument 'call-with-error-boundary procedure? report "a procedure as #:report"))
  (call-with-boundary thunk recover report))

(define (make-error-group message errors)
  "Return one error that holds ERRORS, a list of raised objects.  MESSAGE says
what they have in common."
  (check-argument 'make-error-group string? message "a string as the message")
  (check-argument 'make-error-group list? errors "a list of errors")
  (error-group message (list-copy errors)))

(define (error-group? obj)
  "Return true if OBJ is a group of errors."
  (%has-symbol-type? obj 'error-group))

(define (error-group-errors group)
  "Return a new list of the errors in GROUP."
  (check-argument 'error-group-errors error-group? group "an error group")
  (let ((errors (wg2:condition-ref group 'errors '())))
    ;; A datum turns a list that is too large into its text.
    (if (list? errors) (list-copy errors) (list errors))))

(define (map-collecting-errors proc items)
  "Apply PROC to each of the list ITEMS in order, and return the list of results.
If PROC raises, go on with the next item, and at the end raise a group of all
the errors."
  (check-argument 'map-collecting-errors procedure? proc "a procedure")
  (check-argument 'map-collecting-errors list? items "a list")
  (map-or-raise-group proc items))

;;; The user's own code.

(define* (load-user-file file #:key module)
  "Evaluate the Scheme file FILE in MODULE, by default a fresh one, and return the
value of its last form.  An error in it is a user's error, with a place in FILE."
  (check-argument 'load-user-file string? file "a file name")
  (when module
    (check-argument 'load-user-file module? module "a module"))
  (evaluate-user-file file (or module (make-fresh-user-module))))
