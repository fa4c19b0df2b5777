;;; Our reports, where Guile prints an exception.

(define-module (conditions internal report exception-printer)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal render headline)
  #:use-module (conditions internal render text)
  #:use-module (conditions internal report diagnose)
  #:use-module (conditions internal stack throws)
  #:use-module (conditions internal stack trace)
  #:autoload (conditions internal stack summary) (trace-from-raise)
  #:export (install-printer!))

(define (print-report port key args)
  (let* ((obj (throw->object key args))
         (trace (or (condition-trace obj) (false-if-error (trace-from-raise (current-trace))))))
    (display (failure->text (diagnose (%name-files obj #t) #:trace trace #:backtrace? #f)
                            port)
             port)))

(define (printer-before earlier)
  "Return our printer.  A report asks it about a throw that has no message, and
that is for EARLIER, a printer or #f, to answer."
  (lambda (port key args default-printer)
    (cond ((not (asking-printer?)) (print-report port key args))
          (earlier (earlier port key args default-printer))
          (else (default-printer)))))

(define (install-printer!)
  "Do what install-condition-printer! does."
  (remember-raises!)
  (for-each (lambda (key) (set-exception-printer! key (printer-before (%exception-printer key))))
            (cons '%exception (delq 'quit (%classified-keys)))))
