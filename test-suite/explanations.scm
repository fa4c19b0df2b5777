;;; Why a program failed: its values, what was expected, and where a value came from.

(use-modules (conditions)
             (ice-9 regex)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support findings)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "explanations")
(skip-before-3.0.8)

(define (output text . files)
  (cadr (in-directory-with (cons (list "a.scm" text) files) "\"$GUILD\" explain -L . a.scm")))

(test-equal "a whole report, across modules"
  (lines "shop/cart.scm:3:2: error: *: Wrong type argument in position 2: #f"
         "    3 |   (* count price))"
         "      |            ^^^^^ expected a number"
         "  values: count = 4, price = #f"
         "shop/cart.scm:5:15: origin"
         "    5 |   (let ((price (price-of (car item) '((tea . 2)))))"
         "      |                ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ gave #f"
         "shop/prices.scm:3:2: origin"
         "    3 |   (assoc-ref prices name))"
         "      |   ^^^^^^^^^^^^^^^^^^^^^^^ gave #f"
         "a.scm:2:9: origin"
         "    2 | (total '(jam . 4))"
         "      |          ^^^ is the key that was not found"
         "  hint: there is no key 'jam', only 'tea'"
         "  types: domain type"
         "  backtrace:"
         "shop/cart.scm:3:2: in (line-total 4 #f)"
         "shop/cart.scm:6:4: in (total (jam . 4))"
         "a.scm:2:0: here")
  (output (lines "(use-modules (shop cart))" "(total '(jam . 4))")
          `("shop/cart.scm"
            ,(lines "(define-module (shop cart) #:use-module (shop prices) #:export (total))"
                    "(define (line-total count price)"
                    "  (* count price))"
                    "(define (total item)"
                    "  (let ((price (price-of (car item) '((tea . 2)))))"
                    "    (line-total (cdr item) price)))"))
          `("shop/prices.scm"
            ,(lines "(define-module (shop prices) #:export (price-of))"
                    "(define (price-of name prices)"
                    "  (assoc-ref prices name))"))))

(define record
  "(use-modules (srfi srfi-9)) (define-record-type <user> (user name) user? (name user-name))\n")

