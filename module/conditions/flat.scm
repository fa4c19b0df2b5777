;;; The flat model proposed in R6RS formal comment 75: a condition
;;; implements several types, and has each field name once.

(define-module (conditions flat)
  #:use-module (conditions internal core)
  #:use-module (conditions internal dialects define-type)
  #:use-module (conditions internal base support)
  #:autoload (conditions internal expand conditions) (expand-flat-condition)
  #:re-export-and-replace (make-condition-type
                           define-condition-type
                           condition-type?
                           (flat:make-condition . make-condition)
                           condition?
                           condition-has-type?
                           (srfi-35:condition-ref . condition-ref)
                           condition-as)
  #:replace (condition))

(re-export-module '(conditions internal base standard-types))

(define-syntax condition
  (lambda (form)
    "(condition (type ...) (field value) ...)
Return a condition of all the TYPEs.  Each field is given once."
    (expand-flat-condition form)))
