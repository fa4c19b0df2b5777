;;; guild explain: run a program as guile does, with our reports for its errors.

(define-module (scripts explain)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal core)
  #:use-module (conditions internal explain back-end)
  #:use-module (conditions internal explain build-directories)
  #:use-module (conditions internal explain limits)
  #:use-module (conditions internal explain loader)
  #:use-module (conditions internal explain printing)
  #:use-module (conditions internal guile core-format)
  #:use-module (conditions internal report boundaries)
  #:use-module (conditions internal source switches)
  #:use-module (ice-9 match)
  #:export (%summary %synopsis %help main))

(define %summary "Run a program, and explain its errors.")
(define %synopsis "explain [SWITCH...] FILE ARG...")
(define %help "Run the script FILE on the ARGs, as guile does.  If it fails, show where, with
which values, the calls that led there, and any hints.

  --no-values       show no arguments or variables
  --no-header       ignore the switches in the script's #! header
  --max-stack=MIB   stop a recursion at this size (default 1024)
  --plain           leave the compiling to Guile, for a poorer report
  --version         show the version

These are as for guile:

  -L DIRECTORY  -C DIRECTORY  -x EXTENSION  -l FILE  -e FUNCTION  -s FILE  -ds
  -c EXPRESSION  --r6rs  --r7rs  --use-srfi=LIST  --no-auto-compile
  --fresh-auto-compile
")

(define own-switches
  '("--arguments" "--no-values" "--no-header" "--max-stack=" "--plain" "--version" "--help" "-h"))

(define (entry-point text)
  "Return the expression that the operand TEXT of `-e' stands for."
  (let* ((port (open-input-string text))
         (first (read port)))
    (match (list first (read port))
      ((((not (or '@ '@@)) (? symbol?) ...) (? eof-object?)) `(@ ,first main))
      ((_ (? eof-object?)) first)
      ((module name) `(@ ,module ,name)))))

(define (set-up-loading! command plain?)
  (define recompile? (or %fresh-auto-compile (command-option command "--fresh-auto-compile")))
  (define interpret? (command-option command "--no-auto-compile"))
  (set-paths! command)
  (hide-full-format! (if plain? project-file? installed-library?))
  (cond (plain? (set! %load-should-auto-compile (not interpret?))
                (set! %fresh-auto-compile recompile?))
        (else (explain-loads! #:recompile? recompile? #:interpret-scripts? interpret?)
              (watch-heap!))))

(define (run command plain?)
  (set-up-loading! command plain?)
  (for-each (match-lambda
              (('load . file) (if plain? (load-in-vicinity (getcwd) file) (load-script file)))
              (('eval . text) (eval-string text))
              (('call . thunk) (thunk)))
            (command-actions command))
  (match (command-option command "-e")
    (#f #f)
    (text ((primitive-eval (entry-point text)) (command-line))))
  #t)

(define (call-with-default-prompt thunk)
  "Call THUNK under the prompt that `guile' gives a script, for `abort' and `shift'."
  (call-with-prompt (default-prompt-tag) thunk
    (lambda (continuation proc)
      (call-with-default-prompt (lambda () (proc continuation))))))

(define (explain command)
  (define max-stack
    (max 1 (natural-operand (or (command-option command "--max-stack") "1024") "--max-stack"
                            refuse)))
  (define objection
    (if (command-option command "--plain") "--plain was given" (back-end-objection)))
  (define (bounded)
    (call-with-bounded-stack max-stack
      (lambda () (call-with-default-prompt (lambda () (run command objection))))))
  (define note
    (and objection
         (string-append "tail callers and some values are missing: Guile's own compiler was"
                        " used, as " objection)))
  (set-program-arguments (command-arguments command))
  (set-current-module (resolve-module '(guile-user)))
  (explain-printing! (not (command-option command "--no-values")))
  (dynamic-wind
    noop
    (lambda ()
      (call-as-script bounded #:gnu? #t #:keep-values? #t #:values? (showing-values?)
                      #:note note))
    finish-loads)
  #t)

(define (refuse template . args)
  (let ((port (current-error-port)))
    (display "guild explain: " port)
    (apply simple-format port template args)
    (simple-format port "~%Usage: guild ~a~%" %synopsis)
    (exit 2)))

(define (main . args)
  "Run the program that the command line ARGS names."
  (let ((command (parse-switches args own-switches refuse)))
    (cond ((or (command-option command "--help") (command-option command "-h"))
           (simple-format #t "Usage: guild ~a~%~a" %synopsis %help)
           #t)
          ((command-option command "--version")
           (simple-format #t "guild explain (guile-conditions) ~a~%" %package-version)
           #t)
          ((not (command-arguments command)) (refuse "no script was given"))
          (else (explain command)))))
