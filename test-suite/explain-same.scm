;;; A program does under `guild explain' what it does under `guile'.

(use-modules (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support programs)
             (test-suite support scripts))

(test-begin "explain-same")
(skip-before-3.0.8 "the head of a long stream is let go")

(define (text forms)
  (apply lines (map object->string forms)))

(define (outcomes files arguments)
  "Return what guile, explain, and explain with a warm cache print for ARGUMENTS."
  (match (in-directory-with
          files
          (string-join (map (lambda (command)
                              (string-append command " " arguments
                                             " 2>errors; echo \" status $?@\""))
                            '("\"$GUILE\" --auto-compile" "\"$GUILD\" explain"
                              "\"$GUILD\" explain"))
                       "; "))
    ((_ output) (map string-trim-both (drop-right (string-split output #\@) 1)))))

(define* (test-same name forms #:key (arguments "a.scm") (files '()) (status 0))
  (match (outcomes (cons (list "a.scm" (text forms)) files) arguments)
    ((guile . ours)
     (test-equal name (list #t guile guile)
       (cons (string-suffix? (simple-format #f " status ~a" status) guile) ours)))))

;; EXPLAIN_PROGRAMS asks for more of them.
(for-each (lambda (n) (test-same (simple-format #f "random program ~a" n) (random-program 12)))
          (iota (or (and=> (getenv "EXPLAIN_PROGRAMS") string->number) 1)))

(test-same "definitions, values and the order of operands"
  '((define (side area) (sqrt area))
    (define (complain) (error 'mine))
    (define (spread) (apply 1 2))
    (define (sqrt x) 'root)
    (define (error x) x)
    (define apply list)
    (define (none) (values))
    (define (several) (none) (values 1 2 3))
    (define (via) (several))
    (define (said x) (display x) x)
    (write (list (side 9) (complain) (spread) (call-with-values via list) (command-line)
                 (> (said 1) (said 2)) (module-name (current-module))
                 (procedure-name side) (procedure-minimum-arity side)
                 (call-with-prompt (default-prompt-tag) via (lambda _ #f))))
    (exit 7))
  #:arguments "a.scm -x 'b c'" #:status 7)

(test-same "a float is one object, wherever it is used"
  '((define table (make-hash-table))
    (let loop ((i 0) (x 0.5))
      (when (< i 2)
        (hashq-set! table x i)
        (write (list (eq? x x) (hashq-ref table x) (delq x (list x))))
        (loop (+ i 1) (+ x 1.0))))))

(test-same "every kind of loop runs in bounded space"
  '((use-modules (ice-9 control) (ice-9 threads) (oop goops) (system vm vm) (other))
    (define (bounded thunk)
      (write (call-with-stack-overflow-handler 20000 thunk (lambda () (primitive-exit 9)))))
    (define turns 50000)
    (define (wait n) (if (zero? n) 'named (send n)))
    (define (send n) (wait (- n 1)))
    (define next #f)
    (define (step n) (if (zero? n) 'assigned (next (- n 1))))
    (set! next step)
    (define-method (generic (n <integer>)) (if (zero? n) 'generic (generic (list n))))
    (define-method (generic (n <pair>)) (generic (- (car n) 1)))
    (define (imported n) (if (zero? n) 'imported (call-back imported (- n 1))))
    (define (applied n) (if (zero? n) 'applied (apply applied (list (- n 1)))))
    (define (captured n) (if (zero? n) 'captured (call/cc (lambda (k) (captured (- n 1))))))
    (define (handled n)
      (if (zero? n) 'handled (% (abort) (lambda (k) (handled (- n 1))))))
    (define (passing n k) (if (zero? n) (k 'passing) (passing (- n 1) (lambda (v) (k v)))))
    (define (yielding n) (abort-to-prompt 'yield) (if (zero? n) 'yielding (again (- n 1))))
    (define (again n) (yielding n))
    (define (drive thunk) (call-with-prompt 'yield thunk drive))
    ;; One site serves both the loop and a call inside it.
    (define (dispatch f n) (f n))
    (define (nested n) (dispatch 1+ n) (if (zero? n) 'nested (dispatch nested (- n 1))))
    (for-each (lambda (loop) (bounded (lambda () (loop turns))))
              (list wait step generic imported applied handled nested
                    (lambda (n) (passing n identity))
                    (lambda (n) (captured (/ n 5)))
                    (lambda (n) (drive (lambda () (yielding (/ n 5)))))))
    (join-thread (call-with-new-thread (lambda () (bounded (lambda () (wait turns)))))))
  #:arguments "-L . a.scm"
  #:files '(("other.scm" "(define-module (other) #:export (call-back))
(define (call-back f n) (f n))")))

(test-same "a module may use a procedure that it defines later"
  '((define-module (mine))
    (define early (later))
    (define (later) 1)
    (define (caller) (later))
    (module-set! (current-module) 'later (lambda () 2))
    (write (list early (caller)))))

(test-same "a script that cannot be compiled is run form by form"
  '((define (two) 2)
    (define-syntax m (lambda (_) (two)))
    (define constant '(1))
    (set-car! constant (m))
    (primitive-load "b.scm")
    (write (list constant (eval (call-with-input-file "b.scm" read) (current-module))
                 (load "c.scm"))))
  #:files '(("b.scm" "(begin (display 'b) (two))") ("c.scm" "(+ 1 2)")))

(test-same "Guile's switches"
  '((import (scheme base) (lib))
    (define (start args) (write (list args first-loaded from-lib (iota 2) (fold + 0 '(1))))))
  #:arguments "--r7rs --use-srfi=1 -L dir -x .extra -l b.scm -e start -s a.scm -e"
  #:files '(("b.scm" "(define first-loaded '|a b|)")
            ("dir/lib.extra" "(define-library (lib) (export from-lib) (import (scheme base))
(begin (define from-lib 1)))")))

(test-same "an expression, and an error that ends the program" '()
  #:arguments "-c '(write (cdr (command-line))) (car 1)' x" #:status 1)

;;; Variables that are kept for a report must not fill the heap.

(provided-that (not (getenv "CONDITIONS_STRESS")) "the process is not instrumented"
  (test-equal "the head of a long stream is let go" '(0 "#t#t#t")
    (explain (text '((define (blocks) (cons (make-vector 10000) blocks))
                     (define (advance! s n)
                       (if (zero? n)
                           (display (< (assq-ref (gc-stats) 'heap-size) 200e6))
                           (begin (set-cdr! s (blocks)) (advance! (cdr s) (- n 1)))))
                     (define (in-tail s) (advance! s 5000))
                     (define (in-sequence s) (advance! s 5000) #t)
                     (define (in-loop head)
                       (do ((s head (cdr s)) (n 5000 (- n 1))) ((zero? n) (advance! s 0))
                         (set-cdr! s (blocks))))
                     (in-tail (blocks))
                     (in-sequence (blocks))
                     (in-loop (blocks)))))))

;;; Headers, and what is refused.

(define (with-header header arguments)
  (in-directory-with
   `(("bin/a.scm" ,(lines header "!#" "(use-modules (lib)) (define (main args) (write args))"))
     ("bin/lib.scm" "(define-module (lib))"))
   (string-append "\"$GUILD\" explain " arguments " bin/a.scm 'x y'")))

(for-each (lambda (header)
            (test-equal (string-append "the header " header) '(0 "(\"bin/a.scm\" \"x y\")")
              (with-header header "")))
          '("#!/usr/bin/env -S guile -L bin -e main -s"
            "#!/usr/bin/guile-3.0 \\\n-L b\\151n -e main -s"
            "#!/bin/sh\n# comment\nexec ${NO_GUILE:-guile} -L \"$(dirname \"$0\")\" \\
  -e 'main' -s \"$0\" \"$@\""))

(for-each
 (match-lambda
   ((header arguments fragment)
    (test-equal (string-append "refused: " fragment) '(2 #t)
      (match (with-header header arguments)
        ((status output) (list status (contains? output fragment)))))))
 '(("#!/usr/bin/env -S guile --listen -s" "" "\"--listen\" in the header of bin/a.scm")
   ("#!/bin/sh\ncd /; exec guile -s \"$0\"" "" "cd /; exec")
   ("#!/usr/bin/perl" "" "#!/usr/bin/perl")
   ("#!/bin/sh" "--language=elisp" "--language=elisp")
   ("#!/bin/sh" "--use-srfi=x" "\"x\" is not a number")))

(test-equal "a header can be ignored" 0
  (car (with-header "#!/usr/bin/perl" "--no-header -L bin")))

(test-end "explain-same")
