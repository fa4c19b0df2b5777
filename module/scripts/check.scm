;;; guild check: find what is sure to fail in a program, without running it.

(define-module (scripts check)
  #:use-module (conditions internal check files)
  #:use-module (conditions internal check project)
  #:use-module (conditions internal core)
  #:use-module (conditions internal render text)
  #:use-module (conditions internal source switches)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (%summary %synopsis %help main))

(define %summary "Find mistakes in a program without running it.")
(define %synopsis "check [OPTION]... FILE-OR-DIRECTORY...")
(define %help "Report what is sure to fail in each FILE, and in the Scheme files under each
DIRECTORY: bad syntax, an unbound name, a missing module, a wrong number of
arguments, an unknown keyword, a format string that does not fit its arguments.
Macros and imports run, as they do when a file is compiled; its body does not.

  -L, --load-path=DIR   add DIR to the front of the load path
  -x EXTENSION          also take files whose names end in EXTENSION
      --r6rs, --r7rs    read and expand as guile does with that switch
  -h, --help            show this help
      --version         show the version

The status is 1 for errors, 2 for a bad command line, and else 0.  A warning is
about code that may run all the same.
")

(define (complain template . arguments)
  (simple-format (current-error-port) "guild check: ~a~%Usage: guild ~a~%"
                 (apply simple-format #f template arguments) %synopsis)
  2)

(define (check names directories)
  (define files (delete-duplicates (append-map source-files names)))
  (cond ((null? names) (complain "no file or directory was given"))
        ((find (negate file-exists?) names)
         => (lambda (name) (complain "there is no file or directory ~s" name)))
        ((null? files) (complain "there is no Scheme file in ~s" (car names)))
        (else
         ;; Compiling an import would write to the cache, and take far longer.
         (set! %load-should-auto-compile #f)
         (let* ((port (current-error-port))
                (render (lambda (failure label)
                          (failure->text failure port #:label label #:gnu? #t)))
                (reports (check-files files directories render)))
           (for-each (lambda (report) (display (cdr report) port) (newline port)) reports)
           (if (assq 'error reports) 1 0)))))

(define (main . args)
  "Check the files that the command line ARGS names, and return the exit status."
  (define (prefixed prefix)
    (lambda (argument)
      (and (string-prefix? prefix argument) (not (string=? prefix argument))
           (string-drop argument (string-length prefix)))))
  (let parse ((args args) (names '()) (directories '()))
    (match args
      (() (check (reverse names) (reverse directories)))
      (("--" . rest) (parse '() (append-reverse rest names) directories))
      (((or "--help" "-h") . _)
       (simple-format #t "Usage: guild ~a~%~a" %synopsis %help)
       0)
      (("--version" . _)
       (simple-format #t "guild check (guile-conditions) ~a~%" %package-version)
       0)
      ((or ((or "-L" "--load-path") directory . rest)
           ((= (prefixed "-L") (? string? directory)) . rest)
           ((= (prefixed "--load-path=") (? string? directory)) . rest))
       (parse rest names (cons directory directories)))
      (("-x" extension . rest)
       (set! %load-extensions (cons extension %load-extensions))
       (parse rest names directories))
      (((= dialect-switch (? procedure? install)) . rest) (install) (parse rest names directories))
      (((and option (or "-L" "--load-path" "-x"))) (complain "~a needs an argument" option))
      (((? (prefixed "-") option) . _) (complain "there is no option ~s" option))
      ((name . rest) (parse rest (cons name names) directories)))))
