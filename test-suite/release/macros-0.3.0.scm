;;; A program that uses the macros that are new or changed in release 0.3.0.  It is
;;; compiled against that release, and then run on this tree.

(use-modules (conditions)
             ((conditions) #:prefix conditions:)
             ((conditions test) #:prefix test:)
             (srfi srfi-64))

(define-syntax-rule (expect expected expression)
  (let ((actual expression))
    (unless (equal? 'expected actual)
      (error "wrong result:" 'expression actual))))

(define-syntax-rule (caught expression)
  (guard (e (else e)) expression))

;;; Arguments.

(define (half n)
  (/ (conditions:assert-argument number? n) 2))

(expect 2 (half 4))
(expect (#t "a")
  (let ((c (caught (half "a"))))
    (list (type-error? c) (condition-what c))))

;;; Guards, which are compiled in line.

(expect (1 2) (call-with-values (lambda () (guard (e ((string? e) 0)) (values 1 2))) list))
(expect (b . 2) (guard (e ((assq 'a e) => cdr) ((assq 'b e))) (raise '((b . 2)))))
(expect 11
  (with-exception-handler (const 10)
    (lambda () (guard (e ((string? e) 0)) (+ 1 (raise-continuable 'on))))))
(expect inner (guard (e ((guard (e (#t #t)) (raise 'in-test)) e)) (raise 'inner)))
(expect "absent" (guard (e ((not-found-error? e) (condition-what e))) (stat "absent")))

(expect ("reading: no disk" #t)
  (let ((c (caught (with-backtrace (with-condition-context "reading" (error "no disk"))))))
    (list (condition->string c) (pair? (condition-backtrace c)))))

;;; Tests.

(expect (2 1)
  (let ((runner (test-runner-null)))
    (test-with-runner runner
      (test:test-raises "named" not-found-error? (stat "absent"))
      (test:test-raises symbol? (raise 'unnamed))
      (test:test-raises "returns" symbol? 1))
    (list (test-runner-pass-count runner) (test-runner-fail-count runner))))

(display "the Scheme program for 0.3.0 ran\n")
