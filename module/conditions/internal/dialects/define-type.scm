;;; SRFI 35's `define-condition-type', which three dialects share.

(define-module (conditions internal dialects define-type)
  #:autoload (conditions internal expand conditions) (expand-srfi-35-definition)
  #:replace (define-condition-type))

(define-syntax define-condition-type
  (lambda (form)
    "(define-condition-type type parent predicate (field accessor) ...)
Define a condition type, its predicate, and an accessor for each field."
    (expand-srfi-35-definition form)))
