;;; Why a full stack or heap has no backtrace.

(define-module (conditions internal hints exhaustion)
  #:use-module (conditions internal failure failure)
  #:export (explain-missing-backtrace))

(define (explain-missing-backtrace failure)
  "Say that Guile unwound before the stack could be kept."
  (define (note text)
    (list (make-note #:kind 'note #:text text)))
  (case (and (not (failure-stack failure)) (failure-key failure))
    ((stack-overflow)
     (note "Guile unwinds a full stack before a handler can see it; to get a backtrace, \
bound the stack with call-with-stack-overflow-handler"))
    ((out-of-memory)
     (note "Guile unwinds from a full heap before a handler can see the stack, so there \
is no backtrace"))
    (else '())))
