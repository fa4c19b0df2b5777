;;; Our reports, where Guile prints an exception.

(define-module (conditions internal report printer)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal report full)
  #:use-module (conditions internal report gather)
  #:use-module (conditions internal report statements)
  #:use-module (conditions internal report values)
  #:use-module (conditions internal runtime)
  #:autoload (conditions internal report frames) (trace-from-raise)
  #:export (install-printer!))

;; The condition that was last passed on with context or a backtrace.
(define last-passed (make-thread-local-fluid #f))

(define (raised-object key args)
  "Return the object whose exception-kind and exception-args are KEY and
ARGS.  Guile hands a printer only those, which hold no context."
  (let ((passing (fluid-ref last-passed)))
    (cond ((and (eq? key '%exception) (= (length args) 1)) (car args))
          ((and passing
                (eq? key (exception-kind passing))
                (= (length args) (length (exception-args passing)))
                (and-map identity (map eq? args (exception-args passing))))
           passing)
          (else (make-exception-from-throw key args)))))

(define (print-report port key args)
  (let* ((obj (raised-object key args))
         (trace (or (condition-trace obj) (attempt (trace-from-raise (current-trace))))))
    (display (full-report (full-facts (%name-files obj #t) #:trace trace #:backtrace? #f)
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
  (variable-set! passing-hook (lambda (condition) (fluid-set! last-passed condition)))
  (for-each (lambda (key) (set-exception-printer! key (printer-before (%exception-printer key))))
            (cons '%exception (delq 'quit (%classified-keys)))))
