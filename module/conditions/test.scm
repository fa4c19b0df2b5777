;;; Testing errors with SRFI 64, and reading why a test failed.

(define-module (conditions test)
  #:use-module (conditions internal base support)
  #:use-module (srfi srfi-64)
  #:autoload (conditions internal program testing) (explain-test remember-raised-objects!)
  #:export (test-raises
            test-holds
            test-runner-explaining))

(define-syntax test-raises
  (syntax-rules ()
    "(test-raises [name] predicate expression)
An SRFI 64 test that passes only if EXPRESSION raises an object that satisfies
PREDICATE."
    ((_ name predicate expression)
     (let ((test-name name))
       (test-assert test-name
         ((@ (conditions internal program runtime) raises?)
          predicate 'predicate (lambda () expression)))))
    ((_ predicate expression)
     (test-assert
         ((@ (conditions internal program runtime) raises?)
          predicate 'predicate (lambda () expression))))))

(define-syntax test-holds
  (syntax-rules ()
    "(test-holds [name] (procedure argument ...))
An SRFI 64 test that passes if the call returns true.  A failure shows the value of each
ARGUMENT."
    ((_ name (procedure argument ...))
     (let ((test-name name))
       (test-assert test-name
         ((@ (conditions internal program runtime) holds?)
          '(procedure argument ...) (lambda () (list procedure argument ...))))))
    ((_ (procedure argument ...))
     (test-assert
         ((@ (conditions internal program runtime) holds?)
          '(procedure argument ...) (lambda () (list procedure argument ...)))))))

;; Runners that explain already.  Each file of a suite may ask for it.
(define explaining (make-weak-key-hash-table))

;; The factory may be a test driver's, or may itself call test-runner-explaining.
(define in-factory? (make-parameter #f))

(define (new-runner)
  (if (in-factory?)
      (test-runner-simple)
      (parameterize ((in-factory? #t))
        (test-runner-create))))

(define* (test-runner-explaining #:optional (runner (or (test-runner-current) (new-runner))))
  "Make the SRFI 64 runner RUNNER also print why each test failed, and the report of each
unexpected error.  Return RUNNER.  By default it is the current one, such as a test driver's,
or a new one if there is none."
  (check-argument 'test-runner-explaining test-runner? runner "a test runner")
  (remember-raised-objects!)
  (let ((on-test-end (test-runner-on-test-end runner)))
    (unless (eq? on-test-end (hashq-ref explaining runner))
      (test-runner-on-test-end! runner
        (lambda (runner)
          (on-test-end runner)
          (explain-test runner (current-output-port))))
      (hashq-set! explaining runner (test-runner-on-test-end runner))))
  runner)
