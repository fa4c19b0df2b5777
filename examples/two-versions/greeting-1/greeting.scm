;;; The old interface takes a whole name.

(define-module (greeting)
  #:version (1 4)
  #:export (greet))

(define (greet name)
  (simple-format #t "Hello, ~a\n" name))
