;;; SRFI 123 under its standard name.

(define-module (srfi srfi-123)
  #:use-module (conditions internal base support))

(re-export-module '(conditions ref))

(cond-expand-provide (current-module) '(srfi-123))
