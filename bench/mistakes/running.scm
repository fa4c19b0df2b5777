;;; Running a program that has a mistake, and reading which lines are named.

(define-module (bench mistakes running)
  #:use-module (ice-9 format)
  #:use-module (ice-9 popen)
  #:use-module (ice-9 regex)
  #:use-module (ice-9 textual-ports)
  #:use-module (srfi srfi-1)
  #:export (scratch save! run output-of place guiles-frame excerpt-line lines-named))

(define scratch (mkdtemp (in-vicinity (or (getenv "TMPDIR") "/tmp") "mistakes-XXXXXX")))

(define (save! file text)
  (system* "mkdir" "-p" (dirname file))
  (call-with-output-file file (lambda (port) (put-string port text)) #:encoding "UTF-8"))

(define* (run name command #:optional (seconds 60))
  "Return the status of the shell COMMAND in the scratch directory NAME, and its errors."
  (let* ((pipe (open-pipe* OPEN_READ "env" "LC_ALL=C.UTF-8" "COLUMNS=120"
                           (string-append "XDG_CACHE_HOME=" scratch "/cache") "sh" "-c"
                           (format #f "cd \"$0\" && ulimit -v 4000000 && ulimit -t ~a \
&& ~a 2>&1 >/dev/null"
                                   seconds command)
                           (in-vicinity scratch name)))
         (output (begin (set-port-encoding! pipe "UTF-8") (get-string-all pipe))))
    (values (status:exit-val (close-pipe pipe)) output)))

(define (output-of name command)
  (call-with-values (lambda () (run name command)) (lambda (_ output) output)))

(define place (make-regexp "([^ :\"]+\\.scm):(([0-9]+):)?"))

(define guiles-frame (make-regexp "^ *([0-9]+):[0-9]+ +[0-9]+ "))

(define excerpt-line (make-regexp "^ +([0-9]+) \\|"))

(define (lines-named output file patterns)
  "Return the numbers of the lines of FILE that OUTPUT gives in one of PATTERNS.
A frame of Guile's, or a line of an excerpt, is in the file that was last named."
  (define current #f)
  (append-map (lambda (line)
                (let ((found (and (not (regexp-exec guiles-frame line))
                                  (not (regexp-exec excerpt-line line))
                                  (regexp-exec place line))))
                  (when found
                    (set! current (match:substring found 1)))
                  (filter-map (lambda (pattern)
                                (let ((found (regexp-exec pattern line)))
                                  (and found current (string-suffix? file current)
                                       (and=> (match:substring found (if (eq? pattern place) 3 1))
                                              string->number))))
                              patterns)))
              (string-split output #\newline)))
