;;; Datums that an earlier release wrote still open whole.  A later release may
;;; find more in one, such as another type or hint, but never less.

(use-modules (conditions)
             (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "released-data")

(define &job (make-condition-type '&job &error '(status)))
(define &late (make-condition-type '&late &job '(seconds)))

(define samples
  (append-map (lambda (version)
                (call-with-input-file
                    (source-file (string-append "test-suite/release/datum-" version ".txt"))
                  (lambda (port)
                    (unfold eof-object? identity (lambda (_) (read port)) (read port)))
                  #:encoding "UTF-8"))
              '("0.2.0" "0.3.0")))

(define (plain obj)
  "Return OBJ with each condition in it as a list, as the samples have it."
  (cond ((condition? obj)
         (list 'condition (condition-types obj) (plain (condition->alist obj))))
        ((pair? obj) (cons (plain (car obj)) (plain (cdr obj))))
        (else obj)))

(define (record-type name)
  (case name
    ((&job) &job)
    ((&late) &late)
    (else (module-ref (resolve-interface '(conditions)) name))))

(define (holds? claim obj)
  (define (report)
    (call-with-output-string (lambda (port) (display-condition obj port))))
  (match claim
    (('object expected) (equal? obj expected))
    (('key key) (eq? (exception-kind obj) key))
    (('records . names)
     (every (lambda (name) (condition-has-type? obj (record-type name))) names))
    (('types . types) (lset<= eq? types (condition-types obj)))
    (('properties . alist) (lset<= equal? alist (plain (condition->alist obj))))
    (('context . lines) (apply contains? (report) lines))
    (('hints . hints) (lset<= equal? hints (condition-hints obj)))
    (('backtrace . frames) (equal? frames (condition-backtrace obj)))
    (('place place) (contains? (report) place))))

(define (open datum)
  (datum->condition datum (list &late)))

(for-each
 (match-lambda
   ((title datum . claims)
    (define (lost obj)
      (remove (lambda (claim) (holds? claim obj)) claims))
    (test-equal (string-append "nothing is lost from: " title) '()
      (lost (open datum)))
    ;; This receiver knows none of the sender's record types.
    (test-equal (string-append "nor after it is sent on: " title) '()
      (lost (open (condition->datum (datum->condition datum)))))))
 samples)

(test-equal "the samples have every kind of entry and part" '()
  (let heads ((obj (map second samples))
              (missing '(list dotted vector text condition record symbols throw format
                         context file-names backtrace scene)))
    (if (and (pair? obj) (list? obj))
        (fold heads (delq (car obj) missing) obj)
        missing)))

(test-assert "and some are packed"
  (any (match-lambda ((_ (_ _ (('dotted #:packed . _) . _) _) . _) #t) (_ #f)) samples))

(test-end "released-data")
