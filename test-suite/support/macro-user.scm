;;; A module that uses each macro, to be compiled with all warnings on.

(define-module (test-suite support macro-user)
  #:use-module (conditions)
  #:use-module ((conditions r6rs) #:select (define-record-type))
  #:use-module ((srfi srfi-123) #:prefix srfi:)
  #:export (make-cell cell? cell-value set-cell-value! make-id id? id-number era
            make-retry retry? retry-delay make-again again?
            job? job-status make-host host? host-name plain? try))

(define-condition-type &job &error job? (status job-status))
(define-condition-type &host &condition make-host host? (name host-name))
(define-condition-type &plain &job plain?)

(define-record-type retry (parent &job) (fields delay))
(define-record-type again (parent retry))

(srfi:define-record-type <cell> (make-cell value) cell?
  (value cell-value set-cell-value!))
(define-immutable-record-type <id> (make-id number) id? (number id-number))

(module-version-case (rnrs base)
  ((6) (define (era v) (version-case v ("^1" 'old) (else 'new)))))

(define (try thunk)
  (guard (e ((job? e) => list)
            ((host? e))
            (else (condition (&job (status 1)) (&host (name "h")))))
    (guard (unused (#f (condition (&job &host) (status 1) (name "h"))))
      (with-condition-context "trying"
        (with-backtrace (thunk))))))
