;;; What the public macros expand into.
;;;
;;; Users' compiled files call these bindings by name, so a later release
;;; may add to them but never rename one or change what it takes.  An
;;; expansion may refer to nothing else that is private but `descriptors'.

(define-module (conditions internal runtime)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile handlers)
  #:use-module (conditions internal guile short-cut)
  #:use-module (conditions internal stack trace)
  #:re-export ((%define-type . make-type)
               (%user-instance? . instance?)
               (%user-field . field-from-end)
               (%sharing-clauses . sharing-clauses->condition)
               (%complete-clauses . complete-clauses->condition)
               (%flat-clauses . flat-clauses->condition)
               (%restrict-mutable-fields! . restrict-mutable-fields!)
               call-with-guard
               (call-with-catch-all-guard . call-with-total-guard)
               call-for-outcome
               call-with-handler
               handler-binding
               (catch-all-bindings . total-guard-bindings)
               (%name-files . add-file-names)
               (%forget-idle-guards! . forget-idle-guards!)
               pass-on
               passing-hook)
  #:export (type-constructor
            call-with-context
            pass-with-context
            call-with-backtrace))

(define (type-constructor type name)
  "Return the constructor of the new TYPE, which errors will call NAME."
  (let ((constructor (record-type-constructor type)))
    (set-procedure-property! constructor 'name name)
    constructor))

(define-syntax-rule (pass-annotated obj (condition) annotated)
  "Pass OBJ on; if it is a CONDITION, as the value of ANNOTATED.  Doing so in tail
position keeps this file out of Guile's own reports."
  (pass-on (if (and (condition? obj) (not (%exit-request? obj)))
               (let* ((condition (%name-files obj #t))
                      (result annotated)
                      (hook (variable-ref passing-hook)))
                 (when hook (hook result))
                 result)
               obj)))

(define (pass-with-context obj text)
  "Pass OBJ on, with the result of the thunk TEXT as a line of context."
  (pass-annotated obj (condition) (%attach condition '&context (text))))

(define (call-with-context text thunk)
  "Call THUNK, and add the result of the thunk TEXT to each condition that
it raises."
  (call-with-handler (lambda (obj) (pass-with-context obj text)) thunk))

(define (pass-with-backtrace obj)
  (pass-annotated obj (condition)
                  (if (condition-trace condition)
                      condition
                      (%attach condition '&backtrace (trace-to-keep condition (current-trace))))))

(define (call-with-backtrace thunk)
  "Call THUNK, and keep the stack in each condition that it raises."
  (call-with-handler pass-with-backtrace thunk))
