;;; Going on when an optional step fails.
;;;
;;; A report must not fail because one hint did, nor an import because a cache
;;; cannot be written.  That would also hide our own bugs.  So the test suite sets
;;; GUILE_CONDITIONS_STRICT, and then a programming error ends the process.

(define-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile handlers)
  #:export (false-if-error
            call-or-false))

(define programming-errors
  '(keyword-argument-error match-error numerical-overflow out-of-range unbound-variable
    wrong-number-of-args wrong-type-arg))

(define (exit-if-strict obj where)
  (when (and (memq (%throw-key obj) programming-errors) (getenv "GUILE_CONDITIONS_STRICT"))
    (let ((port (fdes->outport 2)))
      (simple-format port "guile-conditions: a bug was hidden at ~a: ~a~%" where
                     (wg2:condition-ref obj 'message))
      (force-output port)
      (primitive-exit 70))))

(define (call-or-false thunk where)
  "Do what false-if-error does.  WHERE is the place of our code, or #f for the user's."
  (let ((outcome (call-for-outcome thunk)))
    (cond ((pair? outcome) (apply values outcome))
          ((null? outcome) #f)
          ((not where) #f)
          ((%exit-request? (vector-ref outcome 0)) (raise-exception (vector-ref outcome 0)))
          (else (exit-if-strict (vector-ref outcome 0) where)
                #f))))

(define-syntax false-if-error
  (lambda (form)
    "(false-if-error [#:user-code] body ...)
Return the values of BODY, or #f if it raises.  Unlike false-if-exception, this
works inside a running handler.  #:user-code says that the errors of BODY are
not our bugs, and that it may not even exit."
    (syntax-case form ()
      ((_ #:user-code body ...) #'(call-or-false (lambda () body ...) #f))
      ((_ body ...)
       (let ((source (or (syntax-source form) '())))
         #`(call-or-false (lambda () body ...)
                          #,(simple-format #f "~a:~a" (assq-ref source 'filename)
                                           (+ 1 (or (assq-ref source 'line) 0)))))))))
