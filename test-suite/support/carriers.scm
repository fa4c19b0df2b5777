;;; Random programs that carry one of many values to a failure.

(define-module (test-suite support carriers)
  #:use-module (ice-9 eval-string)
  #:use-module (test-suite support random)
  #:export (random-carrier
            carrier-count
            source-pattern
            true-source))

;; Each is an expression, and the top-level forms that it needs.  A ~ stands for any value, a ^ for
;; a test, and a % for the number that makes a name unique.
(define templates
  '(("(if ^ ~ ~)")
    ("(cond (^ ~) (^ ~) (else ~))")
    ("(let ((x ~) (y ~)) (if ^ x y))")
    ("(let* ((x ~) (y x) (x ~)) (if ^ x y))")
    ("(let ((x ~)) (when ^ (set! x ~)) x)")
    ("(let ((x ~)) (for-each (lambda (y) (when ^ (set! x y))) (list ~)) x)")
    ("(let ((x ~) (y ~)) (swap%! x y) x)"
     "(define-syntax-rule (swap%! a b) (let ((c a)) (when ^ (set! a b) (set! b c))))")
    ("(let loop ((x ~) (y ~) (n 0)) (if (or ^ (> n 2)) x (loop y x (+ n 1))))")
    ("(do ((x ~ y) (y ~ ~) (n 0 (+ n 1))) ((or ^ (> n 1)) x))")
    ("(call/cc (lambda (k) (when ^ (k ~)) ~))")
    ("(catch 'k (lambda () (when ^ (throw 'k ~)) ~) (lambda (key x) x))")
    ("(receive (x y) (if ^ (values ~ ~) (values ~ ~)) y)")
    ("(force p%)" "(define p% (delay ~))")
    ("(parameterize ((p% ~)) (if ^ (p%) ~))" "(define p% (make-parameter ~))")
    ("(case (if ^ 1 2) ((1) ~) (else => (lambda (x) ~)))")
    ("(cond ((and ^ (list ~)) => car) (else ~))")
    ("(let ((x ~)) (let-values (((x y) (values ~ x))) (if ^ x y)))")
    ("(let ((x ~)) (define (f) x) (let ((x ~)) (if ^ (f) x)))")
    ("(let ((x ~)) (let loop ((n 0)) (when (< n 1) (set! x ~) (loop 1))) x)")
    ("(let ((x ~) (y ~) (if (lambda (a b c) c))) (if #t x y))")
    ("(let ((x ~) (y ~) (list (lambda (a b) (cons b a)))) (car (list x y)))")
    ("(second% ~ ~)" "(define-syntax-rule (second% a b) (begin a b))")

    ;; Variables and procedures.
    ("g%" "(define g% ~)" "(when ^ (module-set! (current-module) 'g% ~))")
    ("g%" "(define g% ~)" "(define-syntax-rule (put% n v) (define n v))" "(put% g% ~)")
    ("g%" "(define g% ~)" "(define-values (g% h%) (values ~ ~))")
    ("h%" "(define g% ~)" "(define h% g%)" "(set! g% ~)")
    ("(if ^ (f% ~ ~) (f% ~))" "(define* (f% x #:optional (y x)) y)")
    ("(if ^ (f% ~ ~) (f% ~ #:y ~))" "(define* (f% x #:optional z #:key (y z)) y)")
    ("(f% ~)" "(define (f% x) (define x ~) x)")
    ("(f% (f% ~ ~) ~)" "(define (f% x y) (if ^ x y))")
    ("(car (f% ~))" "(define (f% x) (list x))" "(f% ~)")
    ("(cadr (f% ~ (f% ~ '())))" "(define (f% x l) (cons x l))")
    ("(f% (if ^ 1 \"a\"))" "(define-method (f% (n <number>)) ~)" "(define-method (f% s) ~)")
    ("g%" "(define g% ~)" "(when ^ (set! g% ~))")
    ("g%" "(define g% ~)" "(define g% ~)")
    ("(begin (change%! ~) g%)" "(define g% ~)" "(define (change%! x) (when ^ (set! g% x)))")
    ("(f% ~ ~)" "(define (f% x y) (if ^ x y))" "(f% ~ ~)")
    ("(f% ~)" "(define (f% x) (when ^ (set! x ~)) x)")
    ("(f% ~)" "(define (f% x) (define y ~) (when ^ (set! y x)) y)")
    ("(f% ~ ~ 0)" "(define (f% x y n) (if (or ^ (> n 0)) x (f% y x (+ n 1))))")
    ("(f% ~ ~)" "(define (f% x y) (if ^ x (g% y)))" "(define (g% x) (if ^ x ~))")
    ("(f%)" "(define (f%) ~)" "(when ^ (set! f% (lambda () ~)))")
    ("(f%)" "(define (f%) ~)" "(define (f%) ~)")
    ("(if ^ (f%) (f% ~))" "(define* (f% #:optional (x ~)) x)")
    ("(if ^ (f% #:x ~) (f% #:y ~))" "(define* (f% #:key (x ~) y) x)")
    ("(f% #:x ~ #:x ~)" "(define* (f% #:key x) x)")
    ("(f% ~ ~)" "(define (f% . all) (if ^ (car all) (cadr all)))")
    ("(if ^ (f% ~) (apply f% (list ~)))" "(define (f% x) x)")
    ("(if ^ (f% ~) (f% ~ ~))" "(define f% (case-lambda ((x) x) ((y x) x)))")
    ("((if ^ a% b%))" "(define (keep% x) (lambda () x))" "(define a% (keep% ~))"
     "(define b% (keep% ~))")
    ("(f% ~ (lambda (x) (if ^ x ~)))" "(define (f% x g) (g x))")

    ;; Lists.
    ("(car (if ^ l% (cdr l%)))" "(define l% (list ~ ~))")
    ("(car l%)" "(define l% (list ~ ~))" "(when ^ (set-car! l% ~))")
    ("(cadr l%)" "(define l% (list ~ ~))" "(when ^ (set-cdr! l% (list ~)))")
    ("(cadr l%)" "(define l% (list ~ ~))" "(when ^ (set-car! (cdr l%) ~))")
    ("(cadr l%)" "(define l% (list ~ ~))" "(when ^ (list-set! l% 1 ~))")
    ("(last l%)" "(define l% (list ~))" "(when ^ (append! l% (list ~)))")
    ("(car l%)" "(define l% (list ~))" "(when ^ (map! (lambda (x) ~) l%))")
    ("(car l%)" "(define l% (list ~ ~))" "(when ^ (sort! l% (const #t)))")
    ("(cadr l%)" "(define l% (list ~))" "(append! l% (list ~))")
    ("(cadr l%)" "(define l% (list ~ ~))" "(when ^ (list-cdr-set! l% 0 (list ~)))")
    ("(cadr l%)" "(define l% (list ~ 0 ~))" "(delq! 0 l%)")
    ("(cdr p%)" "(define p% (cons ~ ~))" "(define (put%! p) (set-cdr! p ~))" "(when ^ (put%! p%))")
    ("(car (reverse (cons ~ (list ~))))")
    ("(car (append (if ^ '() (list ~)) (list ~)))")
    ("(list-ref (list ~ ~) (if ^ 0 1))")
    ("(car (map (lambda (x y) (if ^ x y)) (list ~) (list ~)))")
    ("(fold (lambda (x y) (if ^ x y)) ~ (list ~ ~))")
    ("(car (filter (lambda (x) #t) `(,@(if ^ '() (list ~)) ,~)))")
    ("(match (list ~ (vector ~)) ((x #(y)) (if ^ x y)))")
    ("(match (if ^ (list ~) (list ~ ~)) ((x) x) ((_ x) x))")
    ("(match (list ~ ~ ~) ((y ... x) x))")
    ("(match (list ~ ~) ((or (_ _ x) (_ x)) x))")
    ("(match (list ~ ~) ((= cadr x) x))")
    ("(match (list ~ ~) ((_ . all) (car all)))")
    ("(match (list ~ ~) (`(,y ,x) x))")
    ("(match-let loop (((x . all) (list ~ ~))) (if (null? all) x (loop all)))")
    ("(cadr (cons* ~ ~ (list ~)))")
    ("(car (list-tail (list ~ ~) 1))")
    ("(car (append-reverse (list ~ ~) (list ~)))")
    ("(car (fold cons '() (list ~ ~)))")
    ("(cdar (map cons (list ~) (list ~)))")

    ;; Vectors and tables.
    ("(vector-ref v% (if ^ 0 1))" "(define v% (vector ~ ~))" "(vector-set! v% (if ^ 0 1) ~)")
    ("(vector-ref v% 0)" "(define v% (make-vector 1 ~))" "(define w% (if ^ v% (vector ~)))"
     "(vector-set! w% 0 ~)")
    ("(vector-ref v% 0)" "(define v% (vector ~))" "(when ^ (vector-fill! v% ~))")
    ("(vector-ref v% 0)" "(define v% (vector ~))" "(when ^ (array-set! v% ~ 0))")
    ("(vector-ref v% 0)" "(define v% (vector ~))"
     "(when ^ (vector-move-left! (vector ~) 0 1 v% 0))")
    ("(vector-ref v% 0)" "(define v% (vector ~ ~))" "(when ^ (sort! v% (const #t)))")
    ("(car (vector-ref v% 0))" "(define l% (list ~))" "(define v% (vector l%))"
     "(when ^ (set-car! l% ~))")
    ("(assq-ref l% (if ^ 'a 'b))" "(define l% `((a . ,~) (b . ,~)))")
    ("(assq-ref l% 'a)" "(define l% (acons 'a ~ '()))" "(when ^ (assq-set! l% 'a ~))")
    ("(cdr (assq 'a l%))" "(define l% (acons 'a ~ '()))" "(when ^ (set-cdr! (assq 'a l%) ~))")
    ("(hash-ref t% 'a)" "(define t% (make-hash-table))" "(hash-set! t% 'a ~)"
     "(hash-set! t% (if ^ 'a 'b) ~)")
    ("(hash-ref t% (if ^ 'a 'b) ~)" "(define t% (make-hash-table))" "(hash-set! t% 'a ~)")
    ("(hash-ref t% 'a)" "(define t% (make-hash-table))" "(hash-set! t% 'a ~)"
     "(when ^ (set-cdr! (hash-get-handle t% 'a) ~))")
    ("(hash-ref t% 'a)" "(define t% (make-hash-table))" "(hash-set! t% 'a ~)"
     "(apply hash-set! t% 'a (list ~))")
    ("(hash-ref (hash-ref u% 1) 'a)" "(define t% (make-hash-table))" "(hash-set! t% 'a ~)"
     "(define u% (make-hash-table))" "(hash-set! u% 1 t%)" "(hash-set! (hash-ref u% 1) 'a ~)")
    ("(hash-fold (lambda (k x y) x) ~ t%)" "(define t% (make-hash-table))"
     "(when ^ (hash-set! t% 'a ~))")

    ;; Records.
    ("(a% r%)" "(define-record-type t% (make% a b) t%? (a a% set-a%!) (b b%))"
     "(define r% (make% ~ ~))" "(set-a%! (if ^ r% (make% ~ ~)) ~)")
    ("(a% (if ^ r% (make% (b% r%) ~)))" "(define-record-type t% (make% a b) t%? (a a%) (b b%))"
     "(define r% (make% ~ ~))")
    ("(a% r%)" "(define-record-type t% (make% a) t%? (a a%))" "(define r% (make% ~))"
     "(when ^ (struct-set! r% 0 ~))")
    ("(a% (if ^ r% (with-a% r% ~)))"
     "(define-immutable-record-type t% (make% a) t%? (a a% with-a%))" "(define r% (make% ~))")
    ("(a% o%)" "(define-class <c%> () (a #:init-keyword #:a #:init-form ~ #:accessor a%))"
     "(define o% (if ^ (make <c%>) (make <c%> #:a ~)))" "(when ^ (set! (a% o%) ~))")
    ("(a% r%)" "(define-record-type t% (make% a) t%? (a a%))" "(define r% (make% ~))"
     "(when ^ ((record-modifier t% 'a) r% ~))")
    ("(a% (deq! q%))" "(define-record-type t% (make% a) t%? (a a%))" "(define q% (make-q))"
     "(enq! q% (if ^ (make% ~) ((record-constructor t%) ~)))")
    ("(a% r%)" "(define-record-type t% (make% a) t%? (a a%))" "(define r% (make% ~))"
     "(match r% (($ t% (set! put!)) (when ^ (put! ~))))")
    ("(a% o%)" "(define-class <c%> () (a #:init-keyword #:a #:accessor a%))"
     "(define-method (initialize (o <c%>) all) (next-method o (if ^ all (list #:a ~))))"
     "(define o% (make <c%> #:a ~))")
    ("(a% o%)" "(define-class <c%> () (a #:init-keyword #:a #:getter a%))"
     "(define-class <d%> (<c%>))" "(define-method (a% (o <d%>)) ~)"
     "(define o% (make (if ^ <c%> <d%>) #:a ~))")
    ("(a% o%)" "(define-class <c%> () (a #:init-keyword #:a #:getter a%))"
     "(define-method (a% (o <number>)) ~)" "(define o% (if ^ 1 (make <c%> #:a ~)))")
    ("(a% o%)" "(define-class <c%> () (a #:init-keyword #:a #:getter a%))"
     "(define o% (make <c%> #:a ~))" "(when ^ (slot-set! o% 'a ~))")))

