;;; What assert-argument, test-raises and test-holds expand into.
;;;
;;; Users' compiled files call these bindings by name, so a later release may add to
;;; them, but never rename one or change what it takes.

(define-module (conditions internal program runtime)
  #:autoload (conditions internal program messages) (argument-error)
  #:autoload (conditions internal program testing) (run-holds-test run-raises-test)
  #:export (raise-argument-error
            raises?
            holds?))

(define (raise-argument-error predicate expression value)
  "Raise the error for VALUE, which the form EXPRESSION gave and the form PREDICATE
refused."
  (raise-exception (argument-error predicate expression value)))

(define (raises? predicate form thunk)
  "Return true if THUNK raises what PREDICATE, the value of FORM, accepts.  Note what
happened in the results of the current test."
  (run-raises-test predicate form thunk))

(define (holds? form operands)
  "Return the value of the call FORM, whose procedure and arguments the thunk OPERANDS
lists.  Note the arguments in the results of the current test."
  (run-holds-test form operands))
