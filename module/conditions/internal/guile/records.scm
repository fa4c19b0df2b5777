;;; What Guile's record modules keep to themselves.

(define-module (conditions internal guile records)
  #:use-module (conditions internal core)
  #:use-module ((rnrs records procedural) #:select ((record-accessor . r6rs-accessor)))
  #:use-module ((ice-9 threads) #:select (make-mutex with-mutex))
  #:export (record-printer
            plain-accessor?
            not-a-record-message
            r6rs-type-named
            r6rs-descriptor-of
            register-r6rs-type!))

(define (record-printer record)
  "Return the procedure that prints RECORD, or #f."
  (struct-ref (struct-vtable record) vtable-index-printer))

(define (plain-accessor? proc)
  "Return true if PROC came from Guile's or R6RS's record-accessor, so that it
only reads a field."
  (let ((type (%standard-type '&message)))
    (or (%same-code? proc (record-accessor type 'message))
        (%same-code? proc (r6rs-accessor type 0)))))

;; What an R6RS record predicate throws on a struct that is no record.
(define not-a-record-message "not-a-record-type")

;;; (rnrs records syntactic) finds a parent by its name, in a private table.

(define table-lock (make-mutex))

(define (call-guiles-table name . args)
  (let ((proc (module-ref (resolve-module '(rnrs records syntactic)) name #f)))
    (and proc (with-mutex table-lock (apply proc args)))))

(define (r6rs-type-named name)
  "Return the type that the table has under NAME, or #f."
  (call-guiles-table 'lookup-record-type-descriptor name))

(define (r6rs-descriptor-of type)
  "Return the constructor descriptor that the table has for TYPE, or #f."
  (let ((name (record-type-name type)))
    (and (eq? type (r6rs-type-named name))
         (call-guiles-table 'lookup-record-constructor-descriptor name))))

(define (register-r6rs-type! name type descriptor)
  "Enter TYPE, with its constructor DESCRIPTOR, in the table under NAME."
  (call-guiles-table 'register-record-type name type descriptor))
