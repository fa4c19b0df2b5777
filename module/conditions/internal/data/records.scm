;;; Finding a record's type again, among those that the receiver has.

(define-module (conditions internal data records)
  #:use-module (conditions internal core)
  #:use-module (conditions internal data format)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (record-builder))

;; Guile has these in modules that are slow to load, so they are known only where
;; those are loaded.
(define late-types
  '(((rnrs arithmetic flonums) &no-infinities &no-nans)
    ((srfi srfi-18) &join-timeout-exception &terminated-thread-exception
     &abandoned-mutex-exception &uncaught-exception)))

(define (loaded-late-types)
  (append-map (match-lambda
                ((name . types)
                 (match (resolve-module name #f #:ensure #f)
                   (#f '())
                   (module (filter condition-type?
                                   (map (lambda (type) (module-ref module type #f)) types))))))
              late-types))

(define (foreign-record lineage fields values ancestor unknown)
  "Return what stands for a record of the types LINEAGE, of which those named
UNKNOWN, under ANCESTOR, are not known here."
  (let* ((instance (%instance ancestor values))
         (symbols (append-map (lambda (name) (%symbols-by-name name ancestor)) unknown))
         (fields (if (and (memq 'uncaught symbols) (= (length fields) 1))
                     '(subcondition)
                     fields)))
    (%symbolic (append (reverse unknown) (condition-types instance) symbols)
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
                             (append types (loaded-late-types)))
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
