;;; What the other modules share: raising errors, records, and passing on
;;; exports.

(define-module (conditions internal support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile modules)
  #:export (fail
            check-argument
            plain-record-type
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

(define-syntax define-plain-record
  (syntax-rules ()
    "Define an immutable record type, with or without a predicate.  SRFI 9's
form would be warned of for each procedure that only other modules use."
    ((_ name constructor (field accessor) ...)
     (define-values (constructor accessor ...)
       (let ((type (plain-record-type 'name '(field ...))))
         (values (record-constructor type) (record-accessor type 'field) ...))))
    ((_ name constructor predicate (field accessor) ...)
     (define-values (constructor predicate accessor ...)
       (let ((type (plain-record-type 'name '(field ...))))
         (values (record-constructor type) (record-predicate type)
                 (record-accessor type 'field) ...))))))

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
