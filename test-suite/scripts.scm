;;; Whole reports, from real scripts that fail.

(use-modules (ice-9 iconv)
             (ice-9 regex)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "scripts")

(define (labelled label result)
  "Return the lines of the output in RESULT that start with LABEL."
  (filter (lambda (line) (string-prefix? label (string-trim line)))
          (string-split (cadr result) #\newline)))

(define (reported . body)
  (apply lines "(use-modules (conditions))" "(call-with-error-reporting (lambda ()"
         (append body '("))"))))

(define sum
  (lines "(define (total items) (apply + items))"
         "(define (report items)"
         "  (display (totl items)))"
         "(define (main) (report '(1 2)))"
         "(main)"))

;; Before that, a variable has only the place of the form around it.
(provided-that since-3.0.8? "the reader gives every datum a place"
  (test-equal "a report has an excerpt, a hint and the callers, even in tail position"
    (list 1 (lines "a.scm:3:12: error: Unbound variable: totl"
                   "    3 |   (display (totl items)))"
                   "      |             ^^^^"
                   "  hint: did you mean 'total'?"
                   "  types: undefined"
                   "  backtrace:"
                   "a.scm:3:12: in report"
                   "a.scm:4:15: in main"
                   "a.scm:5:0: here"))
    (explain sum)))

(test-equal "a wrong call is shown, and not the procedure"
  (list 1 (lines "a.scm:2:9: error: Unrecognized keyword #:color"
                 "    2 | (display (paint 1 #:color 2))"
                 "      |                   ^^^^^^^ is not a keyword of 'paint'"
                 "  hint: did you mean #:colour?"
                 "  types: domain value"
                 "  backtrace:"
                 "a.scm:1:0: in paint"
                 "a.scm:2:9: here"))
  (explain (lines "(define* (paint wall #:key colour) wall)"
                  "(display (paint 1 #:color 2))")))

(test-equal "a syntax error comes after the forms before it have run"
  (list 1 (lines "ran"
                 "a.scm:2:12: error: let: bad let (let ((a)) a)"
                 "    2 | (define (f) (let ((a)) a))"
                 "      |                   ^^^ a has no value"
                 "  hint: the form is (let ((NAME VALUE) ...) BODY ...) or \
(let LOOP ((NAME VALUE) ...) BODY ...)"
                 "  types: syntax"))
  (explain (lines "(display \"ran\\n\")" "(define (f) (let ((a)) a))")))

(test-equal "a missing module has the place of its import"
  '("a.scm:2:13: error: no code for module (ice-9 mtach)")
  (labelled "a.scm:" (explain "\n(use-modules (ice-9 mtach))")))

(test-equal "a stray bracket is marked" '("    1 | (list 1))" "      |         ^")
  (let ((result (explain "(list 1))")))
    (append (labelled "1 |" result) (labelled "|" result))))

;;; Backtraces.

(define (backtrace result)
  (cdr (member "  backtrace:" (string-split (string-trim-right (cadr result)) #\newline))))

(test-equal "a million frames are folded"
  '("a.scm:1:28: in f" "a.scm:1:41: in f" "    ... that frame 999999 more times"
    "a.scm:2:0: here")
  (backtrace (explain (lines "(define (f n) (if (zero? n) (car n) (+ 1 (f (- n 1)))))"
                             "(f 1000000)"))))
(test-equal "so is mutual recursion"
  '("a.scm:1:28: in f" "a.scm:2:19: in g" "a.scm:1:41: in f"
    "    ... those 2 frames 49 more times" "a.scm:3:0: here")
  (backtrace (explain (lines "(define (f n) (if (zero? n) (car n) (+ 1 (g n))))"
                             "(define (g n) (+ 1 (f (- n 1))))" "(f 50)"))))
(test-equal "a deep stack with no pattern keeps both ends"
  '(33 "a.scm:1:15: in f0" "    ... 69 more frames" "a.scm:101:0: here")
  (let ((frames (backtrace
                 (explain (apply lines "(define (f0 x) (car x))"
                                 (append (map (lambda (n)
                                                (simple-format #f "(define (f~a x) (f~a x))"
                                                               (+ n 1) n))
                                              (iota 99))
                                         '("(f99 1)")))))))
    (list (length frames) (first frames) (list-ref frames 24) (last frames))))
(test-equal "arguments are shown unless they are declined" '(#t #t #f)
  (map (lambda (flag)
         (contains? (cadr (in-directory-with
                           '(("a.scm" "(define (f key) (length key) key)\n(f (string #\\x #\\y))"))
                           (string-append "\"$GUILD\" explain " flag " a.scm")))
                    "in (f \"xy\")"))
       '("" "--arguments" "--no-values")))
(test-equal "but not those of a primitive, whose frame may hold anything" 1
  (car (run-compiled "(use-modules (conditions))
(define k list) (set! k list)
(define (litter n)
  (let next ((i 0) (x 0.5) (y 8))
    (if (< i n) (next (+ i 1) (+ x 1.5) (logand (+ y 8) #xffff)) (list x y))))
(define (f thunk) (call-with-values thunk k) 1)
(set! f f) (set! litter litter)
(call-with-error-reporting (lambda () (litter 10) (f (lambda () (length 5) 2)))
  #:arguments? #t)")))
(test-equal "a user's file is not hidden for its name" '("  at: system/mine.scm:2:14")
  (labelled "at:"
            (run-compiled (reported "((@ (system mine) f) 1)")
                          #:files '(("system/mine.scm" "(define-module (system mine) #:export (f))
(define (f x) (car x))"))
                          #:between "\"$GUILD\" compile -L . -o system/mine.go system/mine.scm \
>/dev/null && export GUILE_LOAD_COMPILED_PATH=\"$PWD:$GUILE_LOAD_COMPILED_PATH\"")))
(test-equal "interpreted code says, once, how to get lines" '(1 0)
  (map (lambda (result) (length (labelled "note: interpreted" result)))
       (list (in-directory-with
              `(("a.scm" ,(reported "(raise (make-condition '(a) 'subcondition"
                                    "  (guard (e (#t e)) (with-backtrace (car 1)))))")))
              "\"$GUILE\" a.scm")
             (in-directory-with
              `(("a.scm" ,(reported "(raise 'tail)")))
              "XDG_CACHE_HOME=$PWD \"$GUILE\" --auto-compile a.scm"))))
(test-equal "a full heap says why there is no backtrace" '(1 1 ())
  (let ((result (explain "(make-string (min (expt 2 50) (* 8 (- most-positive-fixnum 9999))))")))
    (list (car result) (length (labelled "note: Guile unwinds" result))
          (labelled "Warning: Unwind" result))))

;;; Excerpts.

(define (marked result)
  (append (labelled "2 |" result) (labelled "|" result)))

(define accented "(list \"\xe9\" (car 1))")

(for-each
 (lambda (row)
   (test-equal (string-append "an excerpt with " (first row)) (cddr row)
     (marked (explain (second row)))))
 `(("tabs" "\n\t(list 1\t(car\t1))"
    "    2 |         (list 1 (car    1))" "      |                         ^ expected a pair")
   ("wide and combining characters" "\n(list \"\u65e5e\u0301\" (car 1))"
    "    2 | (list \"\u65e5e\u0301\" (car 1))" "      |                  ^ expected a pair")
   ("a BOM and CRLF" ,(string-append "\ufeff;\r\n" accented "\r\n")
    ,(string-append "    2 | " accented) "      |                ^ expected a pair")
   ("a coding line"
    ,(string->bytevector (lines ";; coding: iso-8859-1" accented) "ISO-8859-1")
    ,(string-append "    2 | " accented) "      |                ^ expected a pair")
   ("control characters" "\n(list \"\x1b[0m\" (car 1))"
    "    2 | (list \"\\x1b;[0m\" (car 1))" "      |                       ^ expected a pair")
   ("brackets that are not" "\n(car (string #\\) (string-ref \")\" 0))) ;)"
    "    2 | (car (string #\\) (string-ref \")\" 0))) ;)"
    ,(string-append "      |      " (make-string 31 #\^) " expected a pair"))
   ("a very long line"
    ,(string-append "\n(list" (make-string 900 #\space) "(car 1)" (make-string 900 #\space) ")")
    ,(string-append "    2 | ..." (make-string 45 #\space) "(car 1)"
                    (make-string 49 #\space) "...")
    ,(string-append "      | " (make-string 53 #\space) "^ expected a pair"))))

(for-each
 (lambda (command count)
   (test-equal (string-append "excerpts after: " command) (list '("  at: a.scm:3:0") count)
     (let ((result (run-compiled (reported "(car (length (command-line)))") #:between command)))
       (list (labelled "at:" result) (length (labelled "3 |" result))))))
 '("true" "touch -d tomorrow a.scm" "rm a.scm" "rm a.scm && mkfifo a.scm")
 '(1 0 0 0))

(test-equal "a program can point into its own data"
  (list 0 (lines "not a port" "  at: app.conf:2:7" "    2 | port = http # web"
                 "      |        ^^^^" "  hint: use a number" "  types: config"))
  (run-compiled (lines "(use-modules (conditions))"
                       "(display-condition (make-condition '(config) 'message \"not a port\""
                       "  'source \"app.conf\" 'position '(2 . 7) 'hint \"use a number\"))")
                #:files '(("app.conf" "[web]\nport = http # web\n"))))

;;; How a reported program ends.

(define (headlines result)
  (cons (car result)
        (filter (lambda (line) (string-match "^(error|warning|  at|[a-z]+$)" line))
                (string-split (cadr result) #\newline))))

(define (first-two result)
  (take (headlines result) 2))

(test-equal "a clean-up that fails hides nothing"
  '(1 "error: body" "  at: a.scm:4:12" "error: clean-up" "  at: a.scm:5:12")
  (headlines (run-compiled (reported "(dynamic-wind noop" " (lambda () (error \"body\"))"
                                     " (lambda () (error \"clean-up\")))"))))
(test-equal "nor does one that exits" '(1 "error: body" "  at: a.scm:3:30")
  (headlines (run-compiled (reported "(dynamic-wind noop (lambda () (error \"body\")) exit)"))))
(test-equal "a warning is reported, and the program goes on"
  '(0 "warning: &warning" "  at: a.scm:3:0" "on")
  (headlines (run-compiled (reported "(raise-continuable (make-warning))" "(display 'on)"))))
(test-equal "a handler that returns"
  '(1 "error: a handler returned from a raise that cannot be continued" "  at: a.scm:4:12")
  (headlines (run-compiled (reported "(with-exception-handler noop"
                                     " (lambda () (error \"quota exceeded\")))"))))
(provided-that (file-exists? "/dev/full") "a full disk is provoked with /dev/full"
  (for-each (lambda (last)
              (test-equal (string-append "output that cannot be written, before " last)
                '(1 ("  context: writing to standard output"))
                (let ((result (run-compiled (reported "(display 'result)" last)
                                            #:after ">/dev/full")))
                  (list (car result) (labelled "context:" result)))))
            '("#t" "(exit 0)")))
(test-equal "a reader that has gone is no error to report" (list 0 (lines "y" "141"))
  (in-directory-with
   `(("a.scm" ,(reported "(while #t (display \"y\\n\"))")))
   "trap '' PIPE; { \"$GUILE\" a.scm 2>errors; echo $? >status; } | head -1; cat errors status"))
(test-equal "but another broken pipe is" 1
  (car (explain "(sigaction SIGPIPE SIG_IGN) (define p (pipe)) (close (car p))
                 (display 1 (cdr p)) (force-output (cdr p))")))
(test-equal "a second thread ends the program" '(1 "error: lost" "  at: a.scm:3:39")
  (headlines (run-compiled (lines "(use-modules (conditions) (ice-9 threads))"
                                  "(join-thread (call-with-new-thread (lambda ()"
                                  " (call-with-error-reporting (lambda () (error \"lost\"))))))"
                                  "(display 'on)"))))
(provided-that (search-path %load-path "fibers.scm") "Fibers is installed"
  (test-equal "so does a fiber" '(1 "error: lost")
    (first-two (in-directory-with
                `(("a.scm" ,(lines "(use-modules (conditions) (fibers))"
                                   "(run-fibers (lambda () (call-with-error-reporting"
                                   " (lambda () (error \"lost\")))) #:parallelism 1)")))
                "timeout 60 \"$GUILE\" a.scm"))))
(test-equal "a program with no descriptor left still gets a report" '(1 #t)
  (let ((result (run-compiled (reported "(setrlimit 'nofile 64 64)"
                                        "(let more ((all '())) (more (cons (pipe) all)))"))))
    (list (car result) (contains? (cadr result) "error: " (strerror EMFILE)))))

;;; Where Guile does the printing.

(test-assert "context leaves no file of ours in Guile's own report"
  (let ((text (cadr (run-compiled "(use-modules (conditions))
(with-condition-context \"c\" (car (length (command-line))))"))))
    (and (contains? text "In procedure car") (not (contains? text "conditions/")))))
(test-equal "the REPL gets the excerpt and the hints"
  '(("    3 |   (display (totl items)))") ("  hint: did you mean 'total'?"))
  (let ((result (in-directory-with
                 `(("a.scm" ,sum))
                 "echo '(use-modules (conditions)) (install-condition-printer!)
                        (load \"a.scm\")' | XDG_CACHE_HOME=$PWD \"$GUILE\" -q --auto-compile")))
    (list (labelled "3 |" result) (labelled "hint:" result))))

;;; guild explain.

(test-equal "a script has its arguments, its streams and its status"
  (list 7 "(a.scm --arguments -x) in (guile-user)error")
  (in-directory-with
   '(("a.scm" "#!/bin/sh\n!#
(format #t \"~a ~a ~a\" (command-line) (read) (module-name (current-module)))
(force-output) (display 'error (current-error-port)) (exit 7)"))
   "echo in | \"$GUILD\" explain a.scm --arguments -x"))
(test-equal "it may load, define macros and enter a module as it goes" '(0 "(1 2 (mine))")
  (explain "(define-module (mine) #:declarative? #f) (load \"b.scm\")
(define (two) 2) (define-syntax m (lambda (_) (two)))
(display (list (one) (m) (module-name (current-module))))"
           '("b.scm" "(define-syntax-rule (one) 1)")))
(test-equal "its loops still run in constant space" '(0 "done")
  (explain "(use-modules (system vm vm))
(define (a n k) (if (zero? n) 'done (k (- n 1))))
(define (b n) (a n c))
(define (c n) (apply b (list n)))
(display (call-with-stack-overflow-handler 10000 (lambda () (c 100000)) exit))"))
(provided-that (not (getenv "CONDITIONS_STRESS")) "the process is not instrumented"
  (test-equal "a recursion with no end is stopped" '(1 1 2)
    (let ((result (in-directory-with '(("a.scm" "(define (f n) (list n (f n))) (f 0)"))
                                     "\"$GUILD\" explain --max-stack=4 a.scm")))
      (list (car result) (length (filter (lambda (line) (contains? line "error: the stack"))
                                         (string-split (cadr result) #\newline)))
            (length (labelled "... that frame" result))))))
(test-equal "a missing script, and a bad option" '(1 2)
  (map (lambda (args) (car (in-directory-with '() (string-append "\"$GUILD\" explain " args))))
       '("absent.scm" "--wrong a.scm")))

(test-end "scripts")
