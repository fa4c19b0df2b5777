;;; The expansion of `guard'.
;;;
;;; Most of the cost of a guard is the collector's, so the expansion allocates as
;;; little as it can.  The body is in line rather than in a thunk, and a clause
;;; leaves the handler as a number rather than as a closure.  For the same logic
;;; written plainly, see call-with-guard in (conditions internal guile handlers).
;;;
;;; An expansion names Guile's procedures with `@', or else users' code would
;;; look them up in this module.

(define-module (conditions internal expand guard)
  #:use-module ((conditions internal guile handlers) #:select (can-bind-handlers?))
  #:use-module ((conditions internal guile short-cut) #:select (epoch))
  #:export (expand-guard))

(define (runtime name)
  #`(@ (conditions internal runtime) #,(datum->syntax #'here name)))

(define (try-clauses form clauses otherwise consequent)
  "Return code that tries CLAUSES, and then OTHERWISE.  (CONSEQUENT index forms value)
gives the code for a clause that applies.  Its FORMS use the identifier VALUE for
the value of the test, unless that is #f."
  (let next ((clauses clauses) (index 0))
    (define (with-value test rest forms-for)
      (with-syntax (((value) (generate-temporaries '(value))))
        #`(let ((value #,test))
            (if value
                #,(consequent index (forms-for #'value) #'value)
                #,(next rest (+ index 1))))))
    (syntax-case clauses (else =>)
      (() otherwise)
      (((else e e* ...)) (consequent index #'(e e* ...) #f))
      (((else . _) . _)
       (syntax-violation 'guard "else must come last, and have a body" form))
      (((test => receiver) . rest)
       (with-value #'test #'rest (lambda (value) #`((receiver #,value)))))
      (((test) . rest) (with-value #'test #'rest list))
      (((test e e* ...) . rest)
       #`(if test #,(consequent index #'(e e* ...) #f) #,(next #'rest (+ index 1))))
      ((clause . _)
       (syntax-violation 'guard "expected (test expression ...)" form #'clause)))))

(define (always-applies? clause)
  (syntax-case clause (else)
    ((else . _) #t)
    ((#t . _) #t)
    (_ #f)))

(define (catch-all-guard form variable clauses body)
  "Expand a guard that takes every object.  It unwinds, and then tries CLAUSES."
  #`(let ((outcome
           ((@ (guile) call-with-values)
            (lambda () (#,(runtime 'total-guard-bindings)))
            (lambda (tag fluid value other-fluid other-value)
              ((@ (guile) call-with-prompt)
               tag
               (lambda ()
                 ;; with-fluids would list the values again, unless it saw just one.
                 (with-fluids ((fluid value))
                   (with-fluids ((other-fluid other-value))
                     ((@ (guile) values)
                      ((@ (guile) call-with-values) (lambda () #,@body)
                       (lambda results results))))))
               (lambda (_ obj) ((@ (guile) vector) obj)))))))
      (if ((@ (guile) vector?) outcome)
          (let ((#,variable ((@ (guile) vector-ref) outcome 0)))
            #,variable                  ;or it is warned of as unused
            #,(try-clauses form clauses #f (lambda (_ forms value) #`(let () #,@forms))))
          ((@ (guile) apply) (@ (guile) values) outcome))))

(define (selective-guard form variable clauses body)
  "Expand a guard that tries CLAUSES where the object is raised, and may decline."
  (define branches '())
  (define (leave-for index forms value)
    (set! branches
          (cons #`((#,index) (let #,(if value #`((#,value test-value)) '()) #,@forms))
                branches))
    #`((@ (guile) abort-to-prompt) guard #,index #,variable #,value))
  (define tests (try-clauses form clauses #'(decline obj) leave-for))
  ;; The handler is its own prompt tag, so each entry needs a new one.  Closing over
  ;; `decline' keeps the compiler from making it a constant.
  #`(let ((decline #,(runtime 'pass-on)))
      (letrec ((guard (lambda (obj)
                        #,@(if epoch #`((#,(runtime 'forget-idle-guards!))) '())
                        (let ((#,variable (#,(runtime 'add-file-names) obj #t)))
                          #,variable    ;or it is warned of as unused
                          #,tests))))
        ((@ (guile) call-with-values)
         (lambda () (#,(runtime 'handler-binding) guard))
         (lambda (fluid value)
           ((@ (guile) call-with-prompt)
            guard
            ;; The body aborts too.  To return, each of these two forms would make a
            ;; list of its values.
            (lambda ()
              (with-fluids ((fluid value))
                ((@ (guile) call-with-values)
                 (lambda () #,@body)
                 (lambda results ((@ (guile) abort-to-prompt) guard #f results #f)))))
            (lambda (_ index result test-value)
              (let ((#,variable result))
                #,variable test-value
                (case index
                  #,@branches
                  (else ((@ (guile) apply) (@ (guile) values) result)))))))))))

(define (guard-by-call form variable clauses body)
  "Expand a guard into a call.  The interpreter runs that several times faster."
  #`(#,(runtime (if (or-map always-applies? clauses) 'call-with-total-guard 'call-with-guard))
     (lambda (#,variable)
       #,(try-clauses form clauses #f (lambda (_ forms value) #`(lambda () #,@forms))))
     (lambda () #,@body)))

(define (may-be-compiling?)
  (resolve-module '(language scheme compile-tree-il) #f #:ensure #f))

(define (expand-guard form)
  (syntax-case form ()
    ((_ (variable clause ...) body body* ...)
     (identifier? #'variable)
     ((cond ((not (and can-bind-handlers? (may-be-compiling?))) guard-by-call)
            ((or-map always-applies? #'(clause ...)) catch-all-guard)
            (else selective-guard))
      form #'variable #'(clause ...) #'(body body* ...)))
    (_ (syntax-violation 'guard "expected (guard (variable clause ...) body ...)" form))))
