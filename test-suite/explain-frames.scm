;;; The frames and variables of code that `guild explain' has compiled.

(use-modules (conditions internal compiler compile)
             (conditions internal explain limits)
             (conditions internal guile load-hook)
             (conditions internal guile variables)
             (ice-9 control)
             (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (system base compile)
             (test-suite support helpers))

(test-begin "explain-frames")

(define (compiled text explained?)
  (let ((port (open-input-string text))
        (module (fresh-module '(ice-9 match) '(srfi srfi-9))))
    (set-port-filename! port "case")
    (module-define! module 'release release-dead-variables)
    (let ((thunk (bytecode->thunk
                  (if explained?
                      (tree->bytecode (read-and-compile port #:env module #:to 'tree-il) module
                                      #:whole-file? #t)
                      (read-and-compile port #:env module #:warning-level 0)))))
      (lambda () (save-module-excursion (lambda () (set-current-module module) (thunk)))))))

(define* (frames-of text describe #:key (explained? #t))
  "Return what DESCRIBE says of each named frame in TEXT, when that fails."
  (let ((thunk (compiled text explained?)))
    (let/ec return
      (with-exception-handler
          (lambda (_)
            (return (filter-map (lambda (frame)
                                  (and (frame-procedure-name frame)
                                       (equal? (and=> (frame-source frame) cadr) "case")
                                       (describe frame)))
                                (unfold not identity frame-previous
                                        (stack-ref (make-stack #t) 0)))))
        thunk))))

(define (places text)
  "Return the name of each frame, and the text from its place to the next space."
  (frames-of text
             (lambda (frame)
               (match (frame-source frame)
                 ((_ _ line . column)
                  (let ((text (string-append (list-ref (string-split text #\newline) line) " ")))
                    (list (frame-procedure-name frame)
                          (substring text column (string-index text #\space column)))))))))

(define (variables text . options)
  (car (apply frames-of text frame-variables options)))

(define (arguments text . options)
  (apply frames-of text
         (lambda (frame)
           (map (lambda (obj) (if (gone? obj) '? obj)) (frame-argument-values frame)))
         options))

;;; Places.

(test-equal "tail callers stay, whichever is defined first"
  '((price "(*") (order "(price") (main "(order"))
  (places "(define (main) (order 'a)) (define (order x) (price x))
(define (price x) (* 2 x)) (main)"))

(test-equal "so do those of the last turn of a long loop" '((last "(car") (b "(last") (a "(b"))
  (take (places "(define (a n) (b n)) (define (b n) (if (zero? n) (last n) (a (- n 1))))
(define (last n) (car n)) (a 50000)")
        3))

(test-equal "and those of a hot call of a library" '((fail "(error") (b "(fail") (a "(b"))
  (take (places "(define (fail n f) (if (zero? n) (error 'x) (f n))) (define (b n) (fail n iota))
(define (a n) (b n)) (do ((i 500 (- i 1))) (#f) (a i))")
        3))

(test-equal "and those under a prompt" '((b "(fold") (a "(b"))
  (take (places "(define (b x) (fold x)) (define (a) (b 1)) (define (again k) (k))
(define fold (@ (srfi srfi-1) fold)) (call-with-prompt 'tag a again)")
        2))

(test-equal "and those of each level of a recursion"
  '((leaf "(-") (walk "(leaf") (pair "(walk") (walk "(pair") (pair "(walk") (walk "(pair"))
  (places "(define (walk t) (if (pair? t) (pair t) (leaf t))) (define (leaf t) (- t))
(define (pair t) (list (walk (car t)))) (walk '((x)))"))

(for-each
 (match-lambda
   ((body place)
    (test-equal (string-append "one frame, at the failing form: " body) `((f ,place))
      (places (string-append "(define-record-type <r> (r a) r? (a r-a))
(define p (make-parameter 1)) (define (f x) " body ") (f 'x)")))))
 '(("(if (< (* x 2) 1) 1 2)" "(*") ("(if (not (>= 1 x)) 1 2)" "(>=")
   ("(let ((y (+ x 1))) y)" "(+")
   ("(if (pair? (cdr x)) 1 2)" "(cdr") ("(string-append x)" "(string-append") ("(r-a x)" "(r-a")
   ("(match x ((a) 1) (#(b) 2) (c (car c)))" "(car")
   ("(list (match x ((a) 1) (c (car c))))" "(car")
   ("(do ((i 0 (+ i 1))) (#f) (when (> i 3) (car i)))" "(car") ("(while #t (car x))" "(car")
   ("(parameterize ((p 2)) (car x))" "(car")
   ("(call-with-values (lambda () (car x)) (lambda (a) a))" "(car")))

;;; Variables.  Before 3.0.8, a use of one has no place that shows who wrote it.

(provided-that since-3.0.8? "the reader gives every datum a place"
  (for-each
   (match-lambda
     ((name body expected)
      (test-equal name expected
        (variables (string-append "(define-syntax-rule (hiding e) (let ((x 0)) (+ x e)))
(define (f x) " body ") (f 1)")))))
   '(("an inner variable shadows" "(let ((y 2)) (let ((x (+ x y))) (car x)))" ((x . 3) (y . 2)))
     ("but only in its scope" "(let ((x (+ x 4))) (list x)) (car x)" ((x . 1)))
     ("which is not its sibling's value" "(let ((x 5) (y (car x))) (+ x y))" ((x . 1)))
     ("nor the call that it is an operand of" "(length (let ((x (+ x 1))) x))" ((x . 1)))
     ("nor the other branch" "(if (= x 0) (let ((x 5)) x) (car x))" ((x . 1)))
     ("a macro's variable is not shown" "(hiding (car x))" ((x . 1)))
     ("an assigned one is out of its box" "(set! x (+ x 1)) (car x)" ((x . 2)))
     ("a loop's are those of this turn, floats too"
      "(let loop ((i x) (s 0.5)) (if (< i 3) (loop (+ i 1) (* s 2.0)) (car s)))"
      ((i . 3) (s . 2.0) (x . 1)))
     ("a closure has those that it uses"
      "(let ((a 2) (b 3) (c 4)) (set! b (+ c 1)) (define (g y) (car (+ b x y a))) (g 6))"
      ((y . 6) (a . 2) (b . 5) (x . 1)))))
  (test-equal "only dead variables are released" '((i . 1) (kept . 2))
    (variables "(define (f dead kept)
  (list dead) (do ((i 0 (+ i 1))) ((= i 2)) (list kept) (release) (when (= i 1) (car 0))))
(f 1 2)")))

(test-equal "arguments of every kind, but none that was assigned" '((? 2) (1 5 #:k 3) (1 2 3))
  (arguments "(define (f a b) (set! a 0) (car a))
(define* (g a #:optional (b 5) #:key k) (f a 2))
(define (h . all) (g 1 #:k 3)) (h 1 2 3)"))

(test-equal "a call with too many arguments has them all" '((1 2) ())
  (arguments "(define (f a) a) (define (g) (f 1 2)) (g)"))

(test-equal "a call of what is no procedure does not pass for its caller" '((7 8) (1))
  (arguments "(define (f a) (a 7 8)) (f 1)"))

(test-equal "optimized code gives what is certain" '((b . 2))
  (variables "(define (f a b c) (set! c (lambda () c))
  (let ((a (iota a))) (list (length b) a b c)))
(set! f f) (f 1 2 3)" #:explained? #f))

(test-end "explain-frames")
