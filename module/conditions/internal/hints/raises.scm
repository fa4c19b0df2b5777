;;; An error that the program raises itself, or that a library raises for it: where
;;; the value that it complains of came from.

(define-module (conditions internal hints raises)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal origin arguments)
  #:use-module (conditions internal origin calls)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin flows)
  #:use-module (conditions internal origin notes)
  #:use-module (conditions internal origin project)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:export (explain-returning-handler
            explain-unmatched-value
            explain-irritant))

(define (explain-returning-handler failure)
  "Say how a handler can end an error, since it may not return."
  (list (hint "to go on after an error, use 'guard', or give #:unwind? #t to \
'with-exception-handler'")))

(define (explain-unmatched-value failure)
  "Trace the value that no pattern of a `match' fits."
  (let ((expression (failing-expression failure)))
    (match (and expression (cons (guiles-operator expression) (expression-operands expression)))
      (('match subject . _) (origin-notes subject (bad-value failure)))
      (((or 'match-let 'match-let*) (= (compose form-children expression-form) (binding)) . _)
       (origin-notes (subexpression expression (last (form-children binding))) (bad-value failure)))
      (('match-lambda . _)
       (match (call-searching expression (lambda () (callback-flows expression 0)))
         ((flow) (origin-notes (flow-expression flow) (expression-value (flow-expression flow))))
         (_ '())))
      (_ '()))))

(define (irritants call)
  "Return the operands of CALL, with the items in place of each that is a (list ...)."
  (append-map (lambda (operand)
                (if (eq? (guiles-operator operand) 'list)
                    (expression-operands operand)
                    (list operand)))
              (expression-operands call)))

(define (worth-tracing? value)
  (not (or (port? value) (and (string? value) (string-index value #\~)))))

(define (traceable? operand)
  (or (local-binding operand)
      (receive (procedure _) (called-procedure operand) procedure)
      (and (expression-operator operand) (known? (expression-value operand)))))

(define (irritant-values failure call)
  "Return the values of the irritants of CALL, which raised FAILURE."
  (let ((operands (irritants call))
        (thrown (match (cons (guiles-operator call) (failure-throw-arguments failure))
                  (('throw . arguments) (cons (failure-key failure) arguments))
                  (('error _ _ (? list? irritants) . _) irritants)
                  (_ '()))))
    ;; Guile's compiler may have put the message of `error' into its template.
    (if (and (not (any (lambda (operand) (eq? (guiles-operator operand) 'list))
                       (expression-operands call)))
             (<= 1 (length thrown) (length operands)))
        (append (make-list (- (length operands) (length thrown)) unknown) thrown)
        (map expression-value operands))))

(define (explain-irritant failure)
  "Trace the first computed value that a call of `error' or `throw' shows."
  (let ((expression (failing-expression failure)))
    (or (and expression
             (memq (guiles-operator expression)
                   '(error throw scm-error errorf assertion-violation))
             (any (lambda (operand value)
                    (match (and (traceable? operand) (worth-tracing? value)
                                (origin-notes operand value #:tests? #f))
                      (() #f)
                      (notes notes)))
                  (irritants expression) (irritant-values failure expression)))
        '())))
