;;; The trace for the report of an error that is being raised.

(define-module (conditions internal report first-raise)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal stack captures)
  #:use-module (conditions internal stack raises)
  #:use-module (conditions internal stack trace)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-11)
  #:autoload (conditions internal report frame-values) (trace-with-values)
  #:export (trace-for-report
            trace-for-condition))

(define (trace-for-report obj live values?)
  "OBJ is being raised, and LIVE is a trace of the current stack.  Return a trace of where it was
first raised, which has VALUES? or not; and the raise whose handler was running there, or #f."
  (let*-values (((stack) (delay (make-stack #t)))
                ((trace) (from-first-raise obj live stack))
                ((first first-stack)
                 (if values?
                     (first-raise-among (recent-captures) obj trace (force stack))
                     (values #f #f))))
    (let* ((stack (if first (delay first-stack) stack))
           (plain (or first trace))
           (full (or (and values? (false-if-error (trace-with-values plain (force stack))))
                     plain)))
      (values (if first (make-trace #:like full #:later trace) full)
              (false-if-error (raise-being-handled obj full stack))))))

(define (trace-for-condition obj live)
  "Likewise, but return only a trace without values.  Keep what is needed to read them later."
  (let ((trace (from-first-raise obj live (delay (make-stack #t)))))
    (keep-stack! trace)
    trace))
