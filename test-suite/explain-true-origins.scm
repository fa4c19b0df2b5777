;;; In random programs, no report blames a call that did not make the bad value.
;;; EXPLAIN_PROGRAMS says how many to try after the simplest.  The number of each is its seed.

(use-modules (ice-9 regex)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support carriers)
             (test-suite support findings)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "explain-true-origins")
(skip-before-3.0.8)

(define (named-source finding)
  (and=> (string-match (string-append "^" source-pattern ": ") finding)
         (lambda (found) (match:substring found 2))))

(define (verdict text report)
  "Return `right' or `wrong' for the calls that REPORT names, or `silent' if it names none."
  (define source (true-source text))
  (define-values (possible sure)
    (partition (lambda (finding) (contains? finding ": may ")) (findings report)))
  (define named (filter-map named-source sure))
  (cond ((pair? (delete source named)) 'wrong)
        ((pair? named) 'right)
        ((and (> (length possible) 1) (every named-source possible))
         (if (member source (map named-source possible)) 'right 'wrong))
        (else 'silent)))

(define (verdicts seeds)
  (let ((texts (map random-carrier seeds)))
    (map (lambda (text report)
           (let ((verdict (verdict text report)))
             (if (eq? verdict 'wrong) (list text (true-source text) report) verdict)))
         texts (explain-each texts))))

(let* ((total (carrier-count))
       (all (append-map (lambda (start) (verdicts (iota (min 20 (- total start)) start)))
                        (iota (ceiling (/ total 20)) 0 20))))
  (test-equal "no origin is wrong" '() (filter pair? all))
  (test-assert "and silence is not the reason"
    (> (count (lambda (verdict) (eq? verdict 'right)) all) (/ (length all) 20))))

(test-end "explain-true-origins")
