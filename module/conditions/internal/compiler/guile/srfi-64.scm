;;; What SRFI 64's macros expand into.

(define-module (conditions internal compiler guile srfi-64)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:export (wrap-test-thunk))

(define (wrap-test-thunk exp wrap)
  "If the Tree-IL EXP runs a test that expects no error, and catches any, return EXP with the
result of WRAP for the thunk of that test.  Otherwise return #f."
  (match exp
    ;; From Guile 3.0.11 on.
    (($ <call> src (and operator ($ <module-ref> _ '(srfi srfi-64) 'test-thunk))
        (name properties thunk))
     (make-call src operator (list name properties (wrap thunk))))
    ;; Before that.  The handler is true if the error was expected.
    (($ <call> src (and operator ($ <module-ref> _ '(srfi srfi-64) 'catch))
        (key thunk (and handler ($ <lambda> _ _ ($ <lambda-case> _ _ _ _ _ _ _
                                                   ($ <seq> _ _ ($ <const> _ #f)))))))
     (make-call src operator (list key (wrap thunk) handler)))
    (_ #f)))
