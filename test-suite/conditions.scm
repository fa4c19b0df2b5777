;;; The forms that (conditions) tells apart, and its `guard'.

(use-modules (conditions)
             ((scheme base) #:select ((error . r7rs-error)))
             ((rnrs base) #:select ((error . r6rs-error)))
             (srfi srfi-64)
             (test-suite support catching)
             (test-suite support helpers))

(test-begin "conditions")

(define-condition-type &job &error job? (status job-status))
(define-condition-type &host &condition make-host host? (name host-name))

(test-equal "each form of make-condition" '(1 2 3 4)
  (map (lambda (c) (condition-ref c 'status))
       (list (make-condition &job 'status 1)
             (make-condition &job '((status . 2)))
             (make-condition (list &job &host) 'status 3 'name "h")
             (make-condition '(job) 'status 4))))
(test-equal "a reused field name is given for each type" '(1 2 2)
  (let ()
    (define-condition-type &alias &host make-alias alias? (name alias-name))
    (let ((c (make-condition &alias 'name 1 'name 2)))
      (and (alias? (make-alias 1 2))
           (list (host-name c) (alias-name c) (condition-ref c 'name))))))
(test-equal "quoted standard types are the flat form" '("m" ())
  (let ((c (make-condition '(&message) 'condition-message "m")))
    (list (condition-message c) (condition-types c))))
(test-raises "a quoted user type is no symbol type" (type-error? "(list &job)")
  (make-condition '(&job) 'status 1))
(test-raises "the two kinds of type do not mix"
  (type-error? "make-compound-condition")
  (make-condition (list &job 'file) 'status 1))
(test-raises "a lone symbol is redirected" (type-error? "'(file)")
  (make-condition 'file))

(test-equal "each form of the macro" '((1 "a") (2 "b"))
  (map (lambda (c) (and (job? c) (list (job-status c) (host-name c))))
       (list (condition (&job (status 1)) (&host (name "a")))
             (condition (&job &host) (status 2) (name "b")))))
(test-syntax-error "the flat form with one type is redirected"
  ("(condition (type (field value) ...))") (conditions)
  (condition (&message) (message "m")))
(test-syntax-error "R6RS's call is redirected" ("make-compound-condition")
  (conditions) (condition (make-error) (make-message-condition "m")))
(test-syntax-error "so is R6RS's procedure" ("make-compound-condition")
  (conditions) (apply condition '()))
(test-raises "and a call that looks like clauses"
  (type-error? "make-compound-condition")
  (condition (make-error) (make-warning)))

(define both (make-compound-condition (make-condition &job 'status 1)
                                      (make-host "h")))

(test-equal "each form of condition-ref" '(1 none "h")
  (list (condition-ref both 'status) (condition-ref both 'absent 'none)
        (condition-ref both &host 'name)))
(test-raises "an absent field is an error" (nonexistent-error? "'absent'")
  (condition-ref both 'absent))
(test-equal "each form of predicate and accessor" '(#t #f #t 1 none)
  (list ((condition-predicate &host) both) ((condition-predicate '(file)) both)
        ((condition-accessor &host host?) both)
        ((condition-accessor 'status) both)
        ((condition-accessor 'absent 'none) both)))
(test-equal "a message can have a default" 'none (condition-message both 'none))
(test-raises "or else must be there" (type-error? "condition-message")
  (condition-message both))

(test-equal "error? is wide" '(#t #t #t #t #t #t #t)
  (map error? (list (make-violation) (caught (car (opaque 5)))
                    (caught (error "a")) (caught (r7rs-error "a"))
                    (caught (r6rs-error 'who "a")) (make-condition '(state))
                    (caught (throw 'key)))))
(test-equal "but not of everything" '(#f #f #f #f #f)
  (map error? (list (make-warning) (condition (&message (message "m")))
                    (make-condition '(mine) 'message "m") (caught (exit)) 'oops)))
(test-assert "define-record-type is left alone"
  (not (module-variable (resolve-interface '(conditions)) 'define-record-type)))
(test-assert "Guile's R6RS records find the standard types"
  (eval '(begin (define-record-type (t make-t t?) (parent &error))
                (error? (make-t)))
        (fresh-module '(conditions) '(rnrs records syntactic))))

(test-equal "a record type gives its own symbol types"
  '((output) (input) () (implementation-restriction no-nans))
  (map condition-types
       (list (make-i/o-write-error) (make-i/o-read-error) (make-error)
             ((@ (rnrs arithmetic flonums) make-no-nans-violation)))))
(test-eq "a property called origin is not the who" 'me
  ((@ (ice-9 exceptions) exception-origin)
   (make-condition '() 'origin 'elsewhere 'who 'me)))
(test-equal "our errors have the keys that Guile's would"
  '(wrong-type-arg out-of-range misc-error)
  (map exception-kind
       (list (caught (condition-types 1)) (caught (ref (vector) 0))
             (caught (make-condition &job))))) ; check: ignore
(test-assert "R7RS's error never has empty irritants"
  (not (error? (make-exception
                ((@ (ice-9 exceptions) make-exception-with-message) "m")
                (make-irritants-condition '())))))

;;; guard.

(test-equal "each kind of clause" '(body 2 (2) 3 else (a b))
  (list (guard (e (#t 'unreached)) 'body)
        (guard (e ((string? e) 1) ((symbol? e) 2)) (raise 'a))
        (guard (e ((memv e '(1 2)) => identity)) (raise 2))
        (guard (e ((and (odd? e) e))) (raise 3))
        (guard (e ((string? e) 1) (else 'else)) (raise 'a))
        (call-with-values (lambda () (guard (e (e (values e 'b))) (raise 'a)))
          list)))
(test-equal "a declined object stays continuable" 10
  (with-exception-handler (const 5)
    (lambda () (guard (e ((string? e) 0)) (* 2 (raise-continuable 'q))))))
(test-eq "a declined object is passed on unchanged" 'first
  (caught (guard (i ((begin (set! i 'changed) #f) 0)) (raise 'first))))
(test-equal "any object arrives as it was" '(#f ("oops" 1))
  (guard (e (#t (list (error-object? e) e))) (raise (list "oops" 1))))
(test-equal "a clause's body runs after unwinding" '(body after)
  (let ((events '()))
    (guard (e ((symbol? e) (cons 'body events)))
      (dynamic-wind (const #t)
                    (lambda () (raise 'a))
                    (lambda () (set! events '(after)))))))
(test-eq "an error in a clause goes outward" 'second
  (caught (guard (e (#t (raise 'second))) (raise 'first))))
(test-equal "guard works inside a handler" '(inner other)
  (with-exception-handler
      (lambda (_)
        (list (guard (e ((symbol? e) e)) (raise 'inner))
              (guard (e (else e)) (guard (e ((string? e) e)) (raise 'other)))))
    (lambda () (raise-continuable 'outer))))
(for-each (lambda (row) (test-equal (car row) (cadr row) (caddr row)))
          (catching-cases
           (lambda (type thunk)
             (cond ((eq? type #t) (guard (e (else e)) (thunk)))
                   ((symbol? type)
                    (guard (e ((condition-of-type? e (list type)) e)) (thunk)))
                   (else (guard (e (((condition-predicate type) e) e)) (thunk)))))))
(test-syntax-error "else comes last" ("else") (conditions)
  (guard (e (else 1) (#t 2)) 3))

;;; Compiled, `guard' has an expansion of its own.

(define (nested-guards depth)
  (guard (e ((eq? e 'wanted) depth))
    (with-exception-handler
        (lambda (obj) (raise (if (= depth 2) 'wanted obj)))
      (lambda () (if (zero? depth) (raise 'other) (nested-guards (- depth 1)))))))

(test-equal "of several entries to one guard, the right one takes the object" 2
  (nested-guards (opaque 4)))
(test-equal "a clause gets the value of its test, and the variable as the test left it"
  '((1 changed) 3 (4 5) ())
  (list (guard (e ((string? e) 0)
                  ((begin (set! e 'changed) 1) => (lambda (value) (list value e))))
          (raise 'first))
        (guard (e ((assq-ref e 'a)) ((assq-ref e 'b))) (raise '((b . 3))))
        (call-with-values (lambda () (guard (e ((string? e) 0)) (values 4 5))) list)
        (call-with-values (lambda () (guard (e (else 0)) (values))) list)))

(test-end "conditions")