(test-cases
 ;; What was expected.
 '("swapped arguments of a primitive" "(define l '(2 1))\n(sort < l)"
   "<: expected a list or a vector" "values: l = (2 1)"
   "hint: the order is (sort items less); these arguments would fit the other way round")
 '("of a procedure of SRFI 1" "(use-modules (srfi srfi-1))\n(fold + '(1) 0)"
   "0: expected a list"
   "hint: the order is (fold kons knil list1); arguments 2 and 3 would fit the other way round")
 '("arguments that fit in no order" "(hash-ref 1 2)" "1: expected a hash table")
 '("a comparison that Guile turns round" "(define (f) (getenv \"NO SUCH\"))\n(> (getpid) (f))"
   "(f): expected a number" "origin: 1:12" "(getenv \"NO SUCH\"): gave #f")
 '("the third term of a sum" "(define (f a b c) (+ a b c))\n(apply f '(1 2 x))"
   "c: expected a number" "values: a = 1, b = 2, c = x")
 '("an element" "(string-join (list \"a\" 1))"
   "(list \"a\" 1): has an element that is not a string")
 '("an element that is given to a primitive" "(define l '(1 \"2\"))\n(sort l <)"
   "l: has an element that is not a number" "values: l = (1 \"2\")" "origin: 1:10"
   "'(1 \"2\"): is a list, written here")
 '("a short list" "(caddr (list 1))" "(list 1): expected a list of at least 3 elements")
 '("a divisor" "(let ((n (length (list))))\n(/ 1 n))"
   "n: is zero" "values: n = 0" "origin: 1:9" "(length (list)): gave a number")
 '("an index of a vector" "(vector-ref (vector 1 2 3) 3)" "3: 0 to 2 are valid")
 '("of an empty string" "(string-ref (string) 0)"
   "0: no index is valid, as the string is empty")
 '("of a list" "(list-ref (list 1) 1)" "1: only 0 is valid")
 '("of a wide number in a bytevector"
   "(use-modules (rnrs bytevectors))\n(bytevector-u32-native-ref (make-bytevector 8) 8)"
   "8: 0 to 4 are valid")
 '("the end of a substring" "(substring \"abcd\" 2 7)" "7: 2 to 4 are valid")
 `("a record of another type"
   ,(string-append record "(define-record-type <group> (group) group?)\n(user-name (group))")
   "(group): 'user-name' expects a <user>, but got a <group>")
 `("of a type that was defined twice"
   ,(string-append record "(user-name ((record-constructor (make-record-type '<user> '()))))")
   "((record-constructor (make-record-type '<user> '()))): 'user-name' expects a <user>, \
but got another <user>"
   "hint: <user> was defined twice, as by a reload, and this record is of the other definition")
 `("an accessor that is mapped" ,(string-append record "(map user-name '(#f))")
   "'(#f): 'user-name' expects a <user>, but this list has #f")
 '("bytes that are not UTF-8" "((@ (rnrs bytevectors) utf8->string) #vu8(195 169 233 32 97))"
   "hint: the byte at offset 2 is not valid UTF-8" "hint: the text there is \"é<e9> a\"")

 ;; Calls.
 '("missing arguments" "(define (f a b c) a)\n(f 1)"
   "(f 1): got 1 argument, so none for 'b' or 'c'"
   "hint: 'f' takes 3 arguments, as in (f a b c)")
 '("of a primitive, under the name that was written"
   "(use-modules (srfi srfi-1))\n(drop '(1))"
   "(drop '(1)): got 1 argument, so none for 'k'" "hint: 'drop' takes 2 arguments")
 '("an earlier one, by the name of what was given"
   "(define (f init items) init)\n(define (g items) (f items))\n(g 1)"
   "(f items): got 1 argument, which is 1 too few" "values: items = 1"
   "hint: 'f' takes 2 arguments, as in (f init items)")
 '("or by its type" "(assoc-ref 'tea)"
   "(assoc-ref 'tea): got 1 argument, which is 1 too few" "hint: 'assoc-ref' takes 2 arguments")
 '("or by the type that it must have" "(hash-ref (if (getpid) \"a\" (number->string 1)))"
   "(hash-ref (if (getpid) \"a\" (number->string 1))): got 1 argument, which is 1 too few"
   "hint: 'hash-ref' takes 2 to 3 arguments")
 '("too many" "(define (f a) a)\n(f 1 2)"
   "(f 1 2): got 2 arguments, which is 1 too many" "hint: 'f' takes 1 argument, as in (f a)")
 '("an unknown keyword" "(define* (f #:key size) size)\n(f\n\n\n#:sise 1)"
   "#:sise: is not a keyword of 'f'" "hint: did you mean #:size?")
 '("a callback" "(define (show entry) entry)\n(map show '(1) '(2))"
   "(map show '(1) '(2)): 'map' calls 'show' with 2 arguments"
   "hint: 'show' takes 1 argument, as in (show entry)")
 '("double parentheses" "(define (f)\n((display \"\") (display \"\")))\n(f)"
   "(display \"\"): expected a procedure, but got no value"
   "hint: the outer parentheses call the result of (display ...); to run forms in turn, \
use (begin ...)")
 '("a shadowed procedure" "(define (f list)\n(list 1))\n(f 2)"
   "list: expected a procedure, but got a number" "values: list = 2"
   "hint: here 'list' is the parameter on line 1, not Guile's procedure")
 '("what `apply' is to call" "(define l (list 1 2))\n(apply (car l) l)"
   "(car l): expected a procedure, but got a number" "values: l = (1 2)")
 '("and its last argument" "(apply + 1 (getpid))" "(getpid): expected a list")
 '("an operator in the middle" "(define (f a) (a + 1))\n(apply f '(2))"
   "a: expected a procedure, but got a number" "values: a = 2"
   "hint: the operator comes first, as in (+ a b)")

 ;; Origins.
 '("a missing else" "(define (f n)\n(if (> n 1) n))\n(+ 1 (f 0))"
   "(f 0): expected a number" "origin: 2:0"
   "(if (> n 1) n): gave no value: the 'if' in 'f' has no 'else'")
 '("where nothing else could have given no value"
   "(define (f n)\n(cond ((> n 1) 5)))\n(let ((x (f 0))) (+ 1 x))"
   "x: expected a number" "values: x = #<unspecified>" "origin: 2:0"
   "(cond ((> n 1) 5)): gave no value: the 'cond' in 'f' has no 'else'")
 '("a parameter that a callback uses"
   "(define (f x) (for-each (lambda (y) (+ x y)) '(1)))\n(f (getenv \"A B\"))"
   "x: expected a number" "values: x = #f, y = 1" "origin: 2:3" "(getenv \"A B\"): gave #f")
 '("the end of a search"
   "(define (f l) (let next ((l l)) (cond ((null? l)\n#f) ((odd? (car l)) 1) (else (next (cdr l))))))
