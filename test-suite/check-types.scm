;;; What guild check finds of types, of this library's use, and of likely mistakes.

(use-modules (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support checking)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "check-types")
(skip-before-3.0.8)

(define shop
  '("shop.scm" "(define-module (shop) #:use-module (srfi srfi-9) #:use-module (conditions)
  #:export (title total hook set-hook! make-desk desk-legs sizes closed? sold-out?))
(define-record-type <desk> (make-desk legs) desk? (legs desk-legs))
(define (number n) (number->string n))
(define (title n) (string-append \"no. \" (number n)))
(define (total items) (if (null? items) 0 (+ (car items) (total (cdr items)))))
(define (hook n) (+ n 1))
(define (set-hook! new) (set! hook new))
(define sizes '((small . 1) (large . \"many\")))
(define-condition-type &closed &error closed?)
(define-condition-type &sold-out &closed sold-out?)"))

(define header
  "(use-modules (conditions) (ice-9 match) (ice-9 rdelim) (ice-9 receive) (shop) (srfi srfi-1) \
(srfi srfi-9)) (define-record-type <lamp> (make-lamp watts) lamp? (watts lamp-watts)) \
(define-condition-type &http &error http? (status http-status)) \
(define-condition-type &gone &http gone?)")

(define* (check-rows rows #:optional (options ""))
  "Test ROWS.  Each is a line of one file, and then the parts of its report, if it has one."
  (define output
    (string-split (second (check (list shop (list "a.scm" (apply lines header (map car rows))))
                                 (string-append options " -L . a.scm")))
                  #\newline))
  (define (first-line? line)
    (and (not (string-prefix? " " line)) (not (string-contains line ": note: "))))
  (define (report number)
    (match (find-tail (lambda (line)
                        (and (first-line? line)
                             (string-prefix? (simple-format #f "a.scm:~a:" number) line)))
                      output)
      (#f "")
      ((first . rest) (string-join (cons first (take-while (negate first-line?) rest)) "\n"))))
  (for-each (lambda (row number)
              (let ((text (report number)))
                (test-equal (car row) (cdr row)
                  (cond ((null? (cdr row)) (if (string-null? text) '() text))
                        ((apply contains? text (cdr row)) (cdr row))
                        (else text)))))
            rows (iota (length rows) 2))
  (test-equal "there is no other report" (count (compose pair? cdr) rows)
    (count first-line? (delete "" output))))

(check-rows
 '(("(define (a) (car 5))" "error: car: needs a pair as argument 1, but gets an exact integer")
   ("(define (b n) (let ((m (+ n 1))) (string-append \"n=\" m)))"
    "needs a string as argument 2, but gets a number" ":23: note: this gives a number")
   ("(define (c x) (if (null? x) (car x) 0))" "this test leaves only the empty list")
   ("(define (d x) (string-length x) (car x))" "this use leaves only a string")
   ("(define (e rows) (map rows car))" "map: needs a list")
   ("(define (f) (lamp-watts \"desk\"))" "lamp-watts: needs a <lamp>")
   ("(define (g) (lamp-watts (make-desk 4)))" "needs a <lamp> as argument 1, but gets a <desk>")
   ("(define (h lamp) (+ (lamp-watts lamp) (car lamp)))" "but gets a <lamp>")
   ("(define (i) (title \"1\"))" "title: needs a number" "shop.scm:5:40: note: this needs a number")
   ("(define (j n) (* 2 (title n)))" "*: needs a number as argument 2, but gets a string")
   ("(define (k) (total #(1)))" "total: needs a list")
   ("(define (l n) (let next ((n n)) (if (zero? n) 'done (next (- n 1)))))")
   ("(define (m) (string-length (l 3)))" "gets a symbol")
   ("(define (n x) ((l x)))" "Wrong type to apply: a symbol" "outer parentheses")
   ("(define (o n) (receive (q) (floor/ n 2) q))" "2 values for 1 variable")
   ("(define (p) (receive (a b . c) (title 1) a))" "1 value for at least 2 variables")
   ("(define (r x) (unless (string? x) (errorf \"no\")) (car x))" "gets a string")
   ("(define (q x) (match x ((? string? s) (car s)) (_ 0)))" "gets a string")))

;; Some value lets each of these work.
(check-rows
 '(("(define (a x) (if (pair? x) (car x) (string-length x)))")
   ("(define (b) (a \"s\") (a '(1)))")
   ("(define (c x) (let ((y (if x 1 \"a\"))) (if x (+ y 1) (string-length y))))")
   ("(define (d x) (let ((y 5)) (set! y x) (car y)))")
   ("(define (e ok?) (let ((y 5)) (when (ok? y) (car y))))")
   ("(define (f) (let ((y 5)) (and (pair? y) (car y))))")
   ("(define (g x return) (unless (pair? x) (return #f)) (car x))")
   ("(define (h k) (g 5 k))")
   ("(define (i x) (unless (string? x) (exit 1)) (string-length x))")
   ("(define (j) (i 5))")
   ("(define (k x) (lambda () (car x)))")
   ("(define (l) (k 5) (hook \"a\"))")
   ("(define handler #f)")
   ("(define (m) (handler 1) (car handler))")
   ("(define prompt \"> \")")
   ("(define (n) (if (thunk? prompt) (prompt) prompt))")
   ("(define (o x) (receive (a b) (if x (values 1 2) (values 1)) a))")
   ("(define (u xs) (receive (a b) (any (lambda (x) (values x x)) xs) a))")
   ("(define (p car) (car 5))")
   ("(define (q) (false-if-exception (car 5)))")
   ("(define (r) (string-length (getenv \"HOME\")))")
   ("(define* (s #:optional x) (and x (car x)))")
   ("(define (t) (s #f) (s))")))

;; What pairs and records hold, and what a call passes on.
(check-rows
 '(("(define (a x) (let ((p (cons x \"s\"))) (+ 1 (cdr p))))" "+: needs a number" "gets a string")
   ("(define (b s) (string-length (cdr (string-split s #\\,))))" "gets a list")
   ("(define (c s) (+ 1 (car (string-split s #\\,))))" "gets a string")
   ("(define (d x) (cadr (list x)))" "cadr: needs a pair where its argument has the empty list")
   ("(define (e l) (+ 1 (cdr l)) (string-length (cdr l)))" "this use leaves only a number")
   ("(define (f) (car (lamp-watts (make-lamp 40))))" "gets an exact integer")
   ("(define (g) (+ 1 (assq-ref sizes 'large)))" "gets a string")
   ("(define (double lamp) (* 2 (lamp-watts lamp)))")
   ("(define (h) (double (make-lamp \"40\")))"
    "double: this call leads to '*', which needs a number as argument 2, but gets a string"
    ":31: note: this gives a string" "a.scm:9:22: note: it fails here")
   ("(define (after-h) (call-h 1))")
   ("(define (call-h x) (when x (h)))")
   ("(define* (pad s #:key width) (string-pad s width))")
   ("(define (i s) (pad s))" "leads to 'string-pad'" "a.scm:13:0: note: this gives #f")
   ("(define (twice f) (f (f 1)))")
   ("(define (j) (twice (lambda (a b) a)))" "gives 1 argument to a procedure that takes another")
   ("(define (k) (map string-length '(\"a\" 2)))" "leads to 'string-length'")
   ("(define (l s) (for-each (lambda (word) (+ word 1)) (string-split s #\\,)))" "gets a string")
   ("(define (m x) (match (list x x x) ((a) 1) ((a b) 2)))"
    "match: has no clause for a list of 3 elements")
   ("(define (pair-sum p) (match p ((a b) (+ a b))))")
   ("(define (n x) (pair-sum (list x)))" "leads to a 'match' that has no clause for a list of 1")
   ("(define (o s) (let next ((i 0)) (unless (eq? s i) (string-ref i s) (next 1))))"
    "string-ref: needs a string")
   ("(define (p s) (let next ((l (string->list s))) (when (pair? l) (+ 1 (car l)) (next (cdr l)))))"
    "gets a character")
   ("(define <p> (make-record-type 'p '(x))) (define p-x (record-accessor <p> 'x))")
   ("(define (q) (p-x 5))" "p-x: needs a record")
   ("(define (s l) (or (null? l) (and (odd? (car l)) (s (car l)))))"
    "s: needs a list as argument 1, but gets a number")
   ("(define (t l) (if (null? l) 0 (+ (string-length (car l)) (t (car l)))))" "gets a string")
   ("(define (r) (fault 5))")
   ("(define (fault x) (when (number? x) (car 1)))" "car: needs a pair")))

;; A change, or a way that is not known, lets each of these work.
(check-rows
 '(("(define-record-type <box> (make-box v) box? (v box-v set-box-v!))")
   ("(define (a) (let ((b (make-box #f))) (set-box-v! b 1) (+ 1 (box-v b))))")
   ("(define (b fill) (let ((b (make-box #f))) (fill b) (+ 1 (box-v b))))")
   ("(define (c) (let ((b (make-box #f))) (cons b (lambda () (+ 1 (box-v b))))))")
   ("(define (fill! b) (set-box-v! b 1))")
   ("(define (d) (let* ((b (make-box #f)) (l (list b))) (for-each fill! l) (+ 1 (box-v (car l)))))")
   ("(define (e x) (let ((b (make-box #f))) (when x (fill! b)) (when x (+ 1 (box-v b)))))")
   ("(define (m) (let* ((b (make-box #f)) (l (list b b))) \
(for-each (lambda (x) (when (eq? (box-v b) 1) (+ 1 (box-v x))) (fill! b)) l)))")
   ("(define shared (make-box #f))")
   ("(define (f) (+ 1 (box-v shared)))")
   ("(define (g) (let ((p (list 'a))) (set-cdr! p 5) (+ 1 (cdr p))))")
   ("(define (size kind x) (if (eq? kind 'text) (string-length x) (vector-length x)))")
   ("(define (h kind) (size kind \"a\") (size 'text \"a\"))")
   ("(define (i l) (let next ((l l) (last #f)) (if (null? l) (car last) (next (cdr l) l))))")
   ("(define (j k) (let ((f (lambda (x) (car x)))) (k f) (when (k) (f (k)))))")
   ("(define (k x) (match (if x '(1) '(1 2)) ((a b) b)))")
   ("(define (serve port x) (let next () (read-char port) (if (eq? port 1) (car x) (next))))")
   ("(define (l port) (catch 'match-error (lambda () (match 1 (2 3))) list))")))

(test-equal "an R6RS record" '("a.scm:3:0" "a.scm:4:12")
  (places (check '(("a.scm" "(use-modules (rnrs records syntactic))
(define-record-type point (fields x)) (define-record-type dot (parent point))
(point-x \"p\")
(define (f) (car (make-point 1)))
(point-x (make-dot 1))")))))

(test-equal "a generic that is extended, here or in an import, means silence" '(0 "")
  (check '(("text.scm" "(define-module (text) #:use-module (oop goops))
(define-method (+ (a <string>) (b <string>)) (string-append a b))
(define (twice) (+ \"a\" \"a\"))")
           ("a.scm" "(use-modules (text))\n(string-length (+ \"a\" \"b\"))"))))

(check-rows
 '(("(define (a) (string-append (getenv \"A\") \"/\"))"
    "warning: string-append: needs a string as argument 1, but may get #f")
   ("(define (b port) (let ((line (read-line port))) (string-trim line)))"
    "may get the end of the file" "this gives the end of the file if it finds nothing")
   ("(define (find-dot s) (string-index s #\\.))")
   ("(define (c s) (substring s 0 (find-dot s)))" "may get #f")
   ("(define (d) (string-append (or (getenv \"A\") \"\") \"/\"))")
   ("(define (e s) (let ((i (find-dot s))) (unless i (error \"no dot\")) (substring s i)))")
   ("(define (f port) (let ((l (read-line port))) (if (eof-object? l) 0 (string-length l))))")
   ("(define (h s end) (substring s 0 (or (find-dot s) end)))")
   ("(define (i s k) (let ((n (find-dot s))) (unless n (k 0)) (substring s n)))")
   ("(define (k s) (match (find-dot s) (#f s) (i (substring s i))))")
   ("(define (l xs) (cdr (assq 'a xs)))")
   ("(define (m xs) (let ((entry (assq 'a xs))) (cdr entry)))" "may get #f")
   ("(define (j port) (car (read-line port 'split)))")
   ("(define (g xs) (and (assq 'a xs) (cdr (assq 'a xs))))"))
 "--maybe-false")

(check-rows
 '(("(define (a) (condition (&http (staus 1))))" "error:" "has no field 'staus'" "'status'")
   ("(define (b) (make-condition &gone))" "error:" "needs a value for field 'status'")
   ("(define (c t v) (make-condition t 'a v) (make-condition &http t v) \
(condition (&http (status v)) (&gone)) (make-condition '(timeout) 'a v))")
   ("(define (d v) (version-satisfies? v \">= one\"))" "error:" "one")
   ("(define (e v) (version-satisfies? v \">=2 <1\"))" "warning: no version satisfies")
   ("(define (f v c) (require-version 'a v \">=2\") (version-satisfies? v c))")
   ("(define (g) (errorf #:who 'g \"~a of ~a\" 1))" "warning:" "uses 2 arguments")
   ("(define (h) (user-error \"~5f\" 1))" "warning:" "and not ~5")
   ("(define (i) (errorf #:hnt \"h\" \"m\"))" "error:" "#:hnt is not one of the options")
   ("(define (j h t) (errorf #:hint h \"~a~%\" 1) (errorf t 1))")
   ("(define (k f) (guard (e ((error? e) 1) ((not-found-error? e) 2)) (f)))"
    "warning: this clause can never be taken" "note: this one takes all")
   ("(define (l f) (guard (e ((http? e) 1) ((gone? e) 2)) (f)))" "can never be taken")
   ("(define (m f) (guard (e ((error? e) 1) ((user-error? e) 2)) (f)))" "can never be taken")
   ("(define (q f) (guard (e ((closed? e) 1) ((sold-out? e) 2)) (f)))" "can never be taken")
   ("(define (r f) (guard (e ((sold-out? e) 1) ((closed? e) 2)) (f)))")
   ("(define (n f) (guard (e ((gone? e) 1) ((not-found-error? e) 2) ((http? e) 3) ((error? e) 4) \
((warning? e) 5) ((string? e) 6)) (f)))")
   ("(define (o) (with-exception-handler (lambda (e) (display-condition e)) \
(lambda () (error \"no\"))))" "warning: this handler returns")
   ("(define (p k) (with-exception-handler (lambda (e) (k e)) (lambda () (error \"no\"))) \
(with-exception-handler (lambda (e) 1) (lambda () (error \"no\")) #:unwind? #t) \
(with-exception-handler (lambda (e) 1) (lambda () (raise-continuable 1))))")))

(check-rows
 '(("(define (a x) (eq? x \"yes\"))" "warning: 'eq?' does not compare")
   ("(define (b x) (case x ((\"tea\") 1) (else 0)))" "warning: 'case' compares")
   ("(define (c x) (assq \"a\" x))" "hint: use 'assoc'")
   ("(define (d x) (match x (any 1) (_ 2)))" "can never be taken")
   ("(define (e x) (match x (a (=> next) (next)) ((b) 1) (_ '(match x (a 1) (b 2)))))")
   ("(define (f) (set-car! '(0) 1))" "changes a literal constant")
   ("(define (g) (define a (list b)) (define b (list 1)) a)" "'b' is used before")
   ("(define (h) (define (a) b) (define b (list 1)) (a))")
   ("(define (i x) (format #f \"~d\" x))" "warning: ~d needs (ice-9 format)")))

(test-equal "one import is asked for once, and not of what seems a part of another file" '(1 0)
  (map (lambda (text)
         (count (lambda (line) (string-contains line "needs (ice-9 format)"))
                (string-split (second (check `(("a.scm" ,text)))) #\newline)))
       '("(format #f \"~d\" 1)\n(format #f \"~d\" 2)" "(format #f \"~d\" elsewhere)")))

(test-equal "what an import that is missing may explain is not reported" 1
  (let ((result (check '(("a.scm" "(use-modules (none))
(define (f) (define name (their-lambda ((name) name))) name)
(define (g) (their-case (if 1)))")))))
    (count (lambda (line) (string-prefix? "a.scm" line)) (string-split (second result) #\newline))))

(test-equal "a part is found from the root of its module" '(0 "")
  (check '(("a/m.scm" "(define-module (a m)) (define v 1) (include-from-path \"a/part.scm\")")
           ("a/part.scm" "(define (f) v)"))))

(test-equal "an import of (ice-9 format) allows its directives" '(0 "")
  (check '(("a.scm" "(use-modules (ice-9 format))\n(format #f \"~d\" 1)"))))

(test-equal "a module that fails only for what another left half loaded is not blamed" 1
  (length (first-lines (check '(("m.scm" "(define-module (m) #:use-module (none) #:export (v))
(define v 1)")
                                ("n.scm" "(define-module (n) #:use-module (m)) v")
                                ("a.scm" "(use-modules (m) (n))"))
                              "-L . a.scm"))))

(test-assert "a keyword on a later line, and one that is taken for an argument"
  (contains? (second (check '(("a.scm" "(define* (f a b #:key c) a)
(f 1 2\n#:d 3)\n(f 1\n#:c 2)"))))
             "a.scm:3:0: note: this is that argument" "a.scm:5:0: note: #:c is taken for 'b'"))

(test-end "check-types")
