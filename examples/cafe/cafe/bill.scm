(define-module (cafe bill)
  #:use-module (cafe menu)
  #:export (bill))

(define (cost item count)
  (let ((price (price-of item)))
    (* count price)))

(define (bill items counts)
  (apply + (map cost items counts)))