(+ 1 (f '(2)))"
   "(f '(2)): expected a number" "origin: 2:0" "#f: is #f, written here")
 '("the user's own arguments, swapped"
   "(define (f name age) (+ age 1))\n(define (g name age)\n(f age name))\n(apply g '(\"a\" 3))"
   "age: expected a number" "values: age = \"a\"" "origin: 3:0" "name: passed to 'f' as 'age'"
   "hint: 'f' is defined as (f name age), but line 3 passes 'age' and 'name' the other way round")
 '("an element of a mapped list" "(map (lambda (x) (+ x 1))\n(list 1 'a))"
   "x: expected a number" "values: x = a" "origin: 2:0" "(list 1 'a): has a symbol as an element")
 '("the one turn of a loop that fits its other variables"
   "(define (f l) (let next ((l l) (odd? #f) (n 0))
(cond ((and (pair? (cdr l)) odd?) (next (cdr l) #f 'even))
(else (next (car l) #t 'odd)))))\n(apply f '((1 2)))"
   "l: expected a pair" "values: l = 1" "origin: 3:6" "(car l): passed to 'next' as 'l'")
 '("the caller of a named let that has a frame"
   "(let walk ((x (list 1)))\n(if (pair? x) (list (walk (cdr x))\n(walk (car x))) (+ x 1)))"
   "x: expected a number" "values: x = ()" "origin: 2:20" "(cdr x): passed to 'walk' as 'x'"
   "test: 2:4" "(pair? x): was false")
 '("a primitive that is called through a variable" "(define (f op) (op 'a))\n(f abs)"
   "'a: expected a number")
 '("the tail of a list that is not proper"
   "(let ((tail\n(cons 1 2)))\n(length (cons 0 tail)))"
   "(cons 0 tail): expected a list" "values: tail = (1 . 2)" "origin: 2:0" "(cons 1 2): gave a pair")
 '("the vector, when the index is a constant" "(let ((v\n(vector 1)))\n(vector-ref v 3))"
   "3: only 0 is valid" "values: v = #(1)" "origin: 2:0" "(vector 1): gave a vector")
 '("what an error shows, but not its template"
   "(define (f text n) (throw 'odd text (list n)))\n(f \"~a\"\n(+ 1 2))"
   "values: text = \"~a\", n = 3" "origin: 2:0" "(+ 1 2): passed to 'f' as 'n'")
 '("a loop whose variable hides the parameter that it began with"
   "(define (f n x) (let next ((n n) (x (car x)))\n(if (zero? n) (+ x 1)\n(next 0 (cdr x)))))
