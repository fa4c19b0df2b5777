;;; What call-with-error-reporting does once something is raised.

(define-module (conditions internal report exit)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal report failure)
  #:use-module (conditions internal report gather)
  #:use-module (conditions internal report render text)
  #:use-module (conditions internal report values)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal report stack) (trace-during)
  #:export (report-warning
            unhandled-raises
            report-raises))

(define (write-report failure port label options)
  (display (string-append (apply failure->text failure port #:label label options) "\n") port)
  (force-output port))

(define (report-warning warning trace port . options)
  "Write the report of WARNING, which was raised at TRACE, to PORT.  OPTIONS are
for failure->text."
  (write-report (gather-failure warning #:trace trace #:backtrace? #f) port 'warning options))

(define (unhandled-raises raises)
  "Return RAISES, which are latest first, in their order and without those that
the program got over.  One is unhandled if the next came while it was unwinding."
  (match raises
    ((latest . (and earlier (previous . _)))
     (let ((trace (raise-trace latest))
           (before (raise-trace previous)))
       (match (if (and trace before) (trace-during trace before) (or trace 'unknown))
         (#f (list latest))
         (own (append (unhandled-raises earlier)
                      (list (make-raise (raise-object latest) (and (trace? own) own))))))))
    (_ raises)))

(define (first-trace raise)
  "Return the trace of the first raise of the object of RAISE.  If it is being
raised still, the trace of RAISE is as good, and may have values."
  (let ((trace (raise-trace raise))
        (kept (condition-trace (raise-object raise))))
    (if (or (not kept) (and trace (not (received-trace? kept)) (trace-during trace kept)))
        trace
        kept)))

(define (broken-pipe? raise)
  (let ((obj (raise-object raise)))
    (and (condition? obj)
         (eqv? (wg2:condition-ref obj 'errno) EPIPE)
         (%output-is-abandoned?))))

(define clean-up-note
  (make-note #:kind 'note #:text "this was raised while cleaning up after the error above"))

(define (report-raises raises port . options)
  "Write the reports of RAISES to PORT, and return the status to exit with.
OPTIONS are for failure->text."
  (define (report raise . notes)
    (let ((failure (gather-failure (raise-object raise) #:trace (first-trace raise))))
      (set-failure-notes! failure (append (failure-notes failure) notes))
      (write-report failure port 'error options)))
  (match (remove broken-pipe? raises)
    (() (+ 128 SIGPIPE))
    ((first . later)
     (report first)
     (for-each (lambda (raise) (report raise clean-up-note)) (take-at-most max-items later))
     1)))
