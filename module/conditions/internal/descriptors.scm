;;; The constructor descriptors of R6RS record types.
;;;
;;; Guile's private table of them is read and kept up to date, so that types
;;; from either `define-record-type' can be parents in the other.  Users'
;;; compiled files call these exports, as they do those of `runtime'.

(define-module (conditions internal descriptors)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile records)
  #:use-module ((rnrs records procedural)
                #:select (make-record-constructor-descriptor))
  #:export (record-constructor-descriptor
            declare-constructor-descriptor!))

(define declared-descriptor (make-object-property))

(define (default-descriptor type)
  (make-record-constructor-descriptor type #f #f))

(define (record-constructor-descriptor type)
  "Return the constructor descriptor of the record or condition type TYPE."
  (check-argument 'record-constructor-descriptor record-type? type
                  "a record type")
  (or (declared-descriptor type)
      (r6rs-descriptor-of type)
      (default-descriptor type)))

(define (declare-constructor-descriptor! type parent protocol)
  "Make, note and return the constructor descriptor of TYPE.  PARENT is the
descriptor of its parent, and either it or PROTOCOL may be #f."
  (let ((descriptor (make-record-constructor-descriptor type parent protocol)))
    (when protocol
      (set! (declared-descriptor type) descriptor))
    (register-r6rs-type! (record-type-name type) type descriptor)
    descriptor))

;; Guile's form can then extend a standard type.  A name that is taken belongs
;; to some other module's record.
(module-for-each (lambda (name _)
                   (let ((type (%standard-type name)))
                     (when (and type (not (r6rs-type-named name)))
                       (register-r6rs-type! name type (default-descriptor type)))))
                 (resolve-interface '(conditions internal base standard-types)))
