;;; Our own record types.  Their accessors read the struct directly, which takes a third of the
;;; time of those from record-accessor.  An instance prints as the name of its type alone, as it
;;; may hold secrets.

(define-module (conditions internal guile structs)
  #:export (plain-record-type
            define-field-accessors
            define-plain-record
            define-public-record
            define-modifiers))

(define (plain-record-type name fields)
  "Return a record type whose instances print as their NAME alone."
  (make-record-type name (map (lambda (field) (list 'immutable field)) fields)
                    (lambda (_ port) (simple-format port "#<~a>" name))))

(define-syntax define-field-accessors
  (syntax-rules ()
    "Define each ACCESSOR for the next field of TYPE, from INDEX."
    ((_ type index) (begin))
    ((_ type index accessor others ...)
     (begin
       (define (accessor record)
         (if (and (struct? record) (eq? (struct-vtable record) type))
             (struct-ref record index)
             (scm-error 'wrong-type-arg 'accessor "Wrong type argument: ~S"
                        (list record) (list record))))
       (define-field-accessors type (+ index 1) others ...)))))

(define-syntax define-plain-record
  (lambda (form)
    "Define an immutable record type, with or without a predicate.  SRFI 9's
form would be warned of for each procedure that only other modules use."
    (syntax-case form ()
      ((_ name constructor (field accessor) ...)
       (with-syntax ((type (datum->syntax #'name (symbol-append '< (syntax->datum #'name) '>))))
         #'(begin
             (define type (plain-record-type 'name '(field ...)))
             (define (constructor field ...) (make-struct/simple type field ...))
             (define-field-accessors type 0 accessor ...))))
      ((_ name constructor predicate (field accessor) ...)
       (with-syntax ((type (datum->syntax #'name (symbol-append '< (syntax->datum #'name) '>))))
         #'(begin
             (define-plain-record name constructor (field accessor) ...)
             (define predicate (record-predicate type))))))))

(define-syntax-rule (define-modifiers type field modifier ...)
  (begin (define-public modifier (record-modifier type 'field))
         ...))

(define-syntax define-public-record
  (syntax-rules ()
    "Define and export a record type.  If its fields have defaults, then its CONSTRUCTOR takes
a keyword for each, and #:like, a record from which to take those that are not given."
    ((_ name constructor (field accessor) ...)
     (begin (define-plain-record name constructor (field accessor) ...)
            (export constructor accessor ...)))
    ((_ type constructor predicate (field default accessor modifier ...) ...)
     (begin
       (define type
         (make-record-type 'type '(field ...) (lambda (_ port) (simple-format port "#~a" 'type))))
       (define-field-accessors type 0 accessor ...)
       (define* (constructor #:key like (field (if like (accessor like) default)) ...)
         (make-struct/simple type field ...))
       (define (predicate obj) (and (struct? obj) (eq? (struct-vtable obj) type)))
       (export constructor predicate accessor ...)
       (define-modifiers type field modifier ...)
       ...))))
