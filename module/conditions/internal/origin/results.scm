;;; Which parts of an expression can give it a certain value.

(define-module (conditions internal origin results)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin kinds)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source tokens)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (same-value?
            can-give?
            can-give-kind?
            falls-through?
            result-expressions))

(define (same-value? a b)
  "Return true if A and B may be one value.  A constant is known only as a copy, so
compare contents; but not far, as there may be a cycle."
  (let same? ((a a) (b b) (depth 6))
    (or (eqv? a b)
        (cond ((and (string? a) (string? b)) (string=? a b))
              ((and (pair? a) (pair? b))
               (or (zero? depth)
                   (and (same? (car a) (car b) (- depth 1)) (same? (cdr a) (cdr b) (- depth 1)))))
              ((and (vector? a) (vector? b)) (= (vector-length a) (vector-length b)))
              (else #f)))))

(define (falls-through? expression)
  "Return true if EXPRESSION is a conditional that may take none of its branches."
  (define operands (form-operands (expression-form expression)))
  (case (and (memq (form-operator (expression-form expression)) '(if cond case when unless))
             (guiles-operator expression))
    ((if) (= (length operands) 2))
    ((when unless) #t)
    ((cond case)
     (not (any (lambda (clause)
                 (and (pair? (form-children clause))
                      (member (token-text (form-token (car (form-children clause))))
                              '("else" "#t"))))
               operands)))
    (else #f)))

(define (branches expression value)
  "Return the forms whose value EXPRESSION takes as its own; or #f if it is not a
form that does so, or one of its values has no form."
  (define operands (form-operands (expression-form expression)))
  (define (clause-results clauses)
    (and (every (lambda (clause)
                  (match (form-children clause)
                    ((_ first . rest) (not (and (eq? (form-symbol first) '=>) (= (length rest) 1)
                                                (not (eq? (guiles-operator expression) 'match)))))
                    (_ #f)))
                clauses)
         (map (compose last form-children) clauses)))
  (and (pair? operands)
       (case (guiles-operator expression)
         ((if) (cdr operands))
         ((cond) (clause-results operands))
         ((case match) (clause-results (cdr operands)))
         ((and) (if (and value (known? value)) (last-pair operands) operands))
         ((or) (if value operands (last-pair operands)))
         ((begin) (last-pair operands))
         ((#f and-let*) #f)
         (else (and (binds-as? (expression-form expression) 'let 'let* 'letrec 'receive
                               'parameterize 'when)
                    (last-pair operands))))))

(define (repeats? expression procedures)
  "Return true if EXPRESSION is a call of one of the forms PROCEDURES."
  (let ((operator (expression-operator expression)))
    (and operator
         (any (lambda (procedure)
                (eq? (and=> (procedure-binding-name procedure) form-symbol)
                     (form-symbol (expression-form operator))))
              procedures)
         (call-with-values (lambda () (definition-of operator))
           (lambda (binding _) (and binding (memq (binding-init binding) procedures)))))))

(define* (result-expressions expression value #:optional (loops '()))
  "Return the innermost parts of EXPRESSION that could have given it VALUE, which
may be `unknown'.  A call of one of the procedures LOOPS gives nothing new."
  (define form (expression-form expression))
  (check-deadline)
  (match (and (not (form-quoted? form)) (branches expression value))
    (#f (if (and (not (repeats? expression loops)) (leaf-can-give? expression value))
            (list expression)
            '()))
    (forms
     (let ((loops (if (procedure-formals form) (cons form loops) loops)))
       (append (append-map (lambda (form)
                             (result-expressions (subexpression expression form) value loops))
                           forms)
               (if (and (falls-through? expression) (or (unspecified? value) (not (known? value))))
                   (list expression)
                   '()))))))

(define (may-have-changed? expression)
  "Return true if EXPRESSION reads a table, a vector or a record, whose present contents prove
nothing of what it gave."
  (and (list-form? (expression-form expression))
       (not (form-quoted? (expression-form expression)))
       (memq (guiles-operator expression)
             '(#f assq-ref assv-ref assoc-ref assq assv assoc hash-ref hashq-ref hashv-ref
               vector-ref))
       #t))

(define (first-value expression)
  "If EXPRESSION is a local variable that keeps its first value, return the expression for that."
  (let ((binding (local-binding expression)))
    (and binding (eq? (binding-kind binding) 'variable)
         (<= (form-end (binding-init binding)) (form-start (expression-form expression)))
         (not (may-be-assigned? expression (binding-name binding)
                                (last-pair (form-ancestors (binding-name binding)))))
         (subexpression expression (binding-init binding)))))

(define (leaf-can-give? expression value)
  (define form (expression-form expression))
  (or (not (known? value))
      (let ((own (expression-value expression)))
        (cond ((known? own) (or (same-value? own value) (may-have-changed? expression)))
              ((first-value expression) => (lambda (init) (can-give? init value)))
              ((eq? (form-kind form) 'string) (string? value))
              ((string-prefix? "#\\" (token-text (form-token form))) (char? value))
              ((form-quoted? form) (or (not (list-form? form)) (pair? value) (null? value)))
              ((and (eq? (form-kind form) 'quote)
                    (eq? (form-kind (car (form-children form))) 'list)
                    (member (token-text (form-token form)) '("'" "`")))
               (or (pair? value) (null? value)))
              (else ((result-test (guiles-operator expression)) value))))))

(define (can-give? expression value)
  "Return true unless it is sure that EXPRESSION did not give VALUE."
  (pair? (result-expressions expression value)))

(define (can-give-kind? expression kind)
  "Return true unless it is sure that EXPRESSION gave no value of KIND."
  (any (lambda (result)
         (let ((value (expression-value result)))
           (if (known? value)
               ((kind-test kind) value)
               (any (lambda (sample) (and ((kind-test kind) sample) (can-give? result sample)))
                    (sample-values)))))
       (result-expressions expression unknown)))
