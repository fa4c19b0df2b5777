;;; The module in which a failure happened.

(define-module (conditions internal report modules)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal report failure)
  #:use-module (conditions internal report files)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (module-of-file
            failure-module))

(define (module-of-file file)
  "Return the loaded module whose source is FILE, or #f."
  (define base (basename file))
  (find (lambda (module)
          (let ((name (module-filename module)))
            (and (string? name)
                 (string-suffix? base name)
                 (equal? (find-source name) file))))
        (loaded-modules)))

(define (failure-module failure)
  "Return the module of the code that failed, or else the one that was current."
  (or (match (failure-frames failure)
        ((frame . _) (and=> (frame-location frame) (compose module-of-file location-file)))
        (() #f))
      (and=> (failure-stack failure) stack-module)
      (current-module)))
