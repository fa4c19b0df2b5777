;;; A call of something that is not a procedure.

(define-module (conditions internal hints operators)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal origin calls)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin kinds)
  #:use-module (conditions internal origin notes)
  #:use-module (conditions internal origin results)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:export (explain-not-a-procedure))

(define (outline form)
  "Return a short text for the call FORM, which has none of its constants."
  (cond ((every form-symbol (form-children form))
         (%format "(~a)" (string-join (map (compose symbol->string form-symbol)
                                           (form-children form)))))
        ((form-operator form) => (lambda (name) (%format "(~a ...)" (symbol->string name))))
        (else "(...)")))

(define (procedure-named? module name)
  (procedure? (visible-value module name #f)))

(define (shadowing-hints operator)
  "Say so if the variable OPERATOR hides a procedure of the same name."
  (define name (form-symbol (expression-form operator)))
  (define local? (local-binding operator))
  (define guiles? (procedure-named? the-root-module name))
  (receive (binding _) (definition-of operator)
    (if (and binding
             (or guiles? (and local? (procedure-named? (expression-module operator) name))))
        (list (hint "here '~a' is the ~a on line ~a, not ~a" name
                    (if (eq? (binding-kind binding) 'parameter) "parameter" "variable")
                    (form-line (binding-name binding))
                    (if guiles? "Guile's procedure" "the procedure of that name")))
        '())))

(define (infix-hints call)
  (match (map (compose form-symbol expression-form) (expression-operands call))
    (((and operator (or '+ '- '* '/ '< '> '<= '>= '=)) _ . _)
     (list (hint "the operator comes first, as in (~a a b)" operator)))
    (_ '())))

(define (parenthesis-hints call operator value)
  (define form (expression-form operator))
  (define operands (map expression-form (expression-operands call)))
  (cond ((and (list-form? form) (null? operands))
         (list (hint "the outer parentheses call the result of ~a; without them, it is \
just the value" (outline form))))
        ((and (list-form? form) (unspecified? value) (every list-form? operands))
         (list (hint "the outer parentheses call the result of ~a; to run forms in turn, \
use (begin ...)" (outline form))))
        ((list-form? form)
         (list (hint "the outer parentheses call the result of ~a" (outline form))))
        ((not (form-symbol form))
         (list (hint "parentheses make a call; for a list, write (list ...) or '(...)")))
        ((null? operands)
         (list (hint "parentheses make a call; for the value of '~a', leave them out"
                     (form-symbol form))))
        (else '())))

(define (applied? operator value)
  "Return true if it is sure that OPERATOR is what gave VALUE.  Otherwise a tail call
may have left no frame."
  (and (can-give? operator value)
       (or (known? (expression-value operator))
           (and=> (expression-snapshot operator) snapshot-explained?)
           (not (can-give? operator identity)))))

(define (explain-not-a-procedure failure)
  "Say why the first part of a call is not a procedure, and trace its value."
  (let* ((value (bad-value failure))
         (call (and (known? value) (not (macro? value))
                    (string-prefix? "Wrong type to apply"
                                    (or (failure-property failure 'message) ""))
                    (failing-expression failure)))
         (apply? (and call (eq? (guiles-operator call) 'apply) (pair? (expression-operands call))))
         (operator (and call (if apply? (car (expression-operands call))
                                 (expression-operator call)))))
    (if (and operator (applied? operator value))
        (let ((shadowing (shadowing-hints operator)))
          `(,(make-note #:excerpt (expression-excerpt
                                   call operator
                                   (%format "expected a procedure, but got ~a"
                                            (describe-value value))))
            ,@(if apply?
                  shadowing
                  (or (find pair? (list shadowing (infix-hints call)))
                      (parenthesis-hints call operator value)))
            ,@(if (and (null? shadowing) (form-symbol (expression-form operator)))
                  (origin-notes operator value)
                  '())))
        '())))
