;;; Testing the lines of a report that explain.

(define-module (test-suite support findings)
  #:use-module (ice-9 regex)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-64)
  #:use-module (test-suite support scripts)
  #:export (split findings test-cases))

(define (split text)
  (string-split (string-trim-right text) #\newline))

(define (findings text)
  "Return the lines of the report TEXT that explain.  A line of carets becomes the
text above them and its label."
  (let ((all (split text)))
    (filter-map (lambda (line above)
                  (let ((start (and (string-prefix? "|" (string-trim line))
                                    (string-index line #\^))))
                    (cond (start
                           (let ((end (or (string-skip line #\^ start) (string-length line))))
                             (and (< end (string-length line))
                                  (string-append (substring above start end) ":"
                                                 (substring line end)))))
                          ((any (lambda (label) (string-prefix? label line))
                                '("  hint:" "  values:"))
                           (string-trim line))
                          ((string-match "^([^ ]+): (origin|inside|test)$" line)
                           => (lambda (found)
                                (string-append (match:substring found 2) ": "
                                               (match:substring found 1))))
                          (else #f))))
                (cdr all) all)))

(define* (test-cases #:key (values? #t) #:rest arguments)
  "Test each case: a list of a name, a script, and the findings in its report.  Without VALUES?,
that line is left out."
  (define cases (filter pair? arguments))
  (define (file index) (simple-format #f "c~a.scm" index))
  (define reports (explain-each (map second cases)))
  (for-each (lambda (case report index)
              (test-equal (first case)
                (cddr case)
                (map (lambda (line)
                       (let ((prefix (string-append ": " (file index) ":")))
                         (cond ((string-contains line prefix)
                                => (lambda (start)
                                     (string-replace line " " (+ start 1)
                                                     (+ start (string-length prefix)))))
                               (else line))))
                     (remove (lambda (line) (and (not values?) (string-prefix? "values:" line)))
                             (findings report)))))
            cases reports (iota (length cases))))
