;;; Version 1 of the library that macros-0.2.0.scm imports.

(define-module (lamp)
  #:version (1 4)
  #:use-module (conditions)
  #:export (by-call by-macro))

(define (by-call)
  (guard (e (else e))
    (raise 1)))

(define (private) (by-call))

(define-syntax-rule (by-macro) (private))

;; The compiler does not count a use in a macro.
(private)
