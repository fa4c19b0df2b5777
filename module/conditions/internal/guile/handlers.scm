;;; Where Guile keeps its exception handlers.

(define-module (conditions internal guile handlers)
  #:use-module (conditions internal core)
  #:export (call-with-handler
            handlers-ignored?))

(define remaining-handlers (%remaining-handlers))

(define (call-with-handler handler thunk)
  "Like with-exception-handler, but it also works inside a running handler,
where Guile before 3.0.10 would ignore HANDLER."
  (let ((outer (fluid-ref remaining-handlers)))
    (if outer
        (with-fluids ((remaining-handlers (cons handler outer)))
          (thunk))
        (with-exception-handler handler thunk))))

(define (handlers-ignored?)
  "Return true if Guile would ignore a handler that is installed now."
  (fluid-ref remaining-handlers))
