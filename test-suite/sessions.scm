;;; The commands in the README and in the manual's first chapter print what they show.

(use-modules (ice-9 match)
             (ice-9 textual-ports)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "sessions")

(define (sessions name)
  "Return each command in the file NAME, followed by the lines that it is said to print."
  (let next ((lines (string-split (call-with-input-file (source-file name) get-string-all)
                                  #\newline)))
    (match (find-tail (lambda (line) (string-prefix? "$ " line)) lines)
      (#f '())
      ((command . rest)
       (call-with-values (lambda () (break (lambda (line) (member line '("```" "@end example")))
                                           rest))
         (lambda (output rest) (acons (string-drop command 2) output (next rest))))))))

(define (run directory command)
  "Return the lines that COMMAND prints in DIRECTORY, in a copy of the examples."
  (define installed
    (match (string-tokenize command)
      ((or ("./run" "--guild" . args) ("guild" . args)) (cons "\"$GUILD\"" args))
      (("guile" . args) (cons "\"$GUILE\"" args))))
  (string-split
   (string-trim-right
    (cadr (in-directory-with
           '() (string-append "cp -R \"$top_srcdir/examples\" . && chmod -R u+w examples && cd "
                              directory " && " (string-join installed)))))
   #\newline))

(define (fits? expected actual)
  "A line of three dots stands for any lines."
  (match expected
    (() (null? actual))
    (("..." . rest) (or (fits? rest actual) (and (pair? actual) (fits? expected (cdr actual)))))
    ((line . rest) (and (pair? actual) (string=? line (car actual)) (fits? rest (cdr actual))))))

(for-each
 (lambda (name directory count)
   (test-equal (string-append "the commands of " name " are found") count
     (length (sessions name)))
   (provided-that since-3.0.8? "the reader gives every datum a place"
     (for-each (match-lambda
                 ((command . expected)
                  (test-equal command expected
                    (let ((actual (run directory command)))
                      (if (fits? expected actual) expected actual)))))
               (sessions name))))
 '("README" "doc/starting.texi") '("." "examples/cafe") '(1 4))

(test-end "sessions")
