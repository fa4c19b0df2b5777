;;; Keeping the stack of an explained program within bounds.

(define-module (conditions internal guile live-stack)
  #:use-module (conditions internal core)
  #:use-module ((system vm vm) #:select (call-with-stack-overflow-handler))
  #:export (call-with-bounded-stack))

(define words-per-mebibyte (/ (* 1024 1024) 8))

(define (call-with-bounded-stack mebibytes thunk)
  "Call THUNK, and raise an error if its stack passes MEBIBYTES.  Guile's would grow until
the memory is gone, and then nothing can be reported."
  (define raised? #f)
  (define (overflow)
    (set! raised? (not raised?))
    (if raised?
        (raise-exception
         (wg2:make-condition '(memory implementation-restriction)
                             'message (simple-format #f "the stack has grown past ~a MiB" mebibytes)
                             'hint "a recursion may have no end; if it has, raise --max-stack"))
        ;; Clean-ups run before the stack is cut back.
        words-per-mebibyte))
  (call-with-stack-overflow-handler (* mebibytes words-per-mebibyte) thunk overflow))
