;;; Origins through containers, lookups that find nothing, and both ends of a mismatch.

(use-modules (srfi srfi-64)
             (test-suite support findings)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "explain-origins")
(skip-before-3.0.8)

(test-cases
 #:values? #f
 '("an SRFI 9 field"
   "(use-modules (srfi srfi-9))
(define-record-type u (make a b) u? (a a-of) (b b-of))
(define all (map (lambda (n) (make n (getenv \"A B\"))) (list 1)))
(for-each (lambda (r) (+ 1 (b-of r))) all)"
   "(b-of r): expected a number" "origin: 3:37" "(getenv \"A B\"): gave #f")
 '("its setter"
   "(use-modules (srfi srfi-9))
(define-record-type u (make a) u? (a a-of set-a!))
(define r (make 1))
(set-a! r (getenv \"A B\"))
(+ 1 (a-of r))"
   "(a-of r): expected a number" "origin: 4:10" "(getenv \"A B\"): gave #f")
 '("a record that comes through a library"
   "(use-modules (srfi srfi-9) (ice-9 q))
(define-record-type u (make a) u? (a a-of))
(define q (make-q))
(enq! q (make 1)) (enq! q (make (getenv \"A B\")))
(deq! q) (+ 1 (a-of (deq! q)))"
   "(a-of (deq! q)): expected a number" "origin: 4:32" "(getenv \"A B\"): gave #f")
 '("nothing if its constructor is passed on"
   "(use-modules (srfi srfi-9))
(define-record-type u (make a) u? (a a-of))
(make (getenv \"A B\"))
(define r (apply make (list #f)))
(+ 1 (a-of r))"
   "(a-of r): expected a number")
 '("nor if a macro may set it"
   "(use-modules (srfi srfi-9))
(define-record-type u (make a) u? (a a-of set-a!))
(define-syntax-rule (clear! r) (set-a! r #f))
(define r (make (getenv \"PATH\")))
(clear! r) (+ 1 (a-of r))"
   "(a-of r): expected a number")
 '("an R6RS field"
   "(use-modules (rnrs records syntactic))
(define-record-type point (fields x (mutable y)))
(define p (make-point 1 2))
(point-y-set! p (getenv \"A B\"))
(+ (point-x p) (point-y p))"
   "(point-y p): expected a number" "origin: 4:16" "(getenv \"A B\"): gave #f")
 '("a slot"
   "(use-modules (oop goops))
(define-class <a> () (n #:init-keyword #:n #:getter n-of))
(define a (make <a> #:n (getenv \"A B\")))
(string-length (n-of a))"
   "(n-of a): expected a string" "origin: 3:24" "(getenv \"A B\"): gave #f")
 '("and its default"
   "(use-modules (oop goops))
(define-class <a> () (n #:init-keyword #:n #:init-value #f))
(define a (make <a>))
(string-length (slot-ref a 'n))"
   "(slot-ref a 'n): expected a string" "origin: 3:10" "(make <a>): leaves out the field 'n'"
   "origin: 2:56" "#f: is #f by default")
 '("a table, and not another"
   "(define a (make-hash-table)) (define b (make-hash-table))
(hash-set! b 1 (getenv \"C D\"))
(hash-set! a 1 (getenv \"A B\"))
(hash-set! a 2 (getenv \"E F\"))
(+ 1 (hash-ref a 1))"
   "(hash-ref a 1): expected a number" "origin: 3:15" "(getenv \"A B\"): gave #f")
 '("a vector"
   "(define v (make-vector 2 0))
(vector-set! v 0 (getenv \"C D\"))
(vector-set! v 1 (getenv \"A B\"))
(+ 1 (vector-ref v 1))"
   "(vector-ref v 1): expected a number" "origin: 3:17" "(getenv \"A B\"): gave #f")
 '("an association list"
   "(define (read-it)
`((a . ,(getenv \"C D\")) (b . ,(getenv \"A B\"))))
(let ((l (read-it))) (+ 1 (assq-ref l 'b)))"
   "(assq-ref l 'b): expected a number" "origin: 2:30" "(getenv \"A B\"): gave #f")
 '("one that a loop builds"
   "(define (read-it keys)
(let next ((keys keys) (l '()))
(if (null? keys) (reverse l) (next (cdr keys) (acons (car keys) (getenv \"A B\") l)))))
(for-each (lambda (e) (+ 1 (cdr e))) (read-it '(a)))"
   "(cdr e): expected a number" "origin: 3:64" "(getenv \"A B\"): gave #f")
 '("a list that has been changed"
   "(define l (list 1 2))
(set-car! l (getenv \"A B\"))
(+ 1 (car l))"
   "(car l): expected a number" "origin: 2:12" "(getenv \"A B\"): gave #f")
 '("a pattern"
   "(use-modules (ice-9 match))
(define (f) (list 'a (getenv \"C D\") (vector (getenv \"A B\"))))
(match (f) (('a _ #(x)) (+ 1 x)))"
   "x: expected a number" "origin: 2:44" "(getenv \"A B\"): gave #f")
 '("one of several values"
   "(use-modules (ice-9 receive))
(define (f) (values (getenv \"C D\") (getenv \"A B\")))
(receive (a b) (f) (+ 1 b))"
   "b: expected a number" "origin: 2:35" "(getenv \"A B\"): gave #f")
 '("a closure's variable"
   "(define (adder n) (lambda (x) (+ x n)))
(define add (adder (getenv \"A B\")))
(add 1)"
   "n: expected a number" "origin: 2:19" "(getenv \"A B\"): gave #f")
 '("an argument that was left out"
   "(define* (f a #:key (n 1) m) (+ n m))
(f 1 #:n 2)"
   "m: expected a number" "origin: 2:0" "(f 1 #:n 2): leaves out 'm'" "origin: 1:26"
   "m: is #f by default")
 '("a variable that is assigned, whose first value is unknown"
   "(define (f . all)
(set! all (cdr all))
(string-length all))
(f \"a\")"
   "all: expected a string" "origin: 1:13" "all: may be the source: the first value of 'all'"
   "origin: 2:10" "(cdr all): may be the source: assigned to 'all'")
 '("a parameter that is assigned need not be the argument"
   "(define (f x)
(when (string? x) (set! x (getenv x)))
(string-length x))
(f (getenv \"PATH\"))"
   "x: expected a string" "origin: 4:3" "(getenv \"PATH\"): may be the source: passed to 'f' as 'x'"
   "origin: 2:26" "(getenv x): may be the source: assigned to 'x'")
 '("the call whose #f nobody tested"
   "(define (get name)
(getenv name))
(define (size text) (string-length text))
(size (get \"A B\"))"
   "text: expected a string" "origin: 4:0" "(get \"A B\"): passed to 'size' as 'text'"
   "origin: 2:0" "(getenv name): gave #f")
 '("a name in the place of another, however long the trail"
   "(define (size text) (string-length text))
(define (show text width)
(size text))
(define (pad label width)
(show width label))
(define* (row label #:optional (width 5))
(pad label width))
(row \"a\")"
   "text: expected a string" "origin: 5:0" "width: passed to 'show' as 'text'"
   "origin: 8:0" "(row \"a\"): leaves out 'width'" "origin: 6:31"
   "(width 5): is a number by default")
 '("the procedure in a parameter that gave the value"
   "(define (slot key same? hash)
(let ((index (hash key 8)))
(+ 1 index)))
(define (find key)
(slot key hash equal?))
(find 1)"
   "index: expected a number" "origin: 2:13" "(hash key 8): gave #f"
   "origin: 5:0" "equal?: passed to 'slot' as 'hash'")
 '("the test that let it through"
   "(define (f l)
(cond ((null? l) 0)
((number? 1)
(car l))))
(f (getenv \"A B\"))"
   "l: expected a pair" "origin: 5:3" "(getenv \"A B\"): gave #f"
   "test: 2:7" "(null? l): was false")
 '("each test of it in one conditional"
   "(define (f l)
(cond ((null? l) 0)
((vector? l) 1)
(else (car l))))
(f 5)"
   "l: expected a pair" "origin: 5:0" "5: passed to 'f' as 'l'"
   "test: 3:1" "(null? l): was false" "(vector? l): was false")
 '("a test before it was passed on"
   "(define (f l) (car l))
(define (g x)
(unless (eq? x 'don)
(f (or x '(1)))))
(g (string->symbol \"done\"))"
   "l: expected a pair" "origin: 4:0" "(or x '(1)): passed to 'f' as 'l'"
   "origin: 5:0" "(string->symbol \"done\"): passed to 'g' as 'x'"
   "test: 3:8" "(eq? x 'don): was false")
 '("one of Guile's procedures under another name"
   "(define shift ash)
(shift (getenv \"A B\") 1)"
   "(getenv \"A B\"): expected an integer")
 '("but no test of another variable of that name"
   "(define (f l)
(when (pair? l)
(let ((l (car l)))
(car l))))
(f (list (getenv \"A B\")))"
   "l: expected a pair" "origin: 5:9" "(getenv \"A B\"): gave #f")
 '("a lookup that may have missed does not lead to a store"
   "(define (f t) (hash-ref t (random 1)))
(define t (make-hash-table))
(hash-set! t 5 (getenv \"A B\"))
(+ 1 (f t))"
   "(f t): expected a number" "origin: 1:14" "(hash-ref t (random 1)): gave #f")
 '("a near key"
   "(define l '((host . 1)))
(+ 1 (assq-ref l 'hots))"
   "(assq-ref l 'hots): expected a number" "hint: there is no key 'hots'; did you mean 'host'?")
 '("a key of another type"
   "(define l '((\"a\" . 1)))
(+ 1 (cdr (assoc 'a l)))"
   "(assoc 'a l): expected a pair" "hint: the key is a symbol, but that entry's key is a string")
 '("eq? on strings"
   "(define t (make-hash-table)) (hash-set! t (string #\\a) 1)
(+ 1 (hashq-ref t \"a\"))"
   "(hashq-ref t \"a\"): expected a number"
   "hint: the key is there, but 'hashq-ref' compares with 'eq?', which tells apart strings \
that are equal; 'hash-ref' would find it")
 '("nothing is said of a secret key"
   "(define (f l password) (+ 1 (assoc-ref l password)))
(f '((\"hunter3\" . 1)) (string-append \"hunter\" \"2\"))"
   "(assoc-ref l password): expected a number")
 '("a number of values"
   "(use-modules (ice-9 receive))
(define (f a) (if a 1 (values 1 2)))
(receive (a b) (f #t) a)"
   "origin: 2:20" "1: gave 1 value" "hint: (a b) needs 2 values")
 '("a generic"
   "(use-modules (oop goops))
(define-method (size (s <string>)) 1)
(let ((x (getenv \"A B\")))
(size x))"
   "x: no method takes this" "origin: 3:9" "(getenv \"A B\"): gave #f"
   "hint: the arguments are (<boolean>), and 'size' has a method for (<string>)")
 '("a handler"
   "(define (f) (throw 'a 1 2))
(catch 'a f (lambda (key) 1))"
   "(lambda (key) 1): 'catch' calls it with 3 arguments" "origin: 1:12"
   "(throw 'a 1 2): threw the key 'a' with 2 arguments"
   "hint: the procedure takes 1 argument, as in (_ key)"
   "hint: a handler gets the key and each argument; (lambda (key . args) ...) takes any throw")
 '("a library's argument"
   "(use-modules (web uri))
(let ((x (getenv \"A B\")))
(uri->string x))"
   "x: was refused as 'uri'" "origin: 2:9" "(getenv \"A B\"): gave #f"
   "hint: 'uri->string' is called as (uri->string uri ...)")
 '("`apply' refuses nothing itself"
   "(use-modules (srfi srfi-1))
(apply lset-intersection eq? (list))"
   "hint: 'lset-intersection' takes at least 2 arguments, as in (lset-intersection = list1 . rest)")
 '("text that cannot be read"
   "(define s \"(one two #<three>)\")
(call-with-input-string s read)"
   "hint: the text there is \"(one two #<three>)\""
   "hint: #< starts the text of an object that cannot be read back, such as a procedure or \
#<unspecified>")
 '("a cond's clause"
   "(define (f n)
(cond (> n 0) 'a (else 'b)))"
   "(> n 0): this clause needs parentheses of its own: ((> n 0) 'a)"
   "hint: the form is (cond (TEST EXPRESSION ...) ... (else EXPRESSION ...))")
 '("another Scheme's name"
   "(list false)"
   "hint: 'false' is from another Scheme or Lisp, or an old Guile; here, write #f")
 '("but not a constant's, for what is called" "(null '())" "hint: did you mean 'null?'?")
 '("a character set in words" "(char-set:digit)"
   "char-set:digit: expected a procedure, but got a character set"
   "hint: parentheses make a call; for the value of 'char-set:digit', leave them out")
 '("a wrong radix is no fault of the number" "(let ((n\n(+ 1 2)))\n(number->string n 0))"
   "0: 2 to 36 are valid")
 '("a keyword in the place of an argument"
   "(define* (f a b #:key c) a)
(f 1 #:c 2)"
   "#:c: is taken for 'b', as an argument is missing before it"
   "hint: 'f' takes 2 arguments and keywords, as in (f a b #:key c)"))

(define* (report switches . files)
  (cadr (in-directory-with files (string-append "\"$GUILD\" explain -L . " switches " a.scm"))))

(test-assert "a field is followed into another module, under a prefix"
  (contains? (report "" '("u.scm" "(define-module (u) #:use-module (srfi srfi-9)
#:export (make a-of))
(define-record-type u (make a) u? (a a-of))")
                     '("in.scm" "(define-module (in) #:use-module ((u) #:prefix u:)
#:use-module (ice-9 q))
(define-public (load-one) (deq! (enq! (make-q) (u:make (getenv \"A B\")))))")
                     '("a.scm" "(use-modules (u) (in)) (make 1) (+ 1 (a-of (load-one)))"))
             "in.scm:3:55: origin"))

(test-equal "a variable that another module assigns is not blamed on its definition" '(#f #f)
  (map (lambda (target)
         (contains? (report "" '("m.scm" "(define-module (m) #:export (v f))
(define v (getenv \"A B\")) (define (f) (+ 1 v))")
                            `("a.scm" ,(string-append "(use-modules (m))
(set! " target " (getenv \"C D\")) (f)")))
                    "gave #f"))
       '("v" "(@@ (m) v)")))

(test-equal "without values, no key is shown" '(#t #f)
  (map (lambda (switches)
         (contains? (report switches '("a.scm" "(define l (list (cons (symbol-append 'ho 'st) 1)))
(+ 1 (assq-ref l 'hots))"))
                    "'host'"))
       '("" "--no-values")))

(test-equal "a recursion is called endless only if no branch could stop it" '(#t #f)
  (map (lambda (text) (contains? (report "--max-stack=8" (list "a.scm" text)) "no branch of 'f'"))
       '("(define (f n) (cons n (f (+ n 1)))) (f 0)"
         "(define (f n) (if (< n 0) '() (cons n (f (+ n 1))))) (f 0)")))

(test-assert "an export that is never defined, and an import that leaves a name out"
  (let ((module '("m.scm" "(define-module (m) #:export (f g h)) (define (g) 1) (define (h) 1)")))
    (and (contains? (report "" module '("a.scm" "(use-modules (m)) (f)")) "but never defined")
         (contains? (report "" module '("a.scm" "(use-modules ((m) #:select (g))) (h)"))
                    "is imported here without 'h'"))))

(test-equal "a definition that nothing uses is shown for an export that has none" '(#t #f)
  (map (lambda (rest)
         (contains? (report "" `("m.scm" ,(string-append "(define-module (m) #:export (open-door))
(define (unlock-door) 1)" rest))
                            '("a.scm" "(use-modules (m)) (open-door)"))
                    "is neither exported nor used"))
       '("" "(unlock-door)")))

(test-end "explain-origins")
