;;; Random programs do under `guild explain' what they do under `guile'.
;;; EXPLAIN_PROGRAMS says how many to try.  The number of each is its seed.

(use-modules (srfi srfi-64)
             (test-suite support programs)
             (test-suite support random)
             (test-suite support same))

(test-begin "explain-random")

(for-each (lambda (seed)
            (reseed! seed)
            (test-same (simple-format #f "random program ~a" seed) (random-program 4)
                       #:status #f #:output "finished"))
          (iota (or (and=> (getenv "EXPLAIN_PROGRAMS") string->number) 5)))

(test-end "explain-random")
