;;; guild explain: run a program as guile does, with our reports for its errors.

(define-module (scripts explain)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal core)
  #:use-module (conditions internal explain back-end)
  #:use-module (conditions internal explain build-directories)
  #:use-module (conditions internal explain caught)
  #:use-module (conditions internal explain limits)
  #:use-module (conditions internal explain loader)
  #:use-module (conditions internal explain printing)
  #:use-module (conditions internal explain stopping)
  #:use-module (conditions internal guile core-format)
  #:use-module (conditions internal report boundaries)
  #:use-module (conditions internal report settings)
  #:use-module (conditions internal source switches)
  #:use-module (ice-9 match)
  #:autoload (conditions internal explain caught-reports) (caught-observer)
  #:autoload (conditions internal explain prompt) (open-prompt run-repl serve-repl)
  #:autoload (conditions internal explain stop-report) (report-stop)
  #:export (%summary %synopsis %help main))

(define %summary "Run a program, and explain its errors.")
(define %synopsis "explain [SWITCH...] [FILE ARG...]")
(define %help "Run the script FILE on the ARGs, as guile does.  If it fails, show where, with
which values, the calls that led there, and any hints.  Control-C shows where it
is.  With no FILE, run the REPL in that way.

  --caught[=NAME]   also report the errors that it catches, or those of a key or type
  --timeout=SECONDS show where it is by then, and end it with status 124
  --prompt          open the debugger at an error that would end it
  --no-values       show no arguments or variables
  --no-header       ignore the switches in the script's #! header
  --max-stack=MIB   stop a recursion at this size (default 1024)
  --plain           leave the compiling to Guile, for a poorer report
  --version         show the version

These are as for guile:

  -L DIRECTORY  -C DIRECTORY  -x EXTENSION  -l FILE  -e FUNCTION  -s FILE  -ds
  -c EXPRESSION  --r6rs  --r7rs  --use-srfi=LIST  --no-auto-compile
  --fresh-auto-compile  --listen[=P]  -q
")

(define own-switches
  '("--arguments" "--caught" "--caught=" "--help" "-h" "--listen" "--listen=" "--max-stack="
    "--no-header" "--no-values" "--plain" "--prompt" "--timeout=" "--version"))

(define (entry-point text)
  "Return the expression that the operand TEXT of `-e' stands for."
  (let* ((port (open-input-string text))
         (first (read port)))
    (match (list first (read port))
      ((((not (or '@ '@@)) (? symbol?) ...) (? eof-object?)) `(@ ,first main))
      ((_ (? eof-object?)) first)
      ((module name) `(@ ,module ,name)))))

;;; Operands.

(define (timeout-seconds command)
  (match (command-option command "--timeout")
    (#f #f)
    ((= string->number (? real? (? (lambda (seconds) (< 0 seconds 1e9)) seconds))) seconds)
    (text (refuse "~s is not a number of seconds, in --timeout" text))))

(define (listening-address command)
  (match (command-option command "--listen")
    ((? boolean? given?) given?)
    ((? absolute-file-name? file) file)
    ((= string->number (? exact-integer? (? (lambda (port) (<= 0 port 65535)) port))) port)
    (text (refuse "~s is neither a port nor the full name of a socket, in --listen" text))))

(define (caught-names command)
  (match (command-options command "--caught")
    (((? string? names) ...) (map string->symbol names))
    (_ '())))

;;; Running.

(define (set-up-loading! command plain?)
  (define recompile? (or %fresh-auto-compile (command-option command "--fresh-auto-compile")))
  (define interpret? (command-option command "--no-auto-compile"))
  (set-paths! command)
  ;; Guile's REPL has the full `format' too.
  (when (and (command-arguments command) (not (command-option command "--listen")))
    (hide-full-format! (if plain? project-file? installed-library?)))
  (cond (plain? (set! %load-should-auto-compile (not interpret?))
                (set! %fresh-auto-compile recompile?))
        (else (explain-loads! #:recompile? recompile? #:interpret-scripts? interpret?)
              (watch-heap!))))

(define (watch! command)
  "Arrange for what COMMAND asks about caught errors, hangs and the prompt."
  (define errors (current-error-port))
  (define seconds (timeout-seconds command))
  (define (report-hang interrupt? threads)
    (call-as-tool
     (lambda ()
       (let ((failure (report-stop (if interrupt?
                                       "interrupted by Control-C"
                                       (%format "the timeout of ~a s has passed"
                                                (command-option command "--timeout")))
                                   threads errors)))
         (summarize-caught)
         (unless (hook-empty? before-ending-hook)
           (%cancel-deadline!)
           (run-hook before-ending-hook failure))))))
  (when (command-option command "--caught")
    (observe-catches! (caught-observer (caught-names command) errors)))
  (when (command-option command "--prompt")
    (add-hook! before-ending-hook
               (lambda (failure) (call-as-tool (lambda () (open-prompt failure errors))))))
  (watch-exit! errors)
  (unless (or (watch-for-stop! seconds report-hang) (not seconds))
    (refuse "no thread can be started for --timeout")))

(define (run command plain?)
  (define address (listening-address command))
  (set-up-loading! command plain?)
  (when address
    (serve-repl address))
  (for-each (match-lambda
              (('load . file) (if plain? (load-in-vicinity (getcwd) file) (load-script file)))
              (('eval . text) (eval-string text))
              (('call . thunk) (thunk)))
            (command-actions command))
  (match (command-option command "-e")
    (#f #f)
    (text ((primitive-eval (entry-point text)) (command-line))))
  (unless (command-arguments command)
    (apply exit (run-repl (not (command-option command "-q")))))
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
  (when (and objection (command-option command "--caught"))
    (refuse "--caught needs our compiler, which is not used, as ~a" objection))
  (when objection
    (use-guiles-evaluator!))
  (listening-address command)
  (set-program-arguments (or (command-arguments command) '("guile")))
  (set-current-module (resolve-module '(guile-user)))
  (explain-printing! (not (command-option command "--no-values")))
  (watch! command)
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
          (else (explain command)))))
