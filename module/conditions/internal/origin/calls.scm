;;; The call that failed: its procedure, its parameters and its arguments.

(define-module (conditions internal origin calls)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile arities)
  #:use-module (conditions internal guile stack)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal origin parameters) (guile-parameters)
  #:export (failing-call
            bad-value))

(define-public-record <call> make-call call?
  (expression #f call-expression)
  (name #f call-name)                   ;as the user wrote it
  (operands '() call-operands)          ;expressions
  (arguments '() call-arguments)        ;their values, or `unknown'
  (parameters '() call-parameters)      ;their names, or #f
  (synopsis #f call-synopsis)           ;the name and its parameters, as a list; or #f
  (direct? #f call-direct?))            ;it raised the error itself

(define (bad-value failure)
  "Return the value that FAILURE blames, or `unknown'."
  (match (assq 'what (failure-properties failure))
    (#f unknown)
    ((_ . value) value)))

(define (parameter-names procedure count)
  "Return the names of the parameters of Guile's PROCEDURE in a call with COUNT
arguments.  Those of a primitive come from Guile's documentation."
  (if (primitive-procedure? procedure)
      (or (assq-ref guile-parameters (procedure-name procedure)) '())
      (match (find (lambda (arity) (arity-accepts? arity count)) (procedure-arities procedure))
        (#f '())
        (arity (arity-names arity)))))

(define (primitive-arguments callees procedure count)
  "Return the arguments in the frame of the primitive PROCEDURE, or #f."
  (and (pair? callees)
       (primitive-procedure? procedure)
       (eq? (frame-name (last callees)) (procedure-name procedure))
       (let ((arguments (and=> (frame-snapshot (last callees)) snapshot-arguments)))
         (and arguments (= (length arguments) count) arguments))))

(define (failing-call failure)
  "Return the call of one of Guile's procedures in which FAILURE was raised, or #f."
  (let* ((expression (failing-expression failure))
         (operator (and expression (expression-operator expression)))
         (procedure (and operator (expression-value operator)))
         (name (and (procedure? procedure)
                    (or (guiles-operator expression)
                        (and (primitive-procedure? procedure) (procedure-name procedure))))))
    (and name
         (eq? (car (expression-frames expression)) (car (failure-frames failure)))
         (let* ((operands (expression-operands expression))
                (count (length operands))
                (callees (stack-callees (failure-stack failure)))
                (names (parameter-names procedure count)))
           (make-call
            #:expression expression #:name name #:operands operands
            #:arguments (or (primitive-arguments callees procedure count)
                            (map expression-value operands))
            #:parameters (take (append names (make-list count #f)) count)
            #:synopsis (and (>= (length names) count) (every symbol? names)
                            (cons name (take names count)))
            #:direct? (match callees
                        (() #t)
                        ((callee) (and (primitive-procedure? procedure)
                                       (eq? (frame-name callee) (procedure-name procedure))))
                        (_ #f)))))))
