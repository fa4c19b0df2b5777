;;; SRFI 35, exactly.  It can stand in for (srfi srfi-35).

(define-module (conditions srfi-35)
  #:use-module (conditions internal core)
  #:use-module (conditions internal dialects define-type)
  #:use-module (conditions internal base standard-types)
  #:autoload (conditions internal expand conditions) (expand-srfi-35-condition)
  #:re-export-and-replace (make-condition-type
                           define-condition-type
                           condition-type?
                           (srfi-35:make-condition . make-condition)
                           condition?
                           condition-has-type?
                           (srfi-35:condition-ref . condition-ref)
                           make-compound-condition
                           extract-condition
                           &condition
                           &message message-condition? condition-message
                           &serious serious-condition?
                           &error error?)
  #:replace (condition))

(cond-expand-provide (current-module) '(srfi-35))

(define-syntax condition
  (lambda (form)
    "(condition (type (field value) ...) ...)
Return a condition of all the TYPEs.  A field that is left out is taken
from the first clause that gives it for a shared supertype."
    (expand-srfi-35-condition form)))
