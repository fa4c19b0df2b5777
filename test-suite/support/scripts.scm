;;; Running real scripts in a child process, in a directory of their own.

(define-module (test-suite support scripts)
  #:use-module (ice-9 binary-ports)
  #:use-module (rnrs bytevectors)
  #:use-module (test-suite support helpers)
  #:export (lines
            in-directory-with
            explain
            explain-each
            run-compiled))

(define (lines . texts)
  "Return TEXTS as the lines of one string."
  (string-join texts "\n" 'suffix))

(define (in-directory-with files command)
  "Return the status and the output of the shell COMMAND, run beside FILES.  Each
is a name, and a string or a bytevector to fill it."
  (call-with-scratch-directory
   (lambda (directory)
     (for-each (lambda (file)
                 (let ((name (in-vicinity directory (car file)))
                       (contents (cadr file)))
                   (unless (file-exists? (dirname name))
                     (mkdir (dirname name)))
                   (call-with-output-file name
                     (lambda (port)
                       (put-bytevector port (if (string? contents)
                                                (string->utf8 contents)
                                                contents)))
                     #:binary #t)))
               files)
     (run-command "env" "LC_ALL=C.UTF-8" "GUILE_AUTO_COMPILE=0" "sh" "-c"
                  (string-append "cd \"$0\" && export XDG_CACHE_HOME=\"$0/.cache\" && " command)
                  directory))))

(define (explain text . files)
  "Return the status and the output of `guild explain' on the script TEXT.  No
values are shown."
  (in-directory-with (cons (list "a.scm" text) files) "\"$GUILD\" explain --no-values a.scm"))

(define* (explain-each texts #:key (prelude ""))
  "Return the output of `guild explain' on each of the scripts TEXTS, which are called c0.scm and
so on.  Starting takes longer than a script, so one process runs PRELUDE, and then forks for each."
  (define names
    (map (lambda (index) (simple-format #f "c~a.scm" index)) (iota (length texts))))
  (cdr (string-split
        (cadr (in-directory-with
               (cons (list "a.scm"
                           (lines prelude
                                  "(define (try file) (display #\\page) (force-output)"
                                  "  (if (zero? (primitive-fork))"
                                  "      (begin (load file) (primitive-exit))"
                                  "      (waitpid WAIT_ANY)))"
                                  (simple-format #f "(for-each try '~s)" names)))
                     (map list names texts))
               "\"$GUILD\" explain -L . a.scm"))
        #\page)))

(define* (run-compiled text #:key (between "true") (after "") (files '()))
  "Compile the script TEXT, run the command BETWEEN, and then run the script
with AFTER at the end of its command.  Return the status and the output."
  (in-directory-with
   (cons (list "a.scm" text) files)
   (string-append "\"$GUILD\" compile -o a.go a.scm >/dev/null 2>&1 && " between
                  " && \"$GUILE\" -L . -c '(load-compiled \"a.go\")' " after)))