(apply f '(1 ((a . b))))"
   "x: expected a number" "values: x = b" "origin: 3:0" "(cdr x): passed to 'next' as 'x'")
 '("past a set!, each value is only possible"
   "(let ((x (getenv \"NO SUCH\")))\n(set! x (not 1))\n(+ x 1))"
   "x: expected a number" "values: x = #f"
   "origin: 1:9" "(getenv \"NO SUCH\"): may be the source: the first value of 'x'"
   "origin: 2:8" "(not 1): may be the source: assigned to 'x'")
 '("and so for a top-level variable"
   "(define x (not 1))\n(define (reset) (set! x (not 2)))\n(reset)\n(+ x 1)"
   "x: expected a number" "values: x = #f"
   "origin: 1:10" "(not 1): may be the source: the first value of 'x'"
   "origin: 2:24" "(not 2): may be the source: assigned to 'x'")
 '("and for the first argument of a loop that passes itself others"
   "(define (f x n) (if (zero? n) (+ x 1) (f (getenv \"A B\") 0)))\n(f (getenv \"PATH\") 1)"
   "x: expected a number" "values: x = #f"
   "origin: 1:41" "(getenv \"A B\"): may be the source: passed to 'f' as 'x'"
   "origin: 2:3" "(getenv \"PATH\"): may be the source: passed to 'f' as 'x'")
 '("and for that of another call of a closure's maker"
   "(define (make x run) (if run (run) (lambda () (+ x 1))))
(define made (make (not 1) #f))\n(make (getenv \"A B\") made)"
   "x: expected a number" "values: x = #f"
   "origin: 2:19" "(not 1): may be the source: passed to 'make' as 'x'"
   "origin: 3:6" "(getenv \"A B\"): may be the source: passed to 'make' as 'x'")
 '("of two branches that could have given it, neither is blamed"
   "(define (f c) (if c (getenv \"A B\") (getenv \"C D\")))\n(let ((x (f 1))) (+ x 1))"
   "x: expected a number" "values: x = #f" "origin: 2:9" "(f 1): gave #f"
   "origin: 1:20" "(getenv \"A B\"): may have given #f"
   "origin: 1:35" "(getenv \"C D\"): may have given #f")
 '("a variable that a macro binds is not the outer one"
   "(define-syntax-rule (with (v e) body) (let ((v e)) body))
(let ((x (not 1))) (with (x (not x)) (with (x (not x)) (+ x 1))))"
   "x: expected a number" "values: x = #f")

 '("a parameter of a procedure that is called through a variable"
   "(define (run proc) (proc\n(getenv \"A B\")))\n(run (lambda (x) (+ x 1)))"
   "x: expected a number" "values: x = #f" "origin: 2:0" "(getenv \"A B\"): gave #f")
 '("the list of which the value is a part"
   "(define (f p) (+ 1 (car p)))\n(define (g l) (f\n(cdr l)))\n(apply g '((1 (2))))"
   "(car p): expected a number" "values: p = ((2))" "origin: 2:14"
   "(cdr l): passed to 'f' as 'p'")
 '("the call that failed inside a macro"
   "(define-syntax-rule (last-of v)\n(vector-ref v 9))\n(last-of (vector))"
   "inside: 2:0" "(vector-ref v 9): 'last-of' expands into this")

 '("a procedure that is inlined has its own place and values"
   "(define-inlinable (g v)\n(vector-ref v 9))\n(apply (lambda (x) (g x)) '(#(1)))"
   "9: only 0 is valid" "values: v = #(1)" "origin: 3:19" "x: passed to 'g' as 'v'")

 ;; Values.
 '("a variable of an inner procedure is not the outer one"
   "(define (f x) (error \"no\" (lambda (x) x)))\n(f 1)")
 '("a value is as it was at the raise"
   "(define (f v) (dynamic-wind noop (lambda () (vector-ref v 1)) (lambda () (vector-fill! v 0))))
