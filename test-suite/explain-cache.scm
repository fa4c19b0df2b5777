;;; The cache of `guild explain'.

(use-modules (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "explain-cache")

;; Each file says when it is compiled.
(define (noisy name . texts)
  (list (string-append name ".scm")
        (string-append (apply lines texts) "(eval-when (expand) (display \"" name " \"))")))

(define project
  (list (noisy "main" "(use-modules (lib) (plain))" "(display (list (word) (included)))")
        (noisy "lib" "(define-module (lib) #:use-module (deep) #:export (word included))"
               "(define-syntax-rule (word) (deep-word))" "(include-from-path \"part.scm\")")
        (noisy "deep" "(define-module (deep) #:export (deep-word))"
               "(define-syntax-rule (deep-word) 'old)")
        (noisy "plain" "(define-module (plain))")
        '("part.scm" "(define (included) 1)")
        '("other/plain.scm" "(define-module (plain) #:export (included))
(define-syntax-rule (included) 'other)")))

(define (session . commands)
  (cadr (in-directory-with
         project
         (string-join (cons "run() { \"$GUILD\" explain \"$@\" -L . main.scm 2>errors; echo; }"
                            commands)
                      "; "))))

(test-equal "only what has changed is compiled again, with all that it may affect"
  (lines "deep lib plain main (old 1)" "(old 1)"
         "deep lib main (new 1)" "lib main (new 2)" "main (new other)")
  (session "run" "run"
           "cp -p deep.scm stamp; sed -i s/old/new/ deep.scm; touch -r stamp deep.scm" "run"
           "echo '(define (included) 2)' >part.scm" "run"
           "run -L other"))

(test-equal "a damaged entry is replaced, and a cache that cannot be written is done without"
  (lines "deep lib plain main (old 1)" "(old 1)" "deep lib plain main (old 1)")
  (session "run >/dev/null" "find .cache -name '*.entry' -exec truncate -s -9 {} +" "run" "run"
           "XDG_CACHE_HOME=$PWD/main.scm/none run"))

(test-equal "two runs at once leave a whole cache" (lines "2" "(old 1)")
  (session "run >one & run >two" "wait" "cat one two | grep -c 'old 1'" "run"))

(test-equal "the user's compiled files are neither used nor touched"
  (lines "plain (old 1)" "build/plain.go")
  (session "\"$GUILD\" compile -o build/plain.go plain.scm >/dev/null 2>&1"
           "cp build/plain.go kept"
           "run -C build | sed 's/deep lib //; s/main //'" "cmp kept build/plain.go"
           "find * .cache -name '*.go' ! -name 'guild*'"))

;; A list of all that each module depends on would grow with the square of their number.
(test-equal "an entry names only direct imports, and still sees a change far behind them"
  (lines "0" "1" "2")
  (cadr (in-directory-with
         (cons* '("main.scm" "(use-modules (m6)) (display (word6)) (newline)")
                '("m0.scm" "(define-module (m0) #:export (word0)) (define-syntax-rule (word0) 0)")
                (map (lambda (n)
                       (list (simple-format #f "m~a.scm" n)
                             (simple-format #f "(define-module (m~a) #:use-module (m~a)
#:export (word~a)) (define-syntax-rule (word~a) (word~a))" n (- n 1) n n (- n 1))))
                     (iota 6 1)))
         "run() { \"$GUILD\" explain -L . main.scm; }; run; sed -i 's/ 0)/ 1)/' m0.scm; run
          find .cache -name '*.entry' -exec grep -l '/m3\\.scm' {} + | wc -l")))

(test-equal "a constructor may be a test" (lines "a (1 1 #f)" "(1 1 #f)")
  (cadr (in-directory-with
         (list (noisy "a" "(define (f x)"
                      "  (list (if (vector x) 1 2) (and (list x) 1) (not (list x))))"
                      "(display (f 1))"))
         "for run in 1 2; do \"$GUILD\" explain a.scm; echo; done")))

(define warned
  '(("a.scm" "(define (f) (lenght 1))\n(when (getenv \"STOP\") (primitive-exit 0))")))

(define (warnings command)
  (cadr (in-directory-with
         warned
         (string-append "run() { \"$GUILD\" explain a.scm 2>&1 | grep -e warning -e hint; "
                        "echo .; }; " command))))

(define warning
  "a.scm:1:13: warning: Possibly unbound variable: lenght\n  hint: did you mean 'length'?")

(provided-that since-3.0.8? "the reader gives every datum a place"
  (test-equal "a compiler's warning is a report, shown once" (lines warning "." ".")
    (warnings "run; run"))
  (test-equal "if the program never ends, the next run shows it" (lines "." warning "." ".")
    (warnings "(export STOP=1; run); run; run")))

(test-end "explain-cache")
