;;; Random programs that run without an error get no finding from `guild check'.
;;; EXPLAIN_PROGRAMS says how many to try after the simplest.  The number of each is its seed.

(use-modules (ice-9 eval-string)
             (ice-9 regex)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support carriers)
             (test-suite support checking)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "check-random")
(skip-before-3.0.8)

(define (with-values text source others)
  "Return TEXT with the text SOURCE for the value that reaches its end, and OTHERS for the rest."
  (define wanted (true-source text))
  (regexp-substitute/global #f source-pattern text 'pre
                            (lambda (found)
                              (if (string=? (match:substring found 2) wanted) source others))
                            'post))

(define (in-procedure text)
  "More is known of local variables than of top-level ones."
  (let ((end (+ (string-contains text "))\n") 3)))
    (string-append (string-take text end) "(define (main)\n" (string-drop text end) ")\n(main)")))

(define (runs? text)
  (false-if-exception (eval-string text #:module (make-fresh-user-module))))

(define (flagged texts)
  (let* ((files (map (lambda (text index) (list (simple-format #f "p~a.scm" index) text))
                     texts (iota (length texts))))
         (found (places (check files))))
    (filter-map (lambda (file)
                  (and (any (lambda (place) (string-prefix? (car file) place)) found) (cadr file)))
                files)))

;; A branch that is not taken may still be sure to fail, if it has a call of its own.
(define carriers
  (remove (lambda (text) (contains? text "(f1 x) (f1 y)"))
          (map random-carrier (iota (carrier-count)))))

(let* ((texts (map (lambda (text) (with-values text "4" "\"s\"")) carriers))
       (sound (filter runs? (append texts (map in-procedure texts)))))
  (test-assert "most programs run" (> (length sound) (length texts)))
  (test-equal "and none of those has a finding" '() (flagged sound)))

(test-assert "silence is not the reason"
  (let ((texts (map (lambda (text) (in-procedure (with-values text "\"s\"" "\"t\"")))
                    (take carriers 30))))
    (> (length (flagged texts)) 10)))

(test-end "check-random")
