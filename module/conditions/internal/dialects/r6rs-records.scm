;;; Conditions as R6RS records.
;;;
;;; Guile's (rnrs records syntactic) finds a parent by its name, in a
;;; private table that holds only the types it defined, and its predicates
;;; throw on a struct that is no record.  The forms here use the type that
;;; a name is bound to, so any condition type will do.

(define-module (conditions internal dialects r6rs-records)
  #:use-module (conditions internal core)
  #:use-module (conditions internal descriptors)
  #:use-module (conditions internal guile records)
  #:use-module (conditions internal runtime)
  #:use-module (conditions internal base support)
  #:autoload (conditions internal expand records) (expand-record-definition)
  #:re-export-and-replace (record-constructor-descriptor)
  #:replace (condition-predicate
             condition-accessor
             record-type-descriptor
             define-record-type))

(define (condition-predicate type)
  "Return a predicate for the conditions that belong to TYPE."
  (check-argument 'condition-predicate condition-type? type "a condition type")
  (lambda (obj)
    (%instance? obj type)))

(define (field-read-by proc type)
  "If PROC just reads a field of TYPE, a user's, return its place from the end.
Reading it directly is three times as fast."
  (and (not (%standard-name type))
       (plain-accessor? proc)
       (let ((size (length (record-type-fields type))))
         (call-with-total-guard (const (const #f))
                                (lambda () (proc (%instance type (iota size size -1))))))))

(define (condition-accessor type proc)
  "Return a procedure that applies PROC to the first component of a
condition that belongs to TYPE."
  (check-argument 'condition-accessor condition-type? type "a condition type")
  (check-argument 'condition-accessor procedure? proc "a procedure")
  (let ((from-end (field-read-by proc type)))
    (if from-end
        (lambda (condition) (%user-field condition type from-end 'condition-accessor))
        (lambda (condition) (proc (%component condition type 'condition-accessor))))))

(define (record-type-descriptor obj)
  "Return OBJ if it is a record type, as R6RS's form does.  If it is a
record, return its type, as Guile's procedure does."
  (cond ((record-type? obj) obj)
        ((record? obj) (struct-vtable obj))
        (else (fail 'record-type-descriptor '(domain type) obj
                    "expected a record type or a record, but got ~S" obj))))

(define-syntax define-record-type
  (lambda (form)
    "(define-record-type name clause ...)
R6RS's define-record-type, where a condition type can be the parent."
    (expand-record-definition form)))