;; How the value comes to the call that refuses it.
(define endings
  '(("(sqrt ~)")
    ("(let ((x ~)) (sqrt x))")
    ("(f% ~)" "(define (f% x) (sqrt x))")
    ("(f% ~)" "(define (f% x) (when ^ (set! x ~)) (sqrt x))")
    ("(f% ~ ~ 0)" "(define (f% x y n) (if (or ^ (> n 0)) (sqrt x) (f% y x (+ n 1))))")
    ("(for-each (lambda (x) (sqrt x)) (list ~ ~))")
    ("(let loop ((x ~) (y ~) (n 0)) (if (or ^ (> n 0)) (sqrt x) (loop y x (+ n 1))))")
    ("(g% ~ ~)" "(define (f% x) (sqrt x))" "(define (g% x y) (if ^ (f% x) (f% y)))")
    ("(f% ~ ~ 1)" "(define (f% x y n) (if (zero? n) (sqrt x) (g% y x)))"
     "(define (g% x y) (f% x y 0))")
    ("(f% ~ ~ 1)" "(define (f% x y n) (if (zero? n) (sqrt x) (list (f% y x 0))))")
    ("(f% ~ ~ f%)" "(define (f% x y again) (if again (again y x #f) (sqrt x)))")
    ("((f% ~))" "(define (f% x) (lambda () (sqrt x)))" "(f% ~)")))

