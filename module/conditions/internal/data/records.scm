;;; Finding a record's type again, among those that the receiver has.

(define-module (conditions internal data records)
  #:use-module (conditions internal core)
  #:use-module (conditions internal data format)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (record-builder))

;; These types of Guile's are in modules that are slow to load.  So they are
;; recognised only in a process that has loaded them already.
(define optional-types
  '(((rnrs arithmetic flonums) &no-infinities &no-nans)
    ((srfi srfi-18) &join-timeout-exception &terminated-thread-exception
     &abandoned-mutex-exception &uncaught-exception)))

(define (loaded-optional-types)
  (append-map (match-lambda
                ((name . types)
                 (match (resolve-module name #f #:ensure #f)
                   (#f '())
                   (module (filter condition-type?
                                   (map (lambda (type) (module-ref module type #f)) types))))))
              optional-types))

(define-plain-record known-type make-known-type
  (type known-type-descriptor)
  (ancestry known-type-ancestry))

(define (type->known-type type)
  (make-known-type type (type-ancestry type)))

(define (known-type-depth known)
  (length (ancestry-levels (known-type-ancestry known))))

(define (nearest-known-type ancestry known-types)
  "Return the most specific of KNOWN-TYPES that ANCESTRY is or descends from, or
else its standard ancestor."
  (define (ancestor? known)
    (let ((other (known-type-ancestry known)))
      (and (eq? (ancestry-standard other) (ancestry-standard ancestry))
           (<= (known-type-depth known) (length (ancestry-levels ancestry)))
           (every equal? (ancestry-levels other) (ancestry-levels ancestry)))))
  (fold (lambda (known best)
          (if (and (> (known-type-depth known) (known-type-depth best)) (ancestor? known))
              known
              best))
        (type->known-type (%standard-type (ancestry-standard ancestry)))
        known-types))

(define (ancestry-fields ancestry)
  (append (record-type-fields (%standard-type (ancestry-standard ancestry)))
          (append-map cdr (ancestry-levels ancestry))))

(define (fields->properties fields values)
  ;; Of two fields with one name, the subtype's counts.
  (let ((table (make-hash-table)))
    (for-each (lambda (field value) (hashq-set! table field value)) fields values)
    (map (lambda (field) (cons field (hashq-ref table field))) fields)))

(define (stand-in ancestry values ancestor unknown)
  "Return a condition that stands for a record of ANCESTRY with VALUES.  The type
ANCESTOR is known here, and those below it, whose names are UNKNOWN, are not."
  (let* ((instance (%instance ancestor values))
         (symbols (append-map (lambda (name) (%symbols-by-name name ancestor)) unknown))
         (fields (if (and (memq 'uncaught symbols) (= (length values) 1))
                     '(subcondition)
                     (ancestry-fields ancestry))))
    (%symbolic (append (reverse unknown) (condition-types instance) symbols)
               (fields->properties fields values)
               #f
               (list instance
                     (%attach (make-exception) '&foreign-record
                              (make-foreign-record ancestry values))))))

(define (record-builder types)
  "Return a procedure that makes a condition from an ancestry and the values of
its fields, or returns #f if their number is wrong.  It knows TYPES and their
ancestors."
  (define known-types
    (map type->known-type
         (remove %reserved-type?
                 (delete-duplicates
                  (append-map (lambda (type)
                                (cons type (vector->list (record-type-parents type))))
                              (append types (loaded-optional-types)))
                  eq?))))
  (lambda (ancestry values)
    (and (= (length (ancestry-fields ancestry)) (length values))
         (let* ((known (nearest-known-type ancestry known-types))
                (type (known-type-descriptor known)))
           (match (drop (ancestry-levels ancestry) (known-type-depth known))
             (() (%instance type values))
             (((names . _) ...) (stand-in ancestry values type names)))))))
