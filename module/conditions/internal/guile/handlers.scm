;;; Where Guile keeps its exception handlers.  The C library finds that out;
;;; see guile/handlers.h.

(define-module (conditions internal guile handlers)
  #:use-module (conditions internal core)
  #:export (call-with-handler
            call-with-unwinding-handlers))

(define innermost-handler (car (%handler-fluids)))
(define remaining-handlers (cadr (%handler-fluids)))

(define (call-with-handler handler thunk)
  "Like with-exception-handler, but it also works inside a running handler,
where Guile before 3.0.10 would ignore HANDLER."
  (let ((outer (fluid-ref remaining-handlers)))
    (if outer
        (with-fluids ((remaining-handlers (cons handler outer)))
          (thunk))
        (with-exception-handler handler thunk))))

(define (call-with-unwinding-handlers inner outer thunk)
  "Call THUNK under two handlers, each a pair of a prompt tag to abort to and
the key that it takes, or #t for all.  Guile's own procedure would drop the
continuation."
  (define (abort obj)
    (abort-to-prompt (car (if (eq? (exception-kind obj) (cdr inner)) inner outer))
                     obj))
  (if innermost-handler
      (with-fluids ((innermost-handler outer))
        (with-fluids ((innermost-handler inner))
          (let ((remaining (fluid-ref remaining-handlers)))
            (if remaining
                (with-fluids ((remaining-handlers (cons* inner outer remaining)))
                  (thunk))
                (thunk)))))
      (with-exception-handler (lambda (obj) (abort-to-prompt (car outer) obj))
        (lambda () (with-exception-handler abort thunk))
        #:unwind? #t)))
