;;; Which near names are worth offering.

(define-module (conditions internal hints spelling)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (srfi srfi-1)
  #:export (near-names
            did-you-mean))

(define max-offered 4)
(define max-candidates 100000)

(define (near-names name . groups)
  "Return the few symbols that the symbol NAME most likely misspells, if any.
GROUPS are lists of candidates.  Of too many that are as near, those in the
first group that has any are kept."
  (let* ((candidates (delq name (concatenate groups)))
         (near (if (> (length candidates) max-candidates)
                   '()
                   (delete-duplicates (%near-names name candidates) eq?))))
    (or (find (lambda (names) (<= 1 (length names) max-offered))
              (cons near (map (lambda (group) (lset-intersection eq? near group))
                              groups)))
        '())))

(define (did-you-mean template choices)
  "Return a list of the hint that offers CHOICES, each put in TEMPLATE; or the
empty list if there are none."
  (if (null? choices)
      '()
      (list (hint "did you mean ~a?"
                  (either (sort (map (lambda (choice) (%format template choice)) choices)
                                string<?))))))
