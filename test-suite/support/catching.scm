;;; What `guard' and gcond_catch must both do.

(define-module (test-suite support catching)
  #:use-module (conditions)
  #:use-module ((conditions internal runtime) #:select (call-with-handler))
  #:use-module (test-suite support helpers)
  #:export (catching-cases))

(define (in-handler thunk)
  (with-exception-handler (lambda (_) (thunk))
    (lambda () (raise-continuable 'outer))))

(define (catching-cases try)
  "Return a list of (name expected actual).  (TRY type thunk) returns what
THUNK returns, or the object that it raises if that is of TYPE: a condition
type, a symbol type or #t."
  (define alarm (make-warning))
  (define (fill-heap)
    (make-string (opaque (min (expt 2 50) (* 8 (- most-positive-fixnum 9999))))))
  (define (trace type)
    (let* ((events '())
           (note! (lambda (event) (set! events (cons event events)))))
      (call-with-handler (lambda (_) (note! 'outer))
        (lambda ()
          (try type (lambda ()
                      (dynamic-wind (lambda () (note! 'in))
                                    (lambda () (raise-continuable alarm))
                                    (lambda () (note! 'out)))))))
      (reverse events)))
  (define-syntax-rule (cases (name expected expression) ...)
    (append (list (list name 'expected (guard (e (#t (list 'raised e))) expression)) ...)
            (list (list (string-append name ", inside a handler") 'expected
                        (guard (e (#t (list 'raised e)))
                          (in-handler (lambda () expression))))
                  ...)))
  (cases
   ("a value is returned" (3 3) (map (lambda (type) (try type (const 3))) '(#t file)))
   ("any object is caught" #f (try #t (lambda () (raise #f) 'returned)))
   ("a record type is caught" #t (eq? alarm (try &warning (lambda () (raise alarm)))))
   ("Guile's error is caught by a symbol type" "/no/such"
    (condition-what (try 'not-found (lambda () (stat "/no/such")))))
   ("and by a record type" #t (error? (try &i/o (lambda () (stat "/no/such")))))
   ("a file gets its name" ("/no/such" "/no/such")
    (map (lambda (type) (condition-what (try type (lambda () (mkdir "/no/such")))))
         '(#t file)))
   ("another type passes" (raised other) (try 'file (lambda () (raise 'other))))
   ("the innermost catches" (inner)
    (try #t (lambda () (list (try #t (lambda () (raise 'inner)))))))
   ("what is caught is unwound" (in out) (trace &warning))
   ("what passes is not, and stays continuable" (in outer out)
    (trace &error))
   ("a full heap is caught" #t (memory-error? (try #t fill-heap)))
   ("no handler stays behind" (raised later)
    (begin (try #t (const 1)) (raise 'later)))))
