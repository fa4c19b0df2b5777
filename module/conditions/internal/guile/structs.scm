;;; Records with many fields, most of which have a usual value.

(define-module (conditions internal guile structs)
  #:use-module (conditions internal base support)
  #:export (define-public-record
            define-modifiers))

(define-syntax-rule (define-modifiers type field modifier ...)
  (begin (define-public modifier (record-modifier type 'field))
         ...))

(define-syntax-rule (define-public-record type constructor predicate
                      (field default accessor modifier ...) ...)
  "Define and export a record type whose CONSTRUCTOR takes a keyword for each
FIELD.  An instance prints as the name of its type, as it may hold secrets."
  (begin
    (define type
      (make-record-type 'type '(field ...)
                        (lambda (_ port) (simple-format port "#~a" 'type))))
    (define* (constructor #:key (field default) ...) (make-struct/simple type field ...))
    (define (predicate obj) (and (struct? obj) (eq? (struct-vtable obj) type)))
    (define-field-accessors type 0 accessor ...)
    (export constructor predicate accessor ...)
    (define-modifiers type field modifier ...)
    ...))
