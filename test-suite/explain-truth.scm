;;; Reports that could easily say what is untrue.

(use-modules (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "explain-truth")
(skip-before-3.0.8)

(define (test-report name report present absent)
  (test-equal name 'as-expected
    (if (and (apply contains? report present)
             (not (any (lambda (fragment) (contains? report fragment)) absent)))
        'as-expected
        report)))

(define (test-scripts . cases)
  "Each of CASES has a name, a script, what its report must have, and what it must not."
  (for-each (match-lambda*
              (((name _ present absent) report) (test-report name report present absent)))
            cases (explain-each (map second cases))))

(define (run command . files)
  (cadr (in-directory-with files (string-append "x() { \"$GUILD\" explain -L . \"$@\"; }; " command))))

(define noted "(define-macro (noted name value) `(begin (define ,name ,value) (list ',name)))")

(test-scripts
 `("code that passed through define-macro has its place and values"
   ,(lines noted "(noted initial (lambda (word)" "  (let ((letters (string->list word)))"
           "    (car letters))))" "(initial \"\")")
   (":4:4: error: car" "letters = ()" ":3:17: origin") ())
 `("of two such forms that are alike, the wrong one is not blamed"
   ,(lines noted "(display 1)" "(noted f (lambda (x)" "  (if (pair? x) (car x)" "    (car x))))"
           "(f 1)")
   ("error: car") (":1:0: error" ":2:0: error" ":4:16: error"))
 `("the macro's own code has the place of its use"
   ,(lines "(define-macro (head x) `(begin (car ,x)))" "(define (f y)" "  (display 1)"
           "  (head y))" "(f 1)")
   (":4:2: error: car") ())
 `("a variable that a macro assigns has no origin"
   ,(lines "(define-syntax-rule (clear! v) (set! v #f))"
           "(define (f table) (let ((price (assq-ref table 'tea))) (clear! price) (* 2 price)))"
           "(f '((tea . 3)))")
   ("price = #f") ("origin"))
 `("nor has it in a procedure that has returned"
   ,(lines "(define-syntax-rule (clear! v) (set! v #f))"
           "(define (get) (let ((price (assq-ref '((a . 1)) 'a))) (clear! price) price))"
           "(* 2 (get))")
   ("error: *") (":2:27"))
 `("or at top level"
   ,(lines "(define-syntax-rule (clear! v) (set! v #f))" "(define rate (assq-ref '((a . 1)) 'a))"
           "(clear! rate)" "(* 2 rate)")
   ("error: *") ("origin"))
 `("but a `set!' of another variable of its name does not hide it"
   ,(lines "(define (f table) (let ((price (assq-ref table 'jam)))"
           "  (let ((price 1)) (set! price 2)) (* 2 price)))" "(f '())")
   (":1:31: origin") ())
 `("a handler that returns"
   "(with-exception-handler (lambda (e) 1) (lambda () (error \"no shelf\" 4)))"
   ("a handler returned" "'guard'" "#:unwind? #t" "Caused by: no shelf 4") ())
 `("a macro that is evaluated as a value"
   ,(lines "(define-syntax opt (syntax-rules () ((_ a) a)))" "(eval 'opt (current-module))")
   (":2:0: error: " "'opt' is syntax") ())
 `("the first line names the procedure that was written" "(define (f x) (gcd x)) (f '(1 2))"
   ("error: gcd: ") ("error: abs"))
 `("also for an element" "(define (f x) (string-join x)) (f '(a))"
   ("error: string-join: ") ("error: string-append"))
 `("and the position is in that call" "(define (f x) (> x 1)) (f 'a)"
   ("error: >: Wrong type argument in position 1: a") ())
 `("a procedure whose name has `let' in it binds nothing"
   ,(lines "(define (f) (delete (twice 1 nothing) '()))"
           "(define-syntax-rule (twice a b) a)" "(f)")
   ("'twice' is a macro") ())
 `("nor does one define whose name starts with `define'"
   ,(lines "(define (defined-in? x) x)" "(display later)" "(defined-in? later)")
   ("Unbound variable: later") ("not defined until"))
 `("a library that musl's loader does not find"
   "(scm-error 'misc-error \"dlopen\" \"file ~S, message ~S\" '(\"libx.so\"
\"Error loading shared library libx.so: No such file or directory\") #f)"
   ("not-found" "libx.so was sought") ("was found"))
 `("Guix's templates and hints"
   "(use-modules (srfi srfi-35))
(define-condition-type &formatted-message &error fm? (format f) (arguments a))
(define-condition-type &fix-hint &condition fh? (hint h))
(raise-exception (make-compound-condition
 (make-condition &formatted-message 'format \"steps ~{~a~^, ~} in ~a\" 'arguments '((a b) 2))
 (make-condition &fix-hint 'hint \"Do include @code{x}.\")))"
   ("error: steps a, b in 2\n" "hint: Do include `x'.") ()))

(test-report "a misspelt name under define-macro is reported once"
             (run "x a.scm" `("a.scm" ,(lines noted "(noted f (lambda (x)" "  (lenght x)))" "(f 1)")))
             '("a.scm:3:3: error: Unbound variable: lenght") '("warning"))

(test-equal "an autoload that is never needed draws no warning" "fine"
  (run "x a.scm" '("a.scm" "(define-module (a) #:autoload (no such) (make-channel))
(define (optional) (make-channel)) (display \"fine\")")))

(test-equal "nor does a name that comes through a cycle of imports, even if a run is cut off" "111"
  (run "x m.scm; x --fresh-auto-compile m.scm cut; x m.scm"
       '("m.scm" "(use-modules (a)) (display (from-b)) (force-output)
(when (member \"cut\" (command-line)) (primitive-_exit 0))")
       '("a.scm" "(define-module (a) #:use-module (b) #:use-module (c))
(re-export one from-b)")
       '("b.scm" "(define-module (b) #:use-module (a) #:export (from-b)) (define (from-b) one)")
       '("c.scm" "(define-module (c) #:export (one)) (define one 1)")))

(test-report "a missing entry point is not sought in our own commands"
             (run "x -e main a.scm" '("a.scm" "(define (mian args) 1)")) '("'mian'") '("scripts"))

(test-equal "a report follows the output that came before it" "first\na.scm:4:"
  (string-take (run "x a.scm; grep -e first -e error log"
                    `("a.scm" ,(lines "(use-modules (srfi srfi-64)) (define log (open-file \"log\" \"w0\"))"
                                      "(redirect-port log (current-output-port))"
                                      "(redirect-port log (current-error-port)) (test-begin \"t\")"
                                      "(display \"first\\n\") (test-eq 1 (car '()))")))
               14))

;;; An installed library, which was compiled in a directory that is gone.

(define (with-library script)
  (run "mkdir -p build share/guile/site site-ccache; cp lib.scm share/guile/site; mv lib.scm build
\"$GUILD\" compile -o site-ccache/lib.go \"$PWD/build/lib.scm\" >/dev/null; rm -r build
x -L share/guile/site -C site-ccache a.scm"
       '("lib.scm" "(define-module (lib) #:use-module (conditions) #:export (refuse main))
(define (refuse x) (list (error \"refused\" x))) (set! refuse refuse)
(define (main) (call-with-error-reporting (lambda () (list (refuse 1))) #:program \"p\"))")
       (list "a.scm" (lines "(use-modules (lib))" script))))

(test-report "the place is the program's own call" (with-library "(define (f) (refuse 1)) (f)")
             '("a.scm:2:12: error: refused" "share/guile/site/lib.scm:2:") '("build"))
(test-report "unless the program is itself installed" (with-library "(main)")
             '("share/guile/site/lib.scm:2:25: error: refused") '())

(test-end "explain-truth")
