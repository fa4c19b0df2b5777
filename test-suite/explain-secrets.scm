;;; A secret of any length, at any depth of any container, is in no part of a report.

(use-modules (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support random)
             (test-suite support scripts))

(test-begin "explain-secrets")
(skip-before-3.0.8)

;; Nothing else in a report has these characters, so any part of a secret would be seen.
(define letters (string->char-set "QXZJ"))

(define prelude
  "(use-modules (conditions) (ice-9 atomic) (oop goops) (srfi srfi-9) (srfi srfi-9 gnu))
(define-record-type <plain> (plain a b) plain? (a plain-a) (b plain-b))
(define-record-type <account> (account user password) account? (user user) (password password))
(define-record-type <loud> (loud a) loud? (a loud-a))
(set-record-type-printer! <loud> (lambda (r port) (write (loud-a r) port)))
(define-class <login> () (api-key #:init-keyword #:it))
(define-class <holder> () (part #:init-keyword #:it))
(define-method (write (obj <login>) port) (write (slot-ref obj 'api-key) port))
(define-method (write (obj <holder>) port) (write (slot-ref obj 'part) port))
(define (table key value) (let ((table (make-hash-table))) (hash-set! table key value) table))
(define (text length escapes?)
  (string-tabulate (lambda (i)
                     (integer->char (if (and escapes? (= (modulo i 7) 6))
                                        34
                                        (list-ref '(81 88 90 74) (modulo (ash (* i i) -2) 4)))))
                   length))")

(define (secret)
  (let ((text `(text ,(pick (list 1 2 3 4 (+ 5 (below 60)) (+ 440 (below 120)) 5000 100000))
                     ,(pick '(#f #f #t)))))
    (pick (list text text text `(string->symbol ,text)))))

(define (inside depth exp)
  "Return an expression for DEPTH containers around the value of EXP."
  (if (zero? depth)
      exp
      (inside (- depth 1)
              (pick `((list 1 ,exp) (cons 1 ,exp) (vector ,exp 2) (plain 1 ,exp) (loud ,exp)
                      (make <holder> #:it ,exp) (make-variable ,exp) (make-atomic-box ,exp)
                      (make-array ,exp 1 1) (table 1 ,exp) (append (iota 40) (list ,exp))
                      (make-condition &irritants 'irritants (list ,exp)))))))

(define (named exp)
  "Return an expression for a container that names the value of EXP as a secret."
  (pick `((list (cons 'password ,exp)) (list "Authorization" 'basic ,exp)
          (list #:user 1 #:api-key ,exp #:port 2) (list 'user 1 'passphrase ,exp)
          (account 1 ,exp) (make <login> #:it ,exp) (table "secret" ,exp)
          (vector 'password ,exp))))

(define (failure)
  "Return an expression that fails, and shows `it', or `raw', which is the secret itself."
  (pick '((+ it 1) (+ raw 1) (error "bad:" it raw) (throw 'bad it raw) (raise-exception it)
          (errorf "bad ~s, ~a" raw raw) (scm-error 'misc-error "f" "~a and ~s" (list raw it) #f)
          (with-condition-context (simple-format #f "as ~a" raw) (+ it 1))
          (raise-exception (make-condition &irritants 'irritants (list it raw)))
          (catch #t (lambda () (+ it 1)) (lambda args (apply throw args)))
          (map-collecting-errors (lambda (x) (error "bad:" x it)) (list raw)))))

(define (program)
  (let ((value (inside (pick '(0 0 1 2 3 40)) 'raw)))
    (object->string
     `(begin (define (fail it raw) ,(failure))
             (define (start raw)
               ,(if (zero? (below 3))
                    `(let ((access-token raw)) (fail ,value access-token))
                    `(fail ,(inside (pick '(0 1 2 3 40)) (named value)) raw)))
             (start ,(secret))))))

(let ((programs (map (lambda (seed) (reseed! seed) (program)) (iota 120))))
  (for-each (lambda (seed program report)
              (test-equal (simple-format #f "random secret ~a" seed) 'hidden
                (if (and (contains? report "<hidden>") (not (string-index report letters)))
                    'hidden
                    (list report program))))
            (iota (length programs)) programs (explain-each programs #:prelude prelude)))

(for-each
 (match-lambda*
   (((name . fragments) report)
    (test-equal name '(() #f)
      (list (remove (lambda (fragment) (contains? report fragment)) fragments)
            (string-index report letters)))))
 '(("all of an entry but its key is hidden, and only the value of a keyword"
    "((\"password\" <hidden>) (#:secret <hidden> #:port 80))")
   ("a secret inside a longer string" "x = \"Bearer <hidden>!\"")
   ("a secret in the program's text" "(define password \"*******\")")
   ("a number, but not the line that it equals" "c3.scm:2:0" "x = (<hidden> 3)")
   ("a variable of another module" "x = <hidden>"))
 (explain-each
  (list "(define (f x) (+ x 1)) (f `((\"password\" a ,(text 1 #f)) (#:secret b #:port 80)))"
        "(define (f x) (+ x 1))
(define (g password) (f (string-append \"Bearer \" password \"!\"))) (g (text 9 #f))"
        "(define password \"QXZJQXZ\") (+ password 1)"
        "(define secret 2) (define x (list secret 3))\n(+ x 1)"
        "(define-module (other)) (define api-key ((@@ (guile-user) text) 9 #f))
(define-module (guile-user)) (define (f x) (+ x 1)) (f (@@ (other) api-key))")
  #:prelude prelude))

(test-end "explain-secrets")
