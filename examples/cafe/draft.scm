;; This has two mistakes, on purpose.
(use-modules (cafe bill))

(define (main)
  (dispaly "To pay: ")
  (display (bill '(tea cake))))
