;;; Reports for the errors that an explained program prints and survives.

(define-module (conditions internal explain printing)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile core-format)
  #:use-module (conditions internal report settings)
  #:use-module (conditions internal stack trace)
  #:autoload (conditions internal explain live-report) (print-explained)
  #:autoload (conditions internal report first-raise) (trace-for-condition)
  #:export (explain-printing!))

(define (explain-printing! show-values?)
  "Make Guile's exception printer give reports, which SHOW-VALUES? or not.  Their code is
loaded when the first is needed."
  (show-values! show-values?)
  (variable-set! trace-hook
                 (lambda (obj trace)
                   (or (false-if-error (call-as-tool (lambda () (trace-for-condition obj trace))))
                       trace)))
  ;; That module sets a printer as it loads.
  (resolve-interface '(ice-9 exceptions))
  (for-each (lambda (key)
              (let ((earlier (%exception-printer key)))
                (set-exception-printer!
                 key
                 (lambda (port key args default-printer)
                   (define (as-guile)
                     (if earlier (earlier port key args default-printer) (default-printer)))
                   (call-as-tool (lambda () (print-explained port key args as-guile)))))))
            (cons '%exception (delq 'quit (%classified-keys)))))
