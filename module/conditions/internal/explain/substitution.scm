;;; The pass that makes explained code call our substitutes, and watch its guards unwind.

(define-module (conditions internal explain substitution)
  #:use-module (conditions internal compiler guile srfi-64)
  #:use-module (conditions internal compiler simplify)
  #:use-module (conditions internal explain substitutes)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:export (insert-substitutes))

(define (substituted? name)
  (memq name substitute-names))

(define (call-of src name . operands)
  (make-call src (make-module-ref #f '(conditions internal explain substitutes) name #t)
             operands))

(define (enters-guard? exp)
  "Return true if EXP gives what our `guard' binds.  That may also expand into a call."
  (match exp
    (($ <call> _ ($ <module-ref> _ '(conditions internal runtime)
                    (or 'total-guard-bindings 'handler-binding)))
     #t)
    (_ #f)))

(define (call-in module name . operands)
  (make-call #f (make-module-ref #f module name #t) operands))

(define (call-caught name . operands)
  (apply call-in '(conditions internal explain caught) name operands))

(define (noting-guard handler src)
  "Return the HANDLER of the prompt of the guard at SRC, such that it notes what it has caught."
  (define (ref symbol)
    (make-lexical-ref #f '_ symbol))
  (define (note obj)
    (call-caught 'note-caught! (make-const #f (cons 'guard src)) (make-const #f '%exception)
                 (ref obj)))
  (match handler
    (($ <lambda> at properties ($ <lambda-case> _ names #f #f #f () symbols body #f))
     (make-lambda at properties
                  (make-lambda-case
                   at names #f #f #f '() symbols
                   (make-seq #f (match symbols
                                  ((_ obj) (note obj))
                                  ;; A guard that may decline also aborts to return.
                                  ((_ clause obj _)
                                   (make-conditional #f (ref clause) (note obj) (make-void #f))))
                             body)
                   #f)))))

(define (watching-prompt clause)
  "Return CLAUSE, whose body is the prompt of a guard, such that its unwinding is noted."
  (match clause
    (($ <lambda-case> src names #f #f #f () symbols ($ <prompt> at #t tag body handler) #f)
     (make-lambda-case src names #f #f #f '() symbols
                       (make-prompt at #t tag
                                    (between (call-caught 'watch-body!) body
                                             (call-in '(conditions internal core) '%end-watch!) at)
                                    (noting-guard handler at))
                       #f))
    (_ clause)))

(define (substitute-node exp)
  (match exp
    ;; Which procedure has such a name is found out when it is called.
    (($ <call> src (and operator (or ($ <toplevel-ref> _ _ (? substituted? name))
                                     ($ <module-ref> _ _ (? substituted? name))))
        args)
     (make-call src (call-of src 'substitute (make-const #f (cons name src)) operator) args))
    (($ <let-values> src (? enters-guard? producer) clause)
     (make-let-values src producer (watching-prompt clause)))
    (_ exp)))

(define (insert-substitutes tree)
  "Return the simplified TREE with those changes."
  (post-order (lambda (exp)
                (or (wrap-test-thunk exp (lambda (thunk)
                                           (call-of (tree-il-src exp) 'reporting-thunk thunk)))
                    (substitute-node exp)))
              tree))
