;;; The `guard' and `raise-continuable' of (conditions).

(define-module (conditions internal dialects guard)
  #:re-export-and-replace ((raise-exception . raise))
  #:replace (guard raise-continuable))

(define (raise-continuable obj)
  "Raise OBJ, and return what the handler returns."
  (raise-exception obj #:continuable? #t))

(define-syntax guard
  (lambda (form)
    "(guard (variable clause ...) body ...)
Evaluate BODY.  If it raises an object, bind VARIABLE to that and try the
CLAUSEs as `cond' does; if none applies, pass the object on."
    (define (choose clauses consequent)
      "Return code that tries CLAUSES.  CONSEQUENT wraps the body of each."
      (let next ((clauses clauses))
        (syntax-case clauses (else =>)
          (() #'#f)
          (((else e e* ...))
           (consequent #'(e e* ...)))
          (((else . _) . _)
           (syntax-violation 'guard "else must come last, and have a body" form))
          (((test => receiver) . rest)
           #`(let ((value test))
               (if value #,(consequent #'((receiver value))) #,(next #'rest))))
          (((test) . rest)
           #`(let ((value test))
               (if value #,(consequent #'(value)) #,(next #'rest))))
          (((test e e* ...) . rest)
           #`(if test #,(consequent #'(e e* ...)) #,(next #'rest)))
          ((clause . _)
           (syntax-violation 'guard "expected (test expression ...)"
                             form #'clause)))))

    (define (always-applies? clause)
      (syntax-case clause (else)
        ((else . _) #t)
        ((#t . _) #t)
        (_ #f)))

    (syntax-case form ()
      ((_ (variable clause ...) body body* ...)
       (identifier? #'variable)
       (if (or-map always-applies? #'(clause ...))
           #`(let ((outcome ((@ (conditions internal runtime) call-for-outcome)
                             (lambda () body body* ...))))
               (if ((@ (guile) vector?) outcome)
                   (let ((variable ((@ (guile) vector-ref) outcome 0)))
                     #,(choose #'(clause ...) (lambda (forms) #`(let () #,@forms))))
                   ((@ (guile) apply) (@ (guile) values) outcome)))
           #`((@ (conditions internal runtime) call-with-guard)
              (lambda (variable)
                #,(choose #'(clause ...) (lambda (forms) #`(lambda () #,@forms))))
              (lambda () body body* ...))))
      (_ (syntax-violation
          'guard "expected (guard (variable clause ...) body ...)" form)))))
