;;; The conditions of the R6RS draft, as amended by the editors' response
;;; to formal comment 75.

(define-module (conditions r6rs-draft)
  #:use-module (conditions internal core)
  #:use-module (conditions internal dialects define-type)
  #:use-module (conditions internal base support)
  #:autoload (conditions internal expand conditions) (expand-draft-condition)
  #:re-export-and-replace (make-condition-type
                           define-condition-type
                           condition-type?
                           (draft:make-condition . make-condition)
                           condition?
                           condition-has-type?
                           condition->list
                           (draft:condition-ref . condition-ref)
                           make-compound-condition)
  #:replace (condition))

(re-export-module '(conditions internal base standard-types))

(define-syntax condition
  (lambda (form)
    "(condition (type (field value) ...) ...)
Return a condition of all the TYPEs.  Each clause gives every field."
    (expand-draft-condition form)))
