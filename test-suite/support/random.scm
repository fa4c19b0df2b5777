;;; Seeded random choices, and properties that are tried on them.

(define-module (test-suite support random)
  #:use-module (srfi srfi-64)
  #:export (below
            pick
            reseed!
            some
            test-property))

(define state (seed->random-state 20070613))

(define (reseed! seed)
  "Make the choices that follow depend only on the integer SEED."
  (set! state (seed->random-state seed)))

(define (below n)
  "Return an integer from 0 to N - 1."
  (random n state))

(define (pick items)
  "Return one of the list ITEMS."
  (list-ref items (below (length items))))

(define (some most make)
  "Return a list of up to MOST results of the thunk MAKE."
  (map-in-order (lambda (_) (make)) (iota (below (+ most 1)))))

(define-syntax-rule (test-property name trials ((variable value) ...) claim)
  "Test that CLAIM holds TRIALS times.  A failure shows the VARIABLEs."
  (test-eq name 'no-counterexample
           (let try ((left trials))
             (if (zero? left)
                 'no-counterexample
                 (let* ((variable value) ...)
                   (if claim (try (- left 1)) (list variable ...)))))))
