;;; Following a bad value back to the expression that made it.
;;;
;;; A variable leads to its binding, a parameter to its caller's argument, and a call of the
;;; user's procedure to the one branch that could have given the value.  Where that is not enough,
;;; as for a part of a container, suppliers.scm looks through the whole project.

(define-module (conditions internal origin trail)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal core)
  #:use-module (conditions internal origin arguments)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin flows)
  #:use-module (conditions internal origin mutators)
  #:use-module (conditions internal origin paths)
  #:use-module (conditions internal origin project)
  #:use-module (conditions internal origin results)
  #:use-module (conditions internal origin suppliers)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (follow-back))

(define max-steps 30)

(define (follow-suppliers expression value left)
  "Return the steps from the suppliers of EXPRESSION on, or #f unless they are few."
  (define (step-to role supplier)
    (make-step role (supplier-expression supplier) value #f (supplier-text supplier)))
  (match (and (positive? left) (suppliers-of expression value))
    ((supplier)
     (match (supplier-default supplier)
       (#f (cons (step-to 'stored supplier)
                 (follow (supplier-expression supplier) value (- left 1))))
       (default (list (step-to 'omitted supplier) (step 'default default value)))))
    ((or (and (_ _) all) (and (_ _ _) all)) (map (lambda (each) (step-to 'maybe each)) all))
    (_ #f)))

(define (assignment-steps expression binding site value)
  "Return a step for the assigned variable BINDING itself, and for each `set!' that can have given
it VALUE; or none, unless they are few."
  (define (maybe expression text)
    (make-step 'maybe expression value #f text))
  (match (and=> (call-searching expression (lambda () (assignment-flows binding site)))
                (cut filter (lambda (flow) (can-give? (flow-expression flow) value)) <>))
    ((and flows (or (_) (_ _)))
     (cons (maybe (subexpression site (binding-name binding))
                  (%format "the first value of '~a'" (form-symbol (binding-name binding))))
           (map (lambda (flow) (maybe (flow-expression flow) (flow-text flow))) flows)))
    (_ '())))

(define (follow-variable expression value left)
  (define (search otherwise)
    (or (follow-suppliers expression value left) otherwise))
  (receive (binding definition-site) (definition-of expression)
    (case (and binding (not (reassigned? binding definition-site)) (binding-kind binding))
      ((variable) (follow (subexpression definition-site (binding-init binding)) value left))
      ((parameter)
       (match (parameter-step expression binding value)
         (#f (search '()))
         (next (case (step-role next)
                 ((element) (cons next (search '())))
                 ((bound) (follow (step-expression next) value left))
                 (else (if (can-give? (step-expression next) value)
                           (cons next (follow (step-expression next) value left))
                           '()))))))
      (else (cond ((follow-suppliers expression value left))
                  ((and binding (known? value) (memq (binding-kind binding) '(parameter variable)))
                   (assignment-steps expression binding definition-site value))
                  (else '()))))))

(define (missing-branch-steps results value)
  "If one of RESULTS that could give no value lacks a branch, that is worth saying."
  (match (if (unspecified? value) (filter falls-through? results) '())
    ((result) (list (step 'suspect result value)))
    (_ #f)))

(define (follow-surely expression value left)
  (remove (lambda (step) (eq? (step-role step) 'maybe)) (follow expression value left)))

(define (follow-container call left)
  "If CALL only takes a part of a list, follow the list: it may be the wrong one."
  (match (and (memq (guiles-operator call) '(car cdr caar cadr cdar cddr caddr first second))
              (not (changes-pairs? call))
              (expression-operands call))
    ((operand) (let ((value (expression-value operand)))
                 (if (known? value) (follow-surely operand value left) '())))
    (_ '())))

(define (follow-tail call value left)
  "If CALL adds to a list that is not proper, follow that list."
  (match (and (eq? (guiles-operator call) 'cons)
              (pair? value) (pair? (cdr value)) (dotted-list? value)
              (expression-operands call))
    ((_ tail) (follow-surely tail (cdr value) left))
    (_ '())))

(define (follow-key call value left)
  "If CALL is a lookup that found nothing, follow its key: it may be the wrong one."
  (match (and (not value) (lookup-parts call) (not (has-key? call)) (lookup-parts call))
    ((container key)
     (let* ((wanted (expression-value key))
            (steps (if (and (known? (expression-value container)) (plain-key? wanted))
                       (follow key wanted left)
                       '())))
       (match (find (lambda (step) (eq? (step-role step) 'made)) steps)
         ((and (? identity) (= step-expression made))
          (if (and (not (eq? (expression-form made) (expression-form key)))
                   (equal? (expression-value made) wanted))
              (list (step 'key made wanted))
              '()))
         (#f '()))))
    (#f '())))

(define (follow-operator call left)
  "If CALL is of a parameter, follow that: it may be the wrong procedure."
  (match (expression-operator call)
    ((and (? identity) (= local-binding (? identity (= binding-kind 'parameter))) operator)
     (match (follow operator (expression-value operator) left)
       (((and (= step-role 'passed) passed) . _)
        (list (make-step 'operator (step-expression passed) (step-value passed) (step-call passed)
                         (step-binding passed))))
       (_ '())))
    (_ '())))

(define (possible-results results value)
  (if (and (known? value) (<= 2 (length results) 3))
      (map (lambda (result) (step 'maybe result value)) results)
      '()))

(define (follow-call call value left)
  (receive (procedure definition-site) (called-procedure call)
    (match (if procedure
               (body-results procedure (subexpression definition-site procedure #:call call) value)
               '())
      ((result) (cons (step 'returned call value) (follow-result result value left)))
      (results
       (or (missing-branch-steps results value)
           (and=> (and (not procedure) (follow-suppliers call value left))
                  (lambda (steps) (cons (step 'taken call value) steps)))
           (cons (step 'made call value)
                 (if procedure
                     (possible-results results value)
                     (append (follow-container call left) (follow-tail call value left)
                             (follow-key call value left) (follow-operator call left)))))))))

(define (follow-result expression value left)
  (cond ((form-quoted? (expression-form expression)) (list (step 'made expression value)))
        ((form-symbol (expression-form expression)) (follow-variable expression value left))
        ((or (zero? left) (falls-through? expression)) (list (step 'made expression value)))
        (else (follow-call expression value (- left 1)))))

(define (follow expression value left)
  "Return the steps back from EXPRESSION to where VALUE was made."
  (check-deadline)
  (match (if (positive? left) (result-expressions expression value) '())
    (() '())
    ((result) (follow-result result value (- left 1)))
    (results (or (missing-branch-steps results value) (list (step 'made expression value))))))

(define (follow-back expression value)
  "Return the steps back from EXPRESSION to where VALUE, which may be `unknown', was made."
  (follow expression value max-steps))
