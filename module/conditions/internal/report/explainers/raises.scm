;;; An error that the program raises itself, or that a library raises for it: where
;;; the value that it complains of came from.

(define-module (conditions internal report explainers raises)
  #:use-module (conditions internal report calls)
  #:use-module (conditions internal report expressions)
  #:use-module (conditions internal report origin)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (explain-unmatched-value
            explain-irritant))

(define (explain-unmatched-value failure)
  "Trace the value that no pattern of a `match' fits."
  (let ((expression (failing-expression failure)))
    (match (and expression (eq? (guiles-operator expression) 'match)
                (expression-operands expression))
      ((subject . _) (origin-notes subject (bad-value failure)))
      (_ '()))))

(define (explain-irritant failure)
  "Trace the first local variable that a call of `error' or `throw' shows."
  (let ((expression (failing-expression failure)))
    (or (and expression
             (memq (guiles-operator expression) '(error throw errorf assertion-violation))
             (any (lambda (operand)
                    (and (local-binding operand)
                         (not (port? (expression-value operand)))
                         (match (origin-notes operand (expression-value operand))
                           (() #f)
                           (notes notes))))
                  (expression-operands expression)))
        '())))
