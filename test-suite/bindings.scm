;;; Which binding a name in the source refers to.

(use-modules (conditions internal source bindings)
             (conditions internal source forms)
             (conditions internal source tokens)
             (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64))

(test-begin "bindings")

(define (parse text)
  (parse-forms (tokenize text)))

(define (binding-of-x text use)
  "Return the kind of the binding of the x numbered USE in TEXT, and the number of the x that
it binds; or #f."
  (let* ((all (append-map (lambda (form) (occurrences 'x form)) (parse text)))
         (binding (find-binding (list-ref all use) #:macro? (lambda (name) (eq? name 'my-let)))))
    (and binding
         (list (binding-kind binding)
               (list-index (lambda (form) (eq? form (binding-name binding))) all)))))

(for-each
 (match-lambda
   ((text use expected)
    (test-equal (simple-format #f "x number ~a in ~a" use text) expected (binding-of-x text use))))
 '(("(lambda (x) x)" 1 (parameter 0))
   ("(lambda x x)" 1 (parameter 0))
   ("(define* (f #:key (x 1)) x)" 1 (parameter 0))
   ("(define (f x) (define x 1) x)" 2 (variable 1))
   ("(define (f) (begin (define (x) 1)) x)" 1 (procedure 0))
   ("(define (f) (define-record-type t (make) t? (a x)) x)" 1 (record 0))
   ("(define (f) (define-values (a x) (g)) x)" 1 (other 0))
   ("(define (f) (define x 1) (define x 2) x)" 2 (other 0))
   ("(define x 1) x" 1 #f)
   ("(let ((x 1)) x)" 1 (variable 0))
   ("(let ((x (lambda () 1))) x)" 1 (procedure 0))
   ("(let ((x 1) (y x)) y)" 1 #f)
   ("(let* ((x 1) (y x)) y)" 1 (variable 0))
   ("(let* ((x 1) (x x)) x)" 2 (variable 0))
   ("(let* ((x 1) (x x)) x)" 3 (variable 1))
   ("(letrec ((y x) (x 1)) y)" 0 (variable 1))
   ("(let loop ((x 1)) x)" 1 (parameter 0))
   ("(let loop ((x 1) (y x)) y)" 1 #f)
   ("(let x ((y 1)) (x y))" 1 (procedure 0))
   ("(do ((x x (+ x 1))) (#t x))" 1 #f)
   ("(do ((x x (+ x 1))) (#t x))" 2 (other 0))
   ("(receive (x) (f x) x)" 1 #f)
   ("(receive (x) (f x) x)" 2 (other 0))
   ("(let-values (((x y) (f))) x)" 1 (other 0))
   ("(match x ((x . _) x) (_ x))" 0 #f)
   ("(match x ((x . _) x) (_ x))" 2 (other 1))
   ("(match x ((x . _) x) (_ x))" 3 #f)
   ("(match y ('x x))" 1 #f)
   ("(case-lambda ((x) x) (() x))" 2 #f)
   ("(guard (x (#t x)) x)" 1 (other 0))
   ("(guard (x (#t x)) x)" 2 #f)
   ("(parameterize ((x 1)) x)" 1 #f)
   ("(my-let (x 1) x)" 1 (other 0))
   ("(outlet (x 1) x)" 1 #f)))

(test-equal "only a set! of the name itself assigns it" '(#t #f #f)
  (map (lambda (text) (and (assigned? 'x (parse text)) #t))
       '("(when y (set! x 1))" "(set! y x)" "(set! (ref x 0) 1)")))

(test-equal "a procedure has the name that is bound to it" '(f f f f #f)
  (map (lambda (text)
         (and=> (procedure-binding-name
                 (form-fold (lambda (form found) (if (procedure-formals form) form found))
                            #f (car (parse text))))
                form-symbol))
       '("(define (f) 1)" "(define f (lambda () 1))" "(let* ((f (lambda () 1))) 2)" "(let f () 1)"
         "(cond (f (lambda () 1)))")))

(test-end "bindings")
