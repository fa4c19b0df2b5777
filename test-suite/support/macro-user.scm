;;; A module that uses each macro, to be compiled with all warnings on.

(define-module (test-suite support macro-user)
  #:use-module (conditions)
  #:use-module ((conditions r6rs) #:select (define-record-type))
  #:export (make-retry retry? retry-delay make-again again?
            job? job-status make-host host? host-name plain? try))

(define-condition-type &job &error job? (status job-status))
(define-condition-type &host &condition make-host host? (name host-name))
(define-condition-type &plain &job plain?)

(define-record-type retry (parent &job) (fields delay))
(define-record-type again (parent retry))

(define (try thunk)
  (guard (e ((job? e) => list)
            ((host? e))
            (else (condition (&job (status 1)) (&host (name "h")))))
    (guard (unused (#f (condition (&job &host) (status 1) (name "h"))))
      (with-condition-context "trying"
        (thunk)))))
