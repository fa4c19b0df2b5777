;;; How often is the line of a real mistake shown?
;;;
;;; Usage: ./run -L . bench/real-mistakes.scm [--half=odd|even] [--reports=DIRECTORY]
;;;
;;; Each file in bench/mistakes/real is a model-written program, with the same mistake that a
;;; commit in a public project fixed.  The lines that the fix changes end with "; mistake".  The
;;; odd numbers may be studied; the even ones are only counted.

(use-modules (bench mistakes running)
             (ice-9 format)
             (ice-9 ftw)
             (ice-9 getopt-long)
             (ice-9 match)
             (ice-9 textual-ports)
             (srfi srfi-1))

(define options (getopt-long (command-line) '((half (value #t)) (reports (value #t)))))
(define directory (dirname (%search-load-path "bench/mistakes/running")))
(define file-mark ";;; file: ")
(define mistake-mark "; mistake")

(define (case-files name)
  "Return an alist from the name of each file in the case NAME to its lines."
  (let next ((lines (string-split (call-with-input-file (string-append directory "/real/" name)
                                    get-string-all #:encoding "UTF-8")
                                  #\newline)))
    (define (starts-file? line)
      (string-prefix? file-mark line))
    (match (find-tail starts-file? lines)
      (#f '())
      ((first . rest)
       (acons (string-drop first (string-length file-mark)) (take-while (negate starts-file?) rest)
              (next rest))))))

(define (marked-lines lines)
  (filter-map (lambda (line number) (and (string-suffix? mistake-mark line) number))
              lines (iota (length lines) 1)))

(define (judge name)
  "Return whether Guile names a marked line of the case NAME, whether an excerpt of ours shows one,
and whether `guild check' names one."
  (define files (case-files name))
  (define (names? output . patterns)
    (any (match-lambda
           ((file . lines)
            (pair? (lset-intersection = (marked-lines lines) (lines-named output file patterns)))))
         files))
  (for-each (match-lambda
              ((file . lines)
               (save! (format #f "~a/~a/~a" scratch name file) (string-join lines "\n"))))
            files)
  (let* ((guiles (output-of name "\"$GUILE\" --auto-compile -L . main.scm"))
         (ours (output-of name "\"$GUILD\" explain -L . main.scm"))
         (check (output-of name "\"$GUILD\" check -L . ."))
         (verdicts (list (names? guiles place guiles-frame) (names? ours excerpt-line)
                         (names? check place excerpt-line))))
    (and=> (option-ref options 'reports #f)
           (lambda (reports)
             (save! (string-append reports "/" name ".txt")
                    (format #f "~a ~a~%~a-- check~%~a" name verdicts ours check))))
    verdicts))

(define (print-half half)
  (let ((all (map judge
                  (scandir (in-vicinity directory "real")
                           (lambda (name)
                             (and=> (string->number (car (string-split name #\-)))
                                    (if (string=? half "odd") odd? even?)))))))
    (format #t "~6a~{~9@a~}~%" half
            (cons (length all)
                  (map (lambda (column) (count column all)) (list first second third))))))

(dynamic-wind
  (const #t)
  (lambda ()
    (format #t "~6a~{~9@a~}~%" "" '(mistakes guile excerpt check))
    (for-each print-half (match (option-ref options 'half #f)
                           (#f '("odd" "even"))
                           (half (list half)))))
  (lambda () (system* "rm" "-rf" scratch)))
