;;; Pick the best release that several dependents accept, or say which of
;;; them conflict.  Run it with: ./run examples/pick-release.scm

(use-modules (conditions) (srfi srfi-1))

(define releases '("1.1.9" "1.2.0" "v1.4.2" "1.10.0" "2.0.0-rc1" "2.0.0" "2.1.3"))

(define (conflict dependents)
  "Return two of DEPENDENTS that no version at all could satisfy, or #f."
  (and (pair? dependents)
       (let* ((one (car dependents))
              (other (find (lambda (other)
                             (version-constraint-empty?
                              (version-constraint-and (cdr one) (cdr other))))
                           (cdr dependents))))
         (if other (list one other) (conflict (cdr dependents))))))

(define (describe dependent)
  (format #f "~a (~a)" (car dependent) (cdr dependent)))

(define (resolve dependents)
  "Say what to install for DEPENDENTS, pairs of a name and a constraint."
  (let ((wanted (apply version-constraint-and (map cdr dependents))))
    (cond ((best-version releases wanted)
           => (lambda (release) (format #f "install ~a" release)))
          ((conflict dependents)
           => (lambda (pair)
                (string-join (map describe pair) " conflicts with ")))
          ((version-constraint-empty? wanted)
           "any two could agree, but not all together")
          (else
           (format #f "nothing is released in ~a"
                   (version-constraint->string wanted))))))

(for-each (lambda (dependents)
            (format #t "~a~%  ~a~%" (string-join (map describe dependents) ", ")
                    (resolve dependents)))
          '(((web . "^1.2") (mail . ">=1.4") (cron . "!=1.10"))
            ((web . "^1.2") (mail . ">=1.4") (chat . "2.x"))
            ((web . "^1.2") (mail . "~1.6"))))