(apply f (list (vector 7)))"
   "1: only 0 is valid" "values: v = #(7)")
 '("values are bounded and escaped"
   "(define (f s l) (throw 'odd (cons s l)))\n(f (string->symbol \"\\x1b\") (iota 1000))"
   "values: s = #{\\x1b;}#, l = (0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 ...")
 '("the line of a file that is being read"
   "(call-with-output-file \"in\" (lambda (port) (display \"1\\n2\\nx\\n4\\n\" port)))
(define (f port) (throw 'odd))
(call-with-input-file \"in\" (lambda (port) (read port) (read port) (read port) (f port)))"
   "hint: the port has read to line 3 of in"))

(test-equal "the first line names the user's procedure, and not what it calls"
  '("hash-ref: " "user-name: ")
  (map (lambda (text)
         (let* ((line (car (split (output text))))
                (start (+ (string-contains line "error: ") 7)))
           (substring line start (string-contains line "Wrong"))))
       (list "(hash-ref 1 2)" (string-append record "(user-name #f)"))))

(test-assert "an inlined procedure's frame has the name that was written"
  (contains? (output "(define-inlinable (g v) (car v))\n(g (list))") " in (g ())"))

(test-assert "a wrong call of a primitive is not blamed on the caller's caller"
  (string-prefix? "a.scm:2:0: error: "
                  (find (lambda (line) (string-contains line "error: "))
                        (split (output (lines "(define (f g)" "(g))" "(f car)"))))))

(test-equal "an error that a helper raises shows the calls that led there"
  '("a.scm:2:31: caller" "a.scm:3:0: caller")
  (filter (lambda (line) (string-suffix? ": caller" line))
          (split (output (lines "(define (fail) (error \"no\"))"
                                "(define (check n) (if (odd? n) (fail) n))"
                                "(check 1)")))))

;;; Secrets.

(define secret "(string-reverse \"2retnuh\")")

(let ((text (output (lines "(define* (send text #:key api-key) (error \"no\" (length text)))"
                           "(define (relay word headers) (send word #:api-key headers))"
                           "(define (log-in user db-password settings)"
                           "  (+ 1 (relay (list user db-password) 'x) settings))"
                           (string-append "(log-in \"ada\" " secret " `((password . ,(string-upcase "
                                          secret "))))")))))
  (test-equal "a secret is masked under any name, and inside other values" '(#f #f #t)
    (list (contains? text "hunter2") (contains? text "HUNTER2")
          (contains? text "(log-in \"ada\" <hidden> ((password . <hidden>)))"))))

(define failing
  (lines "(use-modules (conditions))"
         "(define (f word index) (+ 1 (string-length word) (vector-ref (vector word) index)) word)"
         "(set! f f)"
         (string-append "(define (main) (let ((word " secret ")) (f word 1) word))")))

(test-equal "no value reaches a default report, hints, a datum or a log" '((1 #f) (0 #f) (1 #t))
  (map (lambda (command last)
         (let ((result (in-directory-with `(("a.scm" ,(string-append failing last))) command)))
           (list (car result) (contains? (cadr result) "hunter2"))))
       '("\"$GUILE\" --auto-compile a.scm" "\"$GUILD\" explain a.scm"
         "\"$GUILE\" --auto-compile a.scm")
       '("(call-with-error-reporting main)"
         "(guard (e (#t (write (list (condition->datum e) (condition->log-fields e)
                                     (condition-hints e))) (display-condition e)))
            (with-backtrace (main)))"
         "(call-with-error-reporting main #:arguments? #t)")))

(test-equal "an explanation that gives no value away is a hint in any report"
  "(\"'+' expects a number as argument 2\" \"'assq-ref' at a.scm:3 gave #f\")"
  (cadr (run-compiled (lines "(use-modules (conditions))"
                             "(define (f prices)"
                             "  (let ((price (assq-ref prices 'tea)))"
                             "    (+ (getpid) price)))"
                             "(set! f f)"
                             "(write (guard (e (#t (condition-hints e))) (with-backtrace (f '()))))"))))

(test-end "explanations")
