;;; Running a command on a pseudo-terminal, as a user at a keyboard would.

(define-module (test-suite support terminal)
  #:use-module (ice-9 match)
  #:use-module (ice-9 regex)
  #:use-module (system foreign)
  #:use-module (test-suite support helpers)
  #:export (at-terminal))

(define (c-function result name . parameters)
  (pointer->procedure result (dynamic-func name (dynamic-link)) parameters))

(define (open-terminal)
  "Return a port on the master side of a new terminal, and the name of its other side."
  (let ((master ((c-function int "posix_openpt" int) (logior O_RDWR O_NOCTTY))))
    ((c-function int "grantpt" int) master)
    ((c-function int "unlockpt" int) master)
    (values (fdopen master "r+0") (pointer->string ((c-function '* "ptsname" int) master)))))

(define seconds-to-wait 60)

;; `select' returns early, with nothing, when an async is due, as after a garbage collection.
(define (wait-for-input port)
  (let ((deadline (+ (current-time) seconds-to-wait)))
    (let wait ()
      (or (pair? (car (select (list port) '() '() 1)))
          (and (< (current-time) deadline) (wait))))))

(define (read-until port pattern)
  "Return what comes from PORT, up to a match of PATTERN; or up to its end, if that is #f."
  (let next ((text ""))
    (match (and (not (and pattern (string-match pattern text)))
                (wait-for-input port)
                (false-if-exception (read-char port)))
      ((or #f (? eof-object?)) text)
      (#\return (next text))
      (char (next (string-append text (string char)))))))

(define (at-terminal files command . inputs)
  "Run the shell COMMAND beside FILES, a list of names and texts.  Type each of INPUTS at a prompt,
or, if it is a pair, type its cdr once its car has been printed.  Return a list of the status, and
of what was printed before each input and after the last."
  (call-with-scratch-directory
   (lambda (directory)
     (define-values (port name) (open-terminal))
     (define child (primitive-fork))
     (when (zero? child)
       (setsid)
       (sigaction SIGINT SIG_DFL)
       (chdir directory)
       (for-each (match-lambda
                   ((name text) (call-with-output-file name (lambda (port) (display text port)))))
                 files)
       (let ((terminal (open-fdes name O_RDWR)))
         (for-each (lambda (number) (dup2 terminal number)) '(0 1 2)))
       (execlp "env" "env" "LC_ALL=C.UTF-8" "GUILE_AUTO_COMPILE=0" "NO_COLOR=1" "HOME=."
               (string-append "XDG_CACHE_HOME=" directory "/.cache")
               "sh" "-c" (string-append "stty -echo; " command)))
     (let* ((before (map-in-order
                     (lambda (input)
                       (let ((text (read-until port (if (pair? input) (car input) "@[^\n]*> $"))))
                         (display (if (pair? input) (cdr input) (string-append input "\n")) port)
                         text))
                     inputs))
            (after (read-until port #f)))
       (kill child SIGKILL)
       (close-port port)
       (let ((status (cdr (waitpid child))))
         `(,(or (status:exit-val status) (- (status:term-sig status))) ,@before ,after))))))
