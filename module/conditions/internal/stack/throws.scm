;;; From a key and its arguments back to the object that was raised.
;;;
;;; Those are all that a printer, a `catch' or an old SRFI 64 is given, and they hold no context.
;;; So we remember the last raise that was passed on with more.

(define-module (conditions internal stack throws)
  #:use-module (conditions internal core)
  #:use-module (conditions internal stack trace)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal stack summary) (trace-during)
  #:export (thrown-as?
            thrown-again?
            remember-raises!
            throw->object))

(define (thrown-as? obj key args)
  "Return true if OBJ is a throw of the very objects in ARGS to KEY."
  (and (condition? obj) key (eq? key (%throw-key obj))
       (list? args) (list? (%throw-arguments obj))
       (list= eq? args (%throw-arguments obj))))

(define (thrown-again? obj earlier)
  "Return true if OBJ is a throw of what `catch' got for the raised object EARLIER."
  (thrown-as? obj (exception-kind earlier) (exception-args earlier)))

(define last-passed (make-thread-local-fluid #f))

(define (remember! condition)
  "Compiled code may throw the very same constants each time.  Then only the stack
tells one raise from the next."
  (let ((args (%throw-arguments condition)))
    (fluid-set! last-passed
                (and (list? args)
                     (make-raise condition
                                 (and (not (any %allocated-pair? args)) (current-trace)))))))

(define (remember-raises!)
  "Start to note what throw->object needs."
  (variable-set! passing-hook remember!))

(define* (throw->object key args #:key unwound?)
  "Return the object whose exception-kind and exception-args are KEY and ARGS.  It is being raised
still, unless the stack has UNWOUND?."
  (let ((passed (fluid-ref last-passed)))
    (cond ((and (eq? key '%exception) (= (length args) 1)) (car args))
          ((and passed
                (thrown-as? (raise-object passed) key args)
                (or unwound? (not (raise-trace passed))
                    (trace-during (current-trace) (raise-trace passed))))
           (raise-object passed))
          (else (make-exception-from-throw key args)))))
