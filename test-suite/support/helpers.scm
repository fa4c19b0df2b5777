;;; What the test files share.

(define-module (test-suite support helpers)
  #:use-module ((conditions wg2) #:select (condition-ref syntax-error?))
  #:use-module (ice-9 ftw)
  #:use-module (ice-9 popen)
  #:use-module (ice-9 textual-ports)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-64)
  #:export (caught
            complaint
            test-raises
            test-syntax-error
            provided-that
            since-3.0.8?
            skip-before-3.0.8
            opaque
            contains?
            sorted
            fresh-module
            warnings-of
            call-with-scratch-directory
            write-file
            run-command
            run-guile
            source-file
            public-modules))

(define-syntax-rule (caught expression)
  "Return what EXPRESSION raises, or else a list of its value."
  (with-exception-handler identity
    (lambda () (list 'nothing-raised expression))
    #:unwind? #t))

(define (contains? text . fragments)
  "Return true if the string TEXT has each of FRAGMENTS."
  (every (lambda (fragment) (and (string-contains text fragment) #t))
         fragments))

(define (complaint thunk expected? fragments)
  "Return `as-expected' if THUNK raises as described, or else what it did."
  (let ((raised (caught (thunk))))
    (if (and (expected? raised)
             (apply contains?
                    (simple-format #f "~a: ~a" (condition-ref raised 'who)
                                   (condition-ref raised 'message))
                    fragments))
        'as-expected
        raised)))

(define-syntax-rule (test-raises name (expected? fragment ...) expression)
  "Test that EXPRESSION raises an EXPECTED? condition whose who and message
have each FRAGMENT."
  (test-eq name 'as-expected
           (complaint (lambda () expression) expected? (list fragment ...))))

(define-syntax-rule (test-syntax-error name (fragment ...) imports form)
  "Test that FORM does not expand in a module with IMPORTS."
  (test-raises name (syntax-error? fragment ...)
               (eval '(lambda () form #t) (fresh-module 'imports))))

(define-syntax-rule (provided-that possible? name test ...)
  "Run the TESTs if that is POSSIBLE?, or else report NAME as skipped."
  (if possible?
      (begin test ...)
      (begin (test-skip 1) (test-assert name #f))))

(define since-3.0.8? (>= (string->number (micro-version)) 8))

(define (skip-before-3.0.8 . names)
  "On an older Guile, skip the tests that have NAMES, or else all that follow.  It
gives a name no place of its own, and keeps no variables in a frame."
  (unless since-3.0.8?
    (test-skip (lambda (runner)
                 (or (null? names) (member (test-runner-test-name runner) names))))))

(define (opaque value)
  "Return VALUE, in a way that the optimiser cannot see through."
  (vector-ref (list->vector (list value)) 0))

(define (sorted symbols)
  "Return SYMBOLS in alphabetical order."
  (sort symbols (lambda (a b) (string<? (symbol->string a) (symbol->string b)))))

(define (fresh-module . imports)
  "Return a new module that has evaluated `use-modules' on IMPORTS."
  (let ((module (make-fresh-user-module)))
    (eval `(use-modules ,@imports) module)
    module))

(define (warnings-of thunk)
  "Return what THUNK writes to the warning port."
  (call-with-output-string
    (lambda (port)
      (parameterize ((current-warning-port port))
        (thunk)))))

(define (call-with-scratch-directory proc)
  "Call PROC on the name of a new directory, and then remove that."
  (let ((directory (string-trim-right (cadr (run-command "mktemp" "-d")))))
    (dynamic-wind
      (const #t)
      (lambda () (proc directory))
      (lambda () (system* "rm" "-rf" directory)))))

(define (write-file name . forms)
  "Write FORMS to the file NAME, and return NAME."
  (call-with-output-file name
    (lambda (port)
      (for-each (lambda (form) (write form port) (newline port)) forms)))
  name)

(define (run-command . command)
  "Return the exit status of COMMAND, and all that it prints."
  (let* ((pipe (apply open-pipe* OPEN_READ "sh" "-c" "exec \"$@\" 2>&1" "sh"
                      command))
         (output (begin (set-port-encoding! pipe "UTF-8")
                        (get-string-all pipe))))
    (list (status:exit-val (close-pipe pipe)) output)))

(define (run-guile . forms)
  "Return the exit status of a Guile that evaluates FORMS, and its output."
  (run-command (getenv "GUILE") "--no-auto-compile" "-c"
               (string-join (map object->string forms))))

(define (source-file name)
  "Return the full name of the file NAME in the source tree."
  (in-vicinity (getenv "top_srcdir") name))

(define (public-modules)
  "Return the names of the modules that users import, as the source tree has them."
  (define (modules-in folder)
    (map (lambda (file) (list folder (string->symbol (basename file ".scm"))))
         (scandir (source-file (simple-format #f "module/~a" folder))
                  (lambda (file) (string-suffix? ".scm" file))
                  string<?)))
  (cons '(conditions) (append-map modules-in '(conditions srfi))))
