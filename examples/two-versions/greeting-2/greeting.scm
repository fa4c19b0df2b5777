;;; The new interface takes the parts of a name.

(define-module (greeting)
  #:version (2 0)
  #:export (greet))

(define* (greet #:key title surname)
  (simple-format #t "Dear ~a ~a\n" title surname))
