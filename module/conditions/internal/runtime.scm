;;; What the public macros expand into.
;;;
;;; Users' compiled files call these bindings by name, so a later release
;;; may add to them but never rename one or change what it takes.  An
;;; expansion may refer to nothing else that is private but `descriptors'.

(define-module (conditions internal runtime)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile handlers)
  #:re-export ((%define-type . make-type)
               (%user-instance? . instance?)
               (%user-field . field-from-end)
               (%sharing-clauses . sharing-clauses->condition)
               (%complete-clauses . complete-clauses->condition)
               (%flat-clauses . flat-clauses->condition)
               (%restrict-mutable-fields! . restrict-mutable-fields!))
  #:export (type-constructor
            call-with-guard
            call-with-total-guard
            call-with-context
            condition-in-flight
            exit-request?))

(define (type-constructor type name)
  "Return the constructor of the new TYPE, which errors will call NAME."
  (let ((constructor (record-type-constructor type)))
    (set-procedure-property! constructor 'name name)
    constructor))

(define (call-with-guard select thunk)
  "Call THUNK.  Where it raises an object, apply SELECT to that.  If the
result is a thunk, unwind and call it; if it is #f, pass the object on."
  (let ((tag (make-prompt-tag 'guard)))
    (call-with-prompt tag
      (lambda ()
        (call-with-handler
         (lambda (obj)
           (let ((consequent (select obj)))
             (if consequent
                 (abort-to-prompt tag consequent)
                 (raise-exception obj #:continuable? #t))))
         thunk))
      (lambda (_ consequent)
        (consequent)))))

(define (call-with-total-guard select thunk)
  "Like call-with-guard, for a SELECT that never returns #f.  It unwinds
first, so it also catches the exhaustion of the stack or the heap."
  (define (handle obj)
    ((select obj)))
  (with-exception-handler handle
    ;; Inside a handler, only that exhaustion would reach HANDLE.
    (if (handlers-ignored?)
        (lambda ()
          (call-with-guard (lambda (obj) (lambda () (handle obj))) thunk))
        thunk)
    #:unwind? #t))

(define (exit-request? obj)
  "Return true if OBJ is what `exit' raises."
  (%instance? obj &quit-exception))

;; The condition that call-with-context is passing on, or #f.
(define condition-in-flight (make-fluid #f))

(define (call-with-context text thunk)
  "Call THUNK, and add the result of the thunk TEXT to each condition that
it raises.  Raising again continuably keeps what the first raise allowed."
  (call-with-handler
   (lambda (obj)
     (if (and (condition? obj) (not (exit-request? obj)))
         (let ((condition (%add-context obj (text))))
           (with-fluids ((condition-in-flight condition))
             (raise-exception condition #:continuable? #t)))
         (raise-exception obj #:continuable? #t)))
   thunk))
