;; The second test fails on purpose.
(use-modules (cafe bill) (conditions) (conditions test) (srfi srfi-64))

(define runner (test-runner-explaining))
(test-runner-current runner)

(test-begin "bill")
(test-raises "jam has no price" type-error? (bill '(jam) '(1)))
(test-equal "two teas" 5 (bill '(tea) '(2)))
(test-end "bill")

(exit (zero? (test-runner-fail-count runner)))
