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
  '("shop.scm" "(define-module (shop) #:use-module (srfi srfi-9)
  #:export (title total hook set-hook! make-desk desk-legs))
(define-record-type <desk> (make-desk legs) desk? (legs desk-legs))
(define (number n) (number->string n))
(define (title n) (string-append \"no. \" (number n)))
(define (total items) (if (null? items) 0 (+ (car items) (total (cdr items)))))
(define (hook n) (+ n 1))
(define (set-hook! new) (set! hook new))"))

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

(test-equal "an import of (ice-9 format) allows its directives" '(0 "")
  (check '(("a.scm" "(use-modules (ice-9 format))\n(format #f \"~d\" 1)"))))

(test-end "check-types")
