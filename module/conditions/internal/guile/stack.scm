;;; Reading Guile's stack.

(define-module (conditions internal guile stack)
  #:export (raise-location))

(define (raise-location)
  "Return the innermost place on the stack that is in the user's code,
as (file line column)."
  (define (users? file)
    (and file
         (not (or-map (lambda (prefix) (string-prefix? prefix file))
                      '("ice-9/" "srfi/" "rnrs/" "scheme/" "system/" "oop/"
                        "language/" "conditions/" "conditions.scm")))))
  (let search ((frame (stack-ref (make-stack #t) 0)) (left 100))
    (and frame
         (positive? left)
         ;; A source is (address file line . column).
         (let ((source (frame-source frame)))
           (if (and source (users? (cadr source)))
               (list (cadr source) (+ (caddr source) 1) (cdddr source))
               (search (frame-previous frame) (- left 1)))))))