(define imports
  "(use-modules (ice-9 match) (ice-9 q) (ice-9 receive) (oop goops) (srfi srfi-1) (srfi srfi-9)
(srfi srfi-9 gnu) (srfi srfi-11))")

(define template-count (length templates))

(define (random-carrier seed)
  "Return the text of a program that gives `sqrt' the value of one of its calls of `getenv' or of
`string->symbol'.  Each has another number as its argument.  The seeds below template-count give
each template alone, with its tests true."
  (define alone? (< seed template-count))
  (define forms (list imports))
  (define count 0)
  (define (next!)
    (set! count (+ count 1))
    (number->string count))
  (define (fill text name depth maker)
    (define (part char)
      (case char
        ((#\%) name)
        ((#\^) (if (or alone? (zero? (below 2))) "(file-exists? \".\")" "(file-exists? \"\")"))
        ((#\~) (cond ((<= depth (below 2)) (simple-format #f "(~a ~s)" maker (next!)))
                     (alone? (instance (list-ref templates seed) 0 maker))
                     (else (instance (pick templates) (below depth) maker))))
        (else (string char))))
    (string-concatenate (map-in-order part (string->list text))))
  (define (instance template depth maker)
    (let ((name (next!)))
      (for-each (lambda (text)
                  (let ((form (fill text name depth maker)))
                    (set! forms (cons form forms))))
                (cdr template))
      (fill (car template) name depth maker)))
  (reseed! seed)
  ;; Each call of getenv gives #f, so their values do not tell them apart.
  (let ((end (instance (if alone? (car endings) (pick endings)) 2 (pick '(getenv string->symbol)))))
    (string-join (reverse (cons end forms)) "\n")))

(define (carrier-count)
  "Return how many programs to try: each template alone, and as many more as EXPLAIN_PROGRAMS says."
  (+ template-count (or (and=> (getenv "EXPLAIN_PROGRAMS") string->number) 40)))

;; The second group of this is the number of a call.
(define source-pattern "\\((getenv|string->symbol) \"([0-9]+)\"\\)")

(define (true-source text)
  "Return the number of the call in the program TEXT whose value is refused."
  (let ((module (make-fresh-user-module)))
    (module-define! module 'getenv identity)
    (module-define! module 'string->symbol identity)
    (call/cc (lambda (return)
               (module-define! module 'sqrt return)
               (eval-string text #:module module)))))
