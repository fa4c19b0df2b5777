;;; guild check: find what is sure to fail in a program, without running it.

(define-module (scripts check)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal check files)
  #:use-module (conditions internal check project)
  #:use-module (conditions internal core)
  #:use-module (conditions internal render text)
  #:use-module (conditions internal source switches)
  #:use-module (ice-9 match)
  #:use-module (ice-9 textual-ports)
  #:use-module ((ice-9 threads) #:select (current-processor-count))
  #:use-module (srfi srfi-1)
  #:export (%summary %synopsis %help main))

(define %summary "Find mistakes in a program without running it.")
(define %synopsis "check [OPTION]... FILE-OR-DIRECTORY...")
(define %help "Report what is sure to fail in each FILE, and in the Scheme files under each
DIRECTORY: bad syntax, an unbound name, a missing module, a wrong number of
arguments or values, a wrong type, an unknown keyword, a format string that does
not fit its arguments.
Macros and imports run, as they do when a file is compiled; its body does not.

  -L, --load-path=DIR   add DIR to the front of the load path
  -x EXTENSION          also take files whose names end in EXTENSION
      --r6rs, --r7rs    read and expand as guile does with that switch
      --strict          let warnings set the status too
      --maybe-false     also warn where a result that may be #f is used untested
      --exclude=PATTERN leave out the files that match PATTERN, as in a shell
      --as=FILE -       check the standard input as if it were FILE
      --jobs=N          check N files at once; by default, one for each processor
  -h, --help            show this help
      --version         show the version

The status is 1 for errors, 2 for a bad command line, and else 0.  A warning is
about code that may run all the same.  The comment '; check: ignore' silences
the findings on its line or, alone on a line, those in the next form.
")

(define (complain template . arguments)
  (simple-format (current-error-port) "guild check: ~a~%Usage: guild ~a~%"
                 (apply simple-format #f template arguments) %synopsis)
  2)

(define (call-with-progress port proc)
  "Call PROC on a procedure that shows progress on PORT, if that is a terminal, after a second."
  (define (slow?)
    (and (isatty? port) (> (get-internal-real-time) internal-time-units-per-second)))
  (define (show text)
    (when (slow?)
      (simple-format port "\r~a" text)
      (force-output port)))
  (let ((result (proc (lambda (number total)
                        (show (simple-format #f "checking file ~a of ~a" number total))))))
    (show (string-append (make-string 40 #\space) "\r"))
    result))

(define (check files settings)
  (define port (current-error-port))
  (define (options progress)
    (make-options #:directories (setting-values settings 'directory)
                  #:jobs (or (assq-ref settings 'jobs) (current-processor-count))
                  #:maybe-false? (assq-ref settings 'maybe-false?)
                  #:render (lambda (failure label)
                             (failure->text failure port #:label label #:gnu? #t))
                  #:progress progress))
  ;; Compiling an import would write to the cache, and take far longer.
  (set! %load-should-auto-compile #f)
  (let ((reports (call-with-progress port (lambda (show) (check-files files (options show))))))
    (for-each (lambda (report) (display (cdr report) port) (newline port)) reports)
    (if (if (assq-ref settings 'strict?) (pair? reports) (assq 'error reports)) 1 0)))

(define (setting-values settings name)
  "Return what the command line gave for NAME, in order.  SETTINGS has the latest first."
  (reverse (filter-map (match-lambda ((key . value) (and (eq? key name) value))) settings)))

(define (standard-input)
  (let ((port (current-input-port)))
    (set-port-encoding! port (or (file-encoding port) "UTF-8"))
    (set-port-conversion-strategy! port 'substitute)
    (get-string-all port)))

(define (check-named settings)
  (define names (setting-values settings 'name))
  (define unsaved (assq-ref settings 'unsaved))
  (define (check-wanted files)
    (match (remove (lambda (file) (excluded? file (setting-values settings 'exclude))) files)
      (() 0)
      (files (check files settings))))
  (cond ((null? names) (complain "no file or directory was given"))
        ((and unsaved (equal? names '("-")))
         (set-unsaved-text! unsaved (standard-input))
         (check-wanted (list unsaved)))
        ((or unsaved (member "-" names))
         (complain "--as=FILE and - go together, with no other file"))
        ((find (negate file-exists?) names)
         => (lambda (name) (complain "there is no file or directory ~s" name)))
        (else (match (delete-duplicates (append-map source-files names))
                (() (complain "there is no Scheme file in ~s" (car names)))
                (files (check-wanted files))))))

(define options-with-arguments '("-L" "-x" "--load-path" "--exclude" "--as" "--jobs"))

;; Each job has a pipe, and `select' takes only so many.
(define max-jobs 256)

(define (split-options args)
  "Return ARGS, with each --option=value as two words."
  (match args
    ((or () ("--" . _)) args)
    ((word . rest)
     (let ((end (string-index word #\=)))
       (if (and end (< (+ end 1) (string-length word))
                (member (string-take word end) options-with-arguments))
           (cons* (string-take word end) (string-drop word (+ end 1)) (split-options rest))
           (cons word (split-options rest)))))))

(define (main . args)
  "Check the files that the command line ARGS names, and return the exit status."
  (define (prefixed prefix)
    (lambda (argument)
      (and (string-prefix? prefix argument) (not (string=? prefix argument))
           (string-drop argument (string-length prefix)))))
  (let parse ((args (split-options args)) (settings '()))
    (define (set name value rest)
      (parse rest (acons name value settings)))
    (match args
      (() (check-named settings))
      (("--" . rest) (check-named (fold (lambda (name all) (acons 'name name all)) settings rest)))
      (((or "--help" "-h") . _)
       (simple-format #t "Usage: guild ~a~%~a" %synopsis %help)
       0)
      (("--version" . _)
       (simple-format #t "guild check (guile-conditions) ~a~%" %package-version)
       0)
      ((or ((or "-L" "--load-path") directory . rest)
           ((= (prefixed "-L") (? string? directory)) . rest))
       (set 'directory directory rest))
      (("-x" extension . rest)
       (set! %load-extensions (cons extension %load-extensions))
       (parse rest settings))
      (("--strict" . rest) (set 'strict? #t rest))
      (("--maybe-false" . rest) (set 'maybe-false? #t rest))
      (("--exclude" pattern . rest) (set 'exclude pattern rest))
      (("--as" file . rest) (set 'unsaved file rest))
      (("--jobs" text . rest)
       (match (string->number text)
         ((? exact-integer? (? positive? jobs)) (set 'jobs (min jobs max-jobs) rest))
         (_ (complain "--jobs needs a positive integer, and not ~s" text))))
      (((= dialect-switch (? procedure? install)) . rest) (install) (parse rest settings))
      (((? (lambda (word) (member word options-with-arguments)) option))
       (complain "~a needs an argument" option))
      (((? (prefixed "-") option) . _) (complain "there is no option ~s" option))
      ((name . rest) (set 'name name rest)))))
