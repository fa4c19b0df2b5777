;;; Comparing what a program does under `guild explain' and under `guile'.

(define-module (test-suite support same)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-64)
  #:use-module (test-suite support scripts)
  #:export (text
            test-same))

(define (text forms)
  "Return the text of a file with FORMS."
  (apply lines (map object->string forms)))

(define (outcomes files arguments)
  "Return what guile, explain, and explain with a warm cache print for ARGUMENTS."
  (match (in-directory-with
          files
          (string-join (map (lambda (command)
                              (string-append command " " arguments
                                             " 2>errors; echo \" status $?@\""))
                            '("\"$GUILE\" --auto-compile" "\"$GUILD\" explain"
                              "\"$GUILD\" explain"))
                       "; "))
    ((_ output) (map string-trim-both (list-head (string-split output #\@) 3)))))

(define* (test-same name forms #:key (arguments "a.scm") (files '()) (status 0) (output ""))
  "Test that a.scm, which has FORMS, gives the same output and status each time.  Under `guile'
that must be STATUS, unless it is #f, and have OUTPUT in it."
  (match (outcomes (cons (list "a.scm" (text forms)) files) arguments)
    ((guile . ours)
     (test-equal name (list #t guile guile)
       (cons (and (string-contains guile output)
                  (or (not status) (string-suffix? (simple-format #f "status ~a" status) guile)))
             ours)))))
