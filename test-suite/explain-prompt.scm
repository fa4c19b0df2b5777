;;; The debugger and the REPL of `guild explain', on a pseudo-terminal.

(use-modules (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts)
             (test-suite support terminal))

(test-begin "explain-prompt")

(define files
  `(("cart.scm"
     ,(lines "(define-module (cart) #:use-module (srfi srfi-9) #:use-module (conditions restart))"
             "(define-record-type <item> (item name count) item? (name name-of) (count count-of))"
             "(define (cost it price password)"
             "  (restarter-guard cost (((use-value v) \"Use V.\" (const #t) v))"
             "    (* (count-of it) price)))"
             "(define-public (total name)"
             "  (+ 1 (cost (item name 2) #f (string-append \"hunt\" \"er2\"))))"))
    ("a.scm" "(use-modules (cart)) (display (total 'tea)) (display (read))")
    ("b.scm" "(use-modules (conditions) (cart))
(call-with-error-reporting (lambda () (total 1)))")))

(define (dialogue name command status first . steps)
  "Test that COMMAND prints each of FIRST.  Each of STEPS is an input, and parts of its answer."
  (match (apply at-terminal files command (map car steps))
    ((actual . answers)
     (for-each (lambda (step answer)
                 (test-equal (simple-format #f "~a: ~a" name (car step)) '()
                   (map (lambda (part) (list part answer))
                        (remove (match-lambda
                                  (('not part) (not (contains? answer part)))
                                  (part (contains? answer part)))
                                (cdr step)))))
               (cons (cons "the start" first) steps) answers)
     (test-equal (string-append name ": the status") status actual))))

(provided-that since-3.0.8? "our compiler is used"
  (dialogue "--prompt" "echo data | \"$GUILD\" explain --prompt -L . a.scm" 0
            '("cart.scm:5:4: error" "[1]> " (not "GNU Guile"))
            '(",bt" ">  0 cart.scm:5:4 in (cost" "1 cart.scm:7:7 in (total tea)" (not "hunter2"))
            '(",locals" "price = #f\n  password = <hidden>")
            '("(name-of it)" "$1 = tea")
            '("password" "hunter2")
            '(",up" "(total tea)" "7 |   (+ 1")
            '("(define kept name)")
            '("(car name)" "<input 4>:1:0: error" "(guile-user) [2]> ")
            '(",q" "[1]> ")
            '(",down" "(cost")
            '(",down" "innermost")
            '("kept" "= tea")
            '(",explain" "expected a number")
            '(",condition" "#<&compound-exception")
            '(",restart" "(use-value v) [cost]: Use V.")
            '(",restart (use-valeu 1)" "did you mean 'use-value'?")
            '(",restart (use-value (count-of it))" "3data"))

  (dialogue "leaving" "\"$GUILD\" explain --prompt --no-values -L . b.scm" 1
            '("cart.scm:5:4: error")
            '(",locals" "price = <hidden>")
            '(",q" (not "error")))

  (test-equal "a hang can be looked into" (list (- SIGINT) #t)
    (match (at-terminal '(("a.scm" "(define (nap s) (display \"go\\n\") (sleep s)) (nap 99)"))
                        "exec \"$GUILD\" explain --prompt a.scm" '("go\n" . "\x03") "(+ s 1)" ",q")
      ((status _ _ answer _) (list status (contains? answer "$1 = 100")))))

  (dialogue "the REPL" "\"$GUILD\" explain -L ." 3
            '("GNU Guile")
            '("(use-modules (cart))")
            '("(total 'jam)" "cart.scm:5:4: error" "price = #f" "Entering a new prompt")
            '(",restart (use-value 4)" "$1 = 5" "(guile-user)> ")
            '("(define (f x)\n  (string-length x))")
            '("(f (getenv \"A B\"))" "<input 3>:2:2: error" "expected a string" "gave #f")
            '("(define (f x) 'new)")
            '(",q")
            '("(f 1)" "= new")
            '("(let (x 1) x)" "parentheses of its own" (not "[1]> "))
            '("(system \"sed s/#f/#t/ cart.scm >new; mv new cart.scm\")")
            '(",reload (cart)")
            '("(total 'jam)" "price = #t" "(item name 2) #t")
            '(",q")
            '("(exit 3)"))

  (test-assert "a client of --listen gets the report, and the commands"
    (contains?
     (cadr (in-directory-with
            (cons '("client.scm" "(use-modules (ice-9 textual-ports))
(define port (socket AF_UNIX SOCK_STREAM 0))
;; Guile's server starts to listen in a thread of its own.
(let try ((left 500))
  (unless (or (zero? left)
              (false-if-exception (connect port AF_UNIX (string-append (getcwd) \"/s\"))))
    (usleep 20000)
    (try (- left 1))))
(display \"(use-modules (cart)) (total 'jam)\n,locals\n,q\n,q\n\" port)
(force-output port)
(display (get-string-all port))")
                  files)
            "\"$GUILD\" explain -L . --listen=\"$PWD/s\" client.scm"))
     "cart.scm:5:4: error" "  password = <hidden>")))

(provided-that (search-path (parse-path (getenv "PATH")) "setsid") "setsid is installed"
  (test-equal "with no terminal, the input is not read" '(1 #t)
    (match (in-directory-with files "echo '(exit 9)' |
                                     setsid -w \"$GUILD\" explain --prompt -L . a.scm")
      ((status text) (list status (contains? text "there is no terminal for --prompt"))))))

(test-equal "a script is sought on PATH" '(0 "found")
  (in-directory-with '(("bin/tool" "(display 'found)"))
                     "PATH=$PWD/bin:$PATH \"$GUILD\" explain tool"))

;;; Projects' own ways to run.

(provided-that since-3.0.8? "our compiler is used"
  (test-assert "a test driver that loads each test, and redirects its ports"
    (contains?
     (cadr (in-directory-with
            `(("driver.scm" "#!/bin/sh\nexec guile --no-auto-compile -e main -s \"$0\" \"$@\"\n!#
(use-modules (srfi srfi-64))
(define (main arguments)
  (redirect-port (open-file \"t.log\" \"w0\") (current-error-port))
  (test-with-runner (test-runner-null) (load-from-path (cadr arguments))))")
              ("t.scm" "(use-modules (cart) (srfi srfi-64)) (test-assert (total 'tea))")
              ,@files)
            "\"$GUILD\" explain -L . --no-auto-compile -e main driver.scm t.scm; cat t.log"))
     "cart.scm:5:4: error" "price = #f")))

(provided-that (and since-3.0.8?
                    (zero? (car (run-command "sh" "-c" "emacs --batch -f package-initialize \\
                                                        --eval \"(require 'geiser-guile)\""))))
    "Geiser is installed"
  (test-assert "Geiser's REPL"
    (contains?
     (cadr (in-directory-with
            (cons '("g.el" "(package-initialize) (require 'geiser-guile)
(setq geiser-guile-binary (list (getenv \"GUILD\") \"explain\")
      geiser-repl-skip-version-check-p t geiser-guile-load-path '(\".\"))
(run-geiser 'guile)
(defun say (text answer)
  (goto-char (point-max)) (insert text) (geiser-repl--maybe-send)
  (dotimes (_ 300) (unless (string-match answer (buffer-string)) (accept-process-output nil 0.1))))
(say \"(begin (use-modules (cart)) (total 'jam))\" \"\\\\[1\\\\]> \")
(say \",locals\" \"password = \")
(princ (buffer-string))")
                  files)
            "HOME=$PWD emacs --batch -l g.el"))
     "cart.scm:5:4: error" "  password = <hidden>")))

(test-end "explain-prompt")
