;;; What the other modules share: raising errors, records, and passing on
;;; exports.

(define-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile modules)
  #:export (fail
            check-argument
            plain-record-type
            define-field-accessors
            define-plain-record
            re-export-module
            in-fiber?))

(define (fail who types what format . args)
  "Raise an error of the symbol TYPES from WHO, about the value WHAT.
FORMAT and ARGS make its message; no value is printed without bound."
  (%raise-error who types `((what . ,what)) format args))

(define-syntax-rule (check-argument who valid? value expected)
  "Raise a type error from WHO unless VALUE is VALID?."
  (unless (valid? value)
    (fail who '(domain type) value "expected ~A, but got ~S" expected value)))

(define (plain-record-type name fields)
  "Return a record type whose instances print as their NAME alone."
  (make-record-type name (map (lambda (field) (list 'immutable field)) fields)
                    (lambda (_ port) (simple-format port "#<~a>" name))))

(define-syntax define-field-accessors
  (syntax-rules ()
    "Define each ACCESSOR for the next field of TYPE, from INDEX.  They take a third
of the time of those from record-accessor, which find their field at run time."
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

(define* (re-export-module name #:key (except '()))
  "Export from the current module what the module NAME exports, apart from
the names in EXCEPT and those already exported.  A binding that replaces
Guile's there does so here."
  (let ((from (resolve-interface name))
        (to (module-public-interface (current-module))))
    (module-for-each
     (lambda (symbol variable)
       (unless (or (memq symbol except) (module-local-variable to symbol))
         (module-add! to symbol variable)
         (when (replacement? from symbol)
           (mark-replacement! to symbol))))
     from)))

(define (in-fiber?)
  "Return true if this code runs under Fibers.  That library is never loaded to ask."
  (define (ask module name)
    (let ((module (resolve-module module #f #:ensure #f)))
      (and module ((module-ref module name (const #f))) #t)))
  (or (ask '(fibers scheduler) 'current-scheduler)
      (ask '(fibers internal) 'current-fiber)))
