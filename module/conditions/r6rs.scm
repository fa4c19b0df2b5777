;;; R6RS conditions.  It stands in for (rnrs conditions), and for the parts
;;; of (rnrs) that define the &i/o types.

(define-module (conditions r6rs)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile modules)
  #:use-module (conditions internal base support)
  #:autoload (conditions internal expand conditions) (expand-r6rs-definition)
  #:re-export-and-replace ((r6rs:condition . condition)
                           simple-conditions
                           condition?)
  #:replace (define-condition-type))

(re-export-module '(conditions internal base standard-types))
(re-export-module '(conditions internal dialects r6rs-records))

(define-syntax define-condition-type
  (lambda (form)
    "(define-condition-type type parent constructor predicate
  (field accessor) ...)
Define a condition type with its procedures.  CONSTRUCTOR takes the value
of each field, inherited ones first."
    (expand-r6rs-definition form)))

(prefer-rnrs-in-programs!)
