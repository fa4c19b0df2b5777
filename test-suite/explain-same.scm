;;; A program does under `guild explain' what it does under `guile'.

(use-modules (ice-9 match)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support same)
             (test-suite support scripts))

(test-begin "explain-same")
(skip-before-3.0.8 "the head of a long stream is let go")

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

(test-same "so does every kind of generator, whoever resumes it"
  '((use-modules (ice-9 control) (oop goops) (system base compile))
    (define (library form) (compile form #:env (current-module)))
    (define (deepest resume)
      "Return true if a generator that RESUME drives stays shallow."
      (define (depth) (stack-length (make-stack #t)))
      (define (produce) (let next () (abort-to-prompt 'yield (depth)) (next)))
      (let next ((thunk produce) (left 3000))
        (call-with-prompt 'yield thunk
          (lambda (k inside)
            (if (zero? left) (< (- inside (depth)) 200) (next (resume k) (- left 1)))))))
    (define (through k) (k))
    (define (twice-through k) (through k))
    (define installed (library '(lambda (k) (k))))
    (define calling-back (library '(lambda (proc k) (proc k))))
    (define-method (generic k) (k))
    (define (walk n) (do ((i 0 (+ i 1))) ((= i n) #f) (shift k (cons i k))))
    (write (map deepest
                (list (lambda (k) (lambda () (k #f)))
                      (lambda (k) (lambda () (twice-through k)))
                      (lambda (k) (lambda () (apply k '())))
                      (lambda (k) (lambda () (call-with-values values k)))
                      (lambda (k) (lambda () (call/cc k)))
                      (lambda (k) (lambda () (installed k)))
                      (lambda (k) (lambda () (calling-back through k)))
                      (lambda (k) (lambda () (generic k)))
                      (lambda (k) (lambda () (call-with-prompt 't (lambda () (abort-to-prompt 't))
                                               k))))))
    (write (let next ((item (reset (walk 100000))) (sum 0))
             (if item (next ((cdr item) #f) (+ sum (car item))) sum))))
  #:output "(#t #t #t #t #t #t #t #t #t)")

(test-same "a catch may be suspended, resumed and entered again"
  '((define again #f)
    (define (work)
      (catch 'stop
        (lambda ()
          (call/cc (lambda (k) (set! again k)))
          (false-if-exception (abort-to-prompt 'tag))
          (throw 'stop))
        display))
    (define turns 0)
    (let next ((thunk work))
      (call-with-prompt 'tag thunk next)
      (set! turns (+ turns 1))
      (when (< turns 3) (again #f))))
  #:output "stopstopstop")

(test-same "a module's values are unspecified before their definitions"
  '((define-module (mine))
    (define (peek-late) late)
    (define early (list (peek-late) (even? 3)))
    (define (even? n) (or (zero? n) (odd? (- n 1))))
    (define late (string-copy "late"))
    (define (odd? n) (and (positive? n) (even? (- n 1))))
    (define twice 1)
    (define twice (+ twice 1))
    (write (list early (peek-late) twice (module-ref (current-module) 'late)))))

(for-each (lambda (body)
            (test-same (simple-format #f "without the compiler, the meaning of ~s" body)
              `((write (catch #t (lambda () ,@body) (lambda (key who . _) (list key who)))))
              #:arguments "--no-auto-compile a.scm"))
          '(((define a (list b)) (define b (list 1)) a)
            ((define (get) b) (define a (get)) (define b 1) a)
            ((define a (f)) (define (f) 1) a)
            ((letrec ((a 1) (b (+ a 1))) b))
            ((define a (list (lambda () b))) (define b 2) ((car a)))))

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

(for-each (match-lambda
            ((name status . forms) (test-same name forms #:status status)))
          '(("a warning that nothing handles ends the program" 1
             (use-modules (ice-9 exceptions))
             (display (raise-continuable (make-warning))))
            ("a clean-up may choose the status" 9
             (dynamic-wind noop (lambda () (error "x")) (lambda () (exit 9))))
            ("a user's error has no status of its own" 1
             (use-modules (conditions))
             (user-error "no" #:status 5))
            ("a shift by a constant" 0
             (define-macro (kib n) `(ash ,n 10))
             (display (kib (string->number "4"))))))

(test-equal "nothing of ours runs from after-gc-hook, where a thread cannot be suspended"
  '(0 "#t")
  (explain "(display (hook-empty? after-gc-hook))"))

;; An async that ran during such a search could not suspend the program.
(test-equal "code that catches or aborts does not look for modules as it runs" '(0 "()")
  (explain (text `((define sought '())
                   (define resolve resolve-module)
                   (define (watching name . options)
                     (set! sought (cons name sought))
                     (apply resolve name options))
                   (define (attempt thunk) (false-if-exception (thunk)))
                   (module-set! the-root-module 'resolve-module watching)
                   (call-with-prompt 'tag
                     (lambda () (attempt (lambda () (abort-to-prompt 'tag))))
                     (lambda (k) (with-exception-handler noop k)))
                   (module-set! the-root-module 'resolve-module resolve)
                   (write sought)))))

;; `guile' itself fails this, though with its smaller frames it seldom matters.
(test-equal "a large frame can be resumed at any depth of a new thread" '(0 "done")
  (explain (text `((use-modules (ice-9 threads))
                   (define (count . items) (length items))
                   (define (work) (list (abort-to-prompt 'tag) (count ,@(iota 1500))))
                   (define k (call-with-prompt 'tag work identity))
                   (define (at depth) (if (zero? depth) (cadr (k 1)) (+ 0 (at (- depth 1)))))
                   (do ((depth 0 (+ depth 1))) ((= depth 50) (display "done"))
                     (unless (eqv? (join-thread (call-with-new-thread (lambda () (at depth))))
                                   1500)
                       (exit 1)))))))

;;; Guile has the full `format' when it compiles, so only its second run can be compared.

(for-each
 (match-lambda
   ((expected . forms)
    (test-equal (simple-format #f "the core's format after ~s" forms)
      (lines expected expected expected)
      (cadr (in-directory-with
             `(("a.scm" ,(text `(,@forms (display (if (eq? (@ (guile) format) simple-format)
                                                      "simple\n"
                                                      "full\n")))))
               ("lib.scm" "(define-module (lib))"))
             "exec 2>errors; \"$GUILE\" --auto-compile -L . a.scm >first
              \"$GUILE\" --auto-compile -L . a.scm
              for run in 1 2; do \"$GUILD\" explain -L . a.scm; done")))))
 '(("simple")
   ("simple" (use-modules (lib)) (primitive-load "lib.scm"))
   ("simple" (define-macro (wide) (format #f "~5d" 1)) (wide))
   ("full" (use-modules (ice-9 format)))
   ("full" (use-modules (system vm trace)))
   ("full" (resolve-interface (list 'ice-9 'format)))))

;;; Guile's own compiler, where ours cannot be trusted.

(define (explain-after form switches)
  "Return the outcome of a failing script, in a process that has first evaluated FORM."
  (in-directory-with
   `(("a.scm" "(define (f x) (display (ash x 3)) (force-output) (car x)) (set! f f) (f 4)")
     ("b.scm" ,(text `(,form (exit ((@ (scripts explain) main) ,@switches "a.scm"))))))
   "\"$GUILE\" b.scm 2>&1 | grep -v '^;;;'"))

(for-each
 (match-lambda
   ((name form switches reason)
    (test-assert (string-append "Guile's compiler is used " name)
      (contains? (cadr (explain-after form switches)) "32" "error: car: "
                 "note: tail callers and some values are missing" reason))))
 `(("on request" #t ("--plain") "--plain was given")
   ("on a release that has not passed" (set! version (const "3.0.99")) () "Guile 3.0.99 is not")
   ,@(if since-3.0.8?
         '(("on an unknown stack" (setenv "GUILE_CONDITIONS_UNKNOWN_STACK" "1") () "its stack")
           ("if ours gives a wrong result"
            (let ((table (@@ (language tree-il compile-bytecode) *primitives*)))
              (hashq-set! table 'lsh (hashq-ref table 'rsh)))
            () "failed its self-test"))
         '())))

(test-equal "an unknown stack costs the library only its backtraces"
  '(0 "(() \"car\")error: x\n  types: simple\nrecovered")
  (in-directory-with
   `(("a.scm" ,(text '((use-modules (conditions))
                       (write (guard (c (#t (list (condition-backtrace c) (condition-ref c 'who))))
                                (with-backtrace (car (list-copy '())))))
                       (force-output)
                       (call-with-error-boundary (lambda () (error "x"))
                                                 (lambda (_) (display "recovered")))))))
   "GUILE_CONDITIONS_UNKNOWN_STACK=1 \"$GUILE\" a.scm"))

(for-each (lambda (command)
            (test-equal (string-append command " has --version")
              (list 0 (simple-format #f "guild ~a (guile-conditions) ~a\n" command
                                     (getenv "PACKAGE_VERSION")))
              (in-directory-with '() (string-append "\"$GUILD\" " command " --version"))))
          '("explain" "check"))

;;; Variables that are kept for a report must not fill the heap.

(define long-streams
  (text '((define (blocks) (cons (make-vector 10000) blocks))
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
          (in-loop (blocks)))))

(provided-that (not (getenv "CONDITIONS_STRESS")) "the process is not instrumented"
  ;; The collector is conservative, so a stray word keeps a stream now and then.  A kept head would
  ;; do so each time.
  (test-equal "the head of a long stream is let go" '(0 "#t#t#t")
    (let try ((left 4))
      (let ((result (explain long-streams)))
        (if (or (zero? left) (equal? result '(0 "#t#t#t"))) result (try (- left 1)))))))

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

;; Here the kernel, the shell or Guile itself reads the header, for comparison.
(for-each
 (lambda (header)
   (match (in-directory-with
           `(("a.scm" ,(lines (string-append "#!" header) "!#"
                              "(define (main args) (write (list (cdr args) (getenv \"V\"))))"
                              "(write (map basename (list-head %load-path 2)))")))
           "mkdir bin; ln -s \"$GUILE\" bin/guile; PATH=$PWD/bin:$PATH; export HOME=/h EMPTY=
            sed -i \"1s|GUILE|$GUILE|\" a.scm; chmod +x a.scm
            ./a.scm 'x y' 2>&1 && echo && \"$GUILD\" explain ./a.scm 'x y'")
     ((status (= (lambda (text) (string-split text #\newline)) outputs))
      (test-equal (string-append "as when it is run: " header)
        (list 0 (list (car outputs) (car outputs)))
        (list status outputs)))))
 (append
  '("GUILE \\\n-e main\\\n -s" "/usr/bin/env -S V=1 guile -e main -s")
  (map (lambda (commands) (string-append "/bin/sh\n" commands))
       '("exec guile -L \"${NONE:-$HOME}\" -L ${EMPTY:-a${NONE-b}} -e main -s \"$0\" ${EMPTY-c}"
         "exec guile -e main -s \"$0\" ~/lib ~ a~ '~' \"~\" $@ \"$@\""
         "exec guile -e main -s $0 \"a\\nb\" \"\\$\\\"\\\\\" a\\nb"
         "V=~/a:~/b GUILE_AUTO_COMPILE=0 exec guile -e main -s \"$0\" V=~"
         "W='a b'\nV=$W\nexec guile -e main -s \"$0\" $V"
         "export V=1 GUILE_LOAD_PATH=b:$GUILE_LOAD_PATH\nexec guile -L a -e main -s \"$0\""
         "# a comment \\\nset -eu\nexec env V=2 guile -e main -s \"$0\""))))

(for-each
 (match-lambda
   ((header arguments fragment)
    (test-equal (string-append "refused: " fragment) '(2 #t)
      (match (with-header header arguments)
        ((status output) (list status (contains? output fragment)))))))
 '(("#!/usr/bin/env -S guile --listen -s" "" "\"--listen\" in the header of bin/a.scm")
   ("#!/bin/sh\ncd /; exec guile -s \"$0\"" "" "cd /; exec")
   ("#!/bin/sh\nset -- a\nexec guile -s \"$0\" \"$@\"" "" "set -- a")
   ("#!/bin/sh\nexec guile -L ~root -s \"$0\"" "" "~root")
   ("#!/bin/sh\nexec guile -L li? -s \"$0\"" "" "li?")
   ("#!/bin/sh\nLD_PRELOAD=x exec guile -s \"$0\"" "" "LD_PRELOAD must be set before")
   ("#!/usr/bin/env -S guile -L ~/lib -s" "" "~/lib")
   ("#!/usr/bin/perl" "" "#!/usr/bin/perl")
   ("#!/bin/sh" "--language=elisp" "--language=elisp")
   ("#!/bin/sh" "--use-srfi=x" "\"x\" is not a number")))

(test-equal "a header can be ignored" 0
  (car (with-header "#!/usr/bin/perl" "--no-header -L bin")))

(test-end "explain-same")
