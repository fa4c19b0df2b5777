(define-module (cafe menu)
  #:export (price-of))

(define prices '((tea . 2) (cake . 3)))

(define (price-of item)
  (assq-ref prices item))
