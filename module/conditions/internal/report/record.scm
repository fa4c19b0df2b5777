;;; Records with many fields, most of which have a usual value.

(define-module (conditions internal report record)
  #:export (define-public-record
            define-field-procedures))

(define-syntax-rule (define-field-procedures type field accessor modifier ...)
  (begin (define-public accessor (record-accessor type 'field))
         (define-public modifier (record-modifier type 'field))
         ...))

(define-syntax-rule (define-public-record type constructor predicate
                      (field default accessor modifier ...) ...)
  "Define and export a record type whose CONSTRUCTOR takes a keyword for each
FIELD.  An instance prints as the name of its type, as it may hold secrets."
  (begin
    (define type
      (make-record-type 'type '(field ...)
                        (lambda (_ port) (simple-format port "#~a" 'type))))
    (define-public constructor
      (let ((construct (record-constructor type)))
        (lambda* (#:key (field default) ...) (construct field ...))))
    (define-public predicate (record-predicate type))
    (define-field-procedures type field accessor modifier ...)
    ...))
