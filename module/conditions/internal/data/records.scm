;;; Finding a record's type again, among those that the receiver has.

(define-module (conditions internal data records)
  #:use-module (conditions internal core)
  #:use-module (conditions internal data format)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (record-builder))

;; R6RS has these two in a library that is slow to load, so they are known only
;; where it is loaded.
(define flonum-types '((&no-infinities . no-infinities) (&no-nans . no-nans)))

(define (loaded-flonum-types)
  (match (resolve-module '(rnrs arithmetic flonums) #f #:ensure #f)
    (#f '())
    (module (filter-map (lambda (entry) (module-ref module (car entry) #f)) flonum-types))))

(define (foreign-record lineage fields values ancestor unknown)
  "Return what stands for a record of the types LINEAGE, of which those named
UNKNOWN, under ANCESTOR, are not known here."
  (let ((instance (%instance ancestor values)))
    (%symbolic (append (reverse unknown)
                       (condition-types instance)
                       (filter-map (lambda (name) (assq-ref flonum-types name)) unknown))
               ;; Of two fields with one name, the subtype's counts.
               (let ((last (make-hash-table)))
                 (for-each (lambda (field value) (hashq-set! last field value)) fields values)
                 (map (lambda (field) (cons field (hashq-ref last field))) fields))
               #f
               (list instance
                     (%attach (make-exception) '&foreign-record (cons lineage values))))))

(define (record-builder types malformed)
  "Return a procedure from a lineage and the values of the fields to a condition.
It knows TYPES and their ancestors, and calls MALFORMED on a bad record."
  (define known
    (filter-map (lambda (type) (and (not (%reserved-type? type)) (cons (lineage type) type)))
                (delete-duplicates
                 (append-map (lambda (type) (cons type (vector->list (record-type-parents type))))
                             (append types (loaded-flonum-types)))
                 eq?)))
  (define (known-prefix lineage)
    (fold (lambda (candidate best)
            (if (and (> (length (car candidate)) (length (car best)))
                     (<= (length (car candidate)) (length lineage))
                     (every equal? (car candidate) lineage))
                candidate
                best))
          (cons (list (car lineage)) (%standard-type (car lineage)))
          known))
  (lambda (lineage values part)
    (let ((fields (append (record-type-fields (%standard-type (car lineage)))
                          (append-map cdr (cdr lineage)))))
      (unless (= (length fields) (length values))
        (malformed part "a value for each field"))
      (match (known-prefix lineage)
        ((prefix . type)
         (match (drop lineage (length prefix))
           (() (%instance type values))
           (unknown (foreign-record lineage fields values type (map car unknown)))))))))
