;;; The form and the module in which a failure happened.

(define-module (conditions internal failure code)
  #:use-module (conditions internal base cache)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal stack frames)
  #:use-module (srfi srfi-1)
  #:export (module-of-file
            failure-module
            failure-form))

(define file-modules (make-cache 1000))

(define (module-of-file file)
  "Return the loaded module whose source is FILE, or #f."
  (define base (basename file))
  (define (from-file? module)
    (let ((name (module-filename module)))
      (and (string? name) (string-suffix? base name) (equal? (find-source name) file))))
  (file-modules file identity
                (lambda () (find from-file? (cons (current-module) (loaded-modules))))))

(define (failure-module failure)
  "Return the module of the code that failed, or else the one that was current."
  (or (and=> (failure-location failure) (compose module-of-file location-file))
      (and=> (failure-stack failure) stack-module)
      (current-module)))

(define (failure-form failure)
  "Return the source form at the place of FAILURE, or #f."
  (form-at-location (failure-source failure) (failure-location failure)))
