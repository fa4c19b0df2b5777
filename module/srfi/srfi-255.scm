;;; SRFI 255 under its standard name.

(define-module (srfi srfi-255)
  #:use-module (conditions internal base support))

(re-export-module '(conditions restart))

(cond-expand-provide (current-module) '(srfi-255))
