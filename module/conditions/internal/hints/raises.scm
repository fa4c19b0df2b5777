;;; An error that the program raises itself, or that a library raises for it: where
;;; the value that it complains of came from.

(define-module (conditions internal hints raises)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal origin calls)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin flows)
  #:use-module (conditions internal origin notes)
  #:use-module (conditions internal origin project)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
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

(define (explain-irritant failure)
  "Trace the first local variable that a call of `error' or `throw' shows."
  (let ((expression (failing-expression failure)))
    (or (and expression
             (memq (guiles-operator expression)
                   '(error throw scm-error errorf assertion-violation))
             (any (lambda (operand)
                    (let ((value (expression-value operand)))
                      (match (and (local-binding operand) (worth-tracing? value)
                                  (origin-notes operand value))
                        (() #f)
                        (notes notes))))
                  (irritants expression)))
        '())))
