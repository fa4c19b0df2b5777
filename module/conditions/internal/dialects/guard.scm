;;; The `guard' and `raise-continuable' of (conditions).

(define-module (conditions internal dialects guard)
  #:autoload (conditions internal expand guard) (expand-guard)
  #:re-export-and-replace ((raise-exception . raise))
  #:replace (guard raise-continuable))

(define (raise-continuable obj)
  "Raise OBJ, and return what the handler returns."
  (raise-exception obj #:continuable? #t))

(define-syntax guard
  (lambda (form)
    "(guard (variable clause ...) body ...)
Evaluate BODY.  If it raises an object, bind VARIABLE to that and try the
CLAUSEs as `cond' does; if none applies, pass the object on."
    (expand-guard form)))
