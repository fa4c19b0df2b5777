;;; A full stack or heap.

(define-module (conditions internal hints exhaustion)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:autoload (conditions internal origin arguments) (calls?)
  #:autoload (conditions internal origin expressions) (expression-excerpt expression-form
                                                       expression-operator expression-value
                                                       frame-expression guiles-operator
                                                       running-procedure subexpression)
  #:autoload (conditions internal source bindings) (procedure-formals)
  #:autoload (conditions internal source forms) (form-ancestors form-operator form-parent
                                                 list-form?)
  #:export (explain-missing-backtrace
            explain-endless-recursion))

(define (explain-missing-backtrace failure)
  "Say that Guile unwound before the stack could be kept."
  (define (note text)
    (list (make-note #:kind 'note #:text text)))
  (case (and (not (failure-stack failure)) (failure-key failure))
    ((stack-overflow)
     (note "Guile unwinds a full stack before a handler can see it; to get a backtrace, \
bound the stack with call-with-stack-overflow-handler"))
    ((out-of-memory)
     (note "Guile unwinds from a full heap before a handler can see the stack, so there \
is no backtrace"))
    (else '())))

(define (always-evaluated? call procedure)
  "Return true if only calls of procedures are between the form PROCEDURE and its part CALL."
  (every (lambda (outer)
           (and=> (and (list-form? outer) (expression-operator (subexpression call outer)))
                  (compose procedure? expression-value)))
         (take-while (lambda (outer) (not (eq? outer procedure)))
                     (form-ancestors (expression-form call)))))

(define (endless-call frames module)
  "Return the call in the first of FRAMES, if its procedure makes it of itself whatever happens."
  (let* ((call (frame-expression frames module))
         (procedure (and call (running-procedure call))))
    (and procedure (calls? call procedure) (always-evaluated? call procedure) call)))

(define (explain-endless-recursion failure)
  "Say so if the procedure that filled the stack has no way to stop."
  (match (and (pair? (failure-frames failure))
              (string-prefix? "the stack has grown" (or (failure-property failure 'message) ""))
              (any (cut endless-call <> (stack-module (failure-stack failure)))
                   (list (failure-frames failure) (cdr (failure-frames failure)))))
    (#f '())
    (call
     (let* ((form (expression-form call))
            (outer (form-parent form)))
       `(,(make-note #:kind 'origin
                     #:excerpt (expression-excerpt call call "is always evaluated"))
         ,(hint "no branch of '~a' stops: it calls itself whatever its arguments are"
                (form-operator form))
         ,@(if (and (not (procedure-formals outer))
                    (not (guiles-operator (subexpression call outer))))
               (list (hint "'~a' is a procedure, so its arguments are evaluated first; \
only a macro can delay one" (form-operator outer)))
               '()))))))
