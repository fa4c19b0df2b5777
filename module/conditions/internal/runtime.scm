;;; What the public macros expand into.
;;;
;;; Users' compiled files call these bindings by name, so a later release
;;; may add to them but never rename one or change what it takes.  An
;;; expansion may refer to nothing else that is private but `descriptors'.

(define-module (conditions internal runtime)
  #:use-module (conditions internal backtrace)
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
            call-with-backtrace
            passing-hook))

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
           (let ((consequent (select (%name-files obj #t))))
             (if consequent
                 (abort-to-prompt tag consequent)
                 (raise-exception obj #:continuable? #t))))
         thunk))
      (lambda (_ consequent)
        (consequent)))))

;; A total guard declines nothing, so the innermost is always the one that is
;; meant, and all can share their tags.
(define any-raise (cons (make-prompt-tag 'guard) #t))
(define system-error (cons (make-prompt-tag 'guard) 'system-error))

(define (call-with-total-guard select thunk)
  "Like call-with-guard, for a SELECT that never returns #f.  It unwinds
first, so it also catches the exhaustion of the stack or the heap.  Only a
system error pays for a copy of its frames, in which its file names are."
  (call-with-prompt (car any-raise)
    (lambda ()
      (call-with-prompt (car system-error)
        (lambda () (call-with-unwinding-handlers system-error any-raise thunk))
        (lambda (frames obj)
          (abort-to-prompt (car any-raise) (%name-files obj frames)))))
    (lambda (_ obj)
      ((select obj)))))

;; Holds #f, or a procedure that is told of each condition that is passed on.
(define passing-hook (make-variable #f))

(define (annotating-handler annotate)
  "Return a handler that passes a condition on as ANNOTATE returns it.
Raising again continuably keeps what the first raise allowed, and doing so in
tail position keeps this file out of Guile's own reports."
  (lambda (obj)
    (raise-exception (if (and (condition? obj) (not (%exit-request? obj)))
                         (let ((condition (annotate (%name-files obj #t)))
                               (hook (variable-ref passing-hook)))
                           (when hook (hook condition))
                           condition)
                         obj)
                     #:continuable? #t)))

(define (call-with-context text thunk)
  "Call THUNK, and add the result of the thunk TEXT to each condition that
it raises."
  (call-with-handler
   (annotating-handler (lambda (condition) (%attach condition '&context (text))))
   thunk))

(define keep-backtrace
  (annotating-handler (lambda (condition)
                        (if (condition-trace condition)
                            condition
                            (%attach condition '&backtrace (current-trace))))))

(define (call-with-backtrace thunk)
  "Call THUNK, and keep the stack in each condition that it raises."
  (call-with-handler keep-backtrace thunk))
