;;; From a parameter to the argument that it was given, in the very call that is running.

(define-module (conditions internal origin arguments)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile stack)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin project)
  #:use-module (conditions internal origin results)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:export (step
            called-procedure
            calls?
            reassigned?
            body-results
            parameter-step
            running-call
            passing-text))

(define-public-record step make-step
  (role step-role)                ;see step-label, in notes.scm
  (expression step-expression)
  (value step-value)              ;the bad one, or one that holds it
  (call step-call)                ;for `passed', the call that it is an argument of
  (binding step-binding))         ;and the parameter; for `stored', words for the part
(define (step role expression value)
  "Return a step of ROLE at EXPRESSION, which has VALUE."
  (make-step role expression value #f #f))

(define (called-procedure call)
  "Return the form of the procedure that CALL calls by name, and an expression
in its file; or #f and #f."
  (call-with-values (lambda () (match (expression-operator call)
                                 (#f (values #f #f))
                                 (operator (definition-of operator))))
    (lambda (binding definition-site)
      (if (and binding (eq? (binding-kind binding) 'procedure)
               (not (reassigned? binding definition-site)))
          (values (binding-init binding) definition-site)
          (values #f #f)))))

(define (calls? call procedure)
  "Return true if CALL calls the form PROCEDURE by name."
  (call-with-values (lambda () (called-procedure call))
    (lambda (called _) (eq? called procedure))))

(define (reassigned? binding definition-site)
  "Return true if there may be a `set!' of BINDING, which is in the file of DEFINITION-SITE."
  (define binder (binding-binder binding))
  (or (may-be-assigned? definition-site (binding-name binding)
                        (if (or (eq? (binding-kind binding) 'parameter)
                                (not (defines-names? binder)))
                            (list binder)
                            (source-forms (expression-source definition-site))))
      (and (eq? (binding-kind binding) 'variable) (not (form-parent binder)) (defines-names? binder)
           (assigned-in-project? (form-symbol (binding-name binding)) definition-site))))

(define (same-form? a b)
  (eq? (expression-form a) (expression-form b)))

(define (argument call index)
  (let ((operands (expression-operands call)))
    (and (< index (length operands)) (list-ref operands index))))

(define (own-calls procedure definition-site)
  "Return the calls that PROCEDURE makes to itself, or #f if it uses its name in
another way."
  (let ((uses (self-uses procedure)))
    (and (every (lambda (use) (eq? use (car (form-children (form-parent use))))) uses)
         (map (lambda (use) (subexpression definition-site (form-parent use) #:frames '())) uses))))

(define (changing-calls binding definition-site value)
  "Return the calls by which the procedure of the parameter BINDING could have
passed itself VALUE anew, or #f if they are not known."
  (and=> (own-calls (binding-binder binding) definition-site)
         (lambda (calls)
           (filter (lambda (call)
                     (match (argument call (binding-index binding))
                       (#f #t)
                       (operand
                        (and (not (eq? (and=> (local-binding operand) binding-name)
                                       (binding-name binding)))
                             (can-give? operand value)))))
                   calls))))

(define (loops-through-others? procedure definition-site)
  "Return true if a tail call of PROCEDURE, to another procedure, may lead back to it."
  (define seen (list procedure))
  (let search ((from procedure) (definition-site definition-site))
    (any (lambda (call)
           (receive (called definition-site) (called-procedure call)
             (cond ((not called) #f)
                   ((eq? called procedure) (not (eq? from procedure)))
                   ((memq called seen) #f)
                   (else (set! seen (cons called seen))
                         (search called definition-site)))))
         (body-results from definition-site unknown))))

(define (body-results procedure definition-site value)
  "Return the parts of the body of the form PROCEDURE that could give it VALUE."
  (match (procedure-body procedure)
    (() '())
    (body (result-expressions (subexpression definition-site (last body) #:frames '()) value
                              (list procedure)))))

(define (passed call binding value)
  (and=> (argument call (binding-index binding))
         (lambda (operand) (make-step 'passed operand value call binding))))

(define (last-iteration expression binding)
  "Return the call that began the current iteration of the named let of BINDING, if only one
could have given all its variables their values; or else #f."
  (define loop (binding-binder binding))
  (define formals (required-formals loop))
  (define values-now
    (map (lambda (formal)
           (if (may-be-assigned? expression formal (list loop))
               unknown
               (binding-value expression formal)))
         formals))
  (define (fit? operands)
    (and (= (length operands) (length values-now)) (every can-give? operands values-now)))
  (and (not (fit? (map (lambda (formal)
                         (subexpression expression (last (form-children (form-parent formal)))))
                       formals)))
       (match (filter (compose fit? expression-operands) (or (own-calls loop expression) '()))
         ((call) call)
         (_ #f))))

(define (loop-argument expression binding value)
  "Return the step by which the named let of BINDING got VALUE, or #f."
  (let ((init (match (form-children (form-parent (binding-name binding)))
                ((_ init) (subexpression expression init))
                (_ #f))))
    (match (and init (changing-calls binding expression value))
      (#f #f)
      (() (make-step 'bound init value #f binding))
      (calls
       (match (if (and (null? (cdr calls)) (not (can-give? init value)))
                  (car calls)
                  (and=> (last-iteration expression binding)
                         (lambda (iteration)
                           (find (lambda (call) (same-form? call iteration)) calls))))
         (#f #f)
         (call (passed call binding value)))))))

(define (is-procedure? expression procedure)
  (or (eq? (expression-form expression) procedure)
      (call-with-values (lambda () (definition-of expression))
        (lambda (binding definition-site) (and binding (eq? (binding-init binding) procedure))))))

(define (caller expression)
  (frame-expression (cdr (expression-frames expression)) (expression-module expression)))

(define (activation-of procedure current)
  "Return the expression at which PROCEDURE is, in the activation whose variables
the frame of CURRENT sees; or #f.  A closure leads there only while the call that
named it, or was given it, is still on the stack."
  (define running (and current (running-procedure current)))
  (define (hands-over? call)
    (or (any (lambda (operand) (is-procedure? operand running)) (expression-operands call))
        (and (expression-operator call)
             (eq? (form-parent running) (expression-form (expression-operator call))))))
  (cond ((not running) #f)
        ((eq? running procedure) current)
        ((not (expression-snapshot current)) #f)
        (else
         (let next ((call (caller current)) (first? #t))
           (cond ((not call) #f)
                 ((or (and first? (or (calls? call running) (is-procedure? call running)))
                      (hands-over? call))
                  (activation-of procedure call))
                 (else (next (caller call) #f)))))))

(define (element-argument call procedure index value)
  "Return the list of which CALL gives each element to PROCEDURE, as INDEX; or #f."
  (match (cons (guiles-operator call) (expression-operands call))
    (((or 'map 'for-each 'filter-map 'append-map 'filter 'remove 'find 'any 'every) first . lists)
     (and (< index (length lists))
          (is-procedure? first procedure)
          (step 'element (list-ref lists index) value)))
    (_ #f)))

(define (calls-through-variable? call activation)
  "Return true if the operator of CALL is a variable that holds the procedure which
runs at ACTIVATION."
  (let ((operator (expression-operator call)))
    (and operator
         (procedure-runs-at? (expression-value operator)
                             (frame-code-address (car (expression-frames activation)))))))

(define (same-arguments? call activation)
  "Return true if the procedure at ACTIVATION is known to have the very arguments of CALL."
  (match (and=> (expression-snapshot activation) snapshot-arguments)
    (#f #f)
    (arguments (list= same-value? (map expression-value (expression-operands call)) arguments))))

(define (shared? value)
  "Return true if unrelated expressions often give the very same VALUE."
  (or (boolean? value) (null? value) (unspecified? value) (eof-object? value) (number? value)))

(define (frame-argument expression binding value)
  "Return the step by which the running procedure of BINDING got VALUE, or #f."
  (define procedure (binding-binder binding))
  (define index (binding-index binding))
  (define (agrees? snapshot)
    (match (and snapshot (known? value) (snapshot-arguments snapshot))
      (#f #t)
      (arguments (and (< index (length arguments)) (eqv? (list-ref arguments index) value)))))
  (define own-calls (changing-calls binding expression value))
  (define activation
    (activation-of procedure (frame-expression (expression-frames expression)
                                               (expression-module expression))))
  (define call
    (and activation (agrees? (expression-snapshot activation)) (caller activation)))
  (define operand
    (and call (or (calls? call procedure) (calls-through-variable? call activation))
         (argument call index)))
  ;; The frames of the earlier iterations of a loop may be gone.
  (cond ((or (not call) (not own-calls)) #f)
        ((not operand) (and (null? own-calls) (element-argument call procedure index value)))
        ((not (can-give? operand value))
         (and (= (length own-calls) 1) (passed (car own-calls) binding value)))
        ((and (known? value) (same-value? (expression-value operand) value)
              (or (null? own-calls) (not (shared? value)) (same-arguments? call activation)))
         (passed call binding value))
        (else (and (every (lambda (own) (same-form? own call)) own-calls)
                   (not (loops-through-others? procedure expression))
                   (passed call binding value)))))

(define (parameter-step expression binding value)
  "Return the step by which the required parameter BINDING, seen from EXPRESSION, got VALUE; or #f."
  (define procedure (binding-binder binding))
  (cond ((not (binding-index binding)) #f)
        ((named-let? procedure)
         (or (loop-argument expression binding value)
             (and (expression-snapshot expression) (frame-argument expression binding value))))
        ((pair? (expression-frames expression)) (frame-argument expression binding value))
        (else
         (let ((call (expression-call expression)))
           (and call (calls? call procedure)
                (null? (or (changing-calls binding expression value) '(unknown)))
                (passed call binding value))))))

(define (running-call expression procedure)
  "Return the call of the form PROCEDURE in which EXPRESSION is evaluated, if that is known and
the procedure does not call itself; or #f."
  (let ((call (if (pair? (expression-frames expression))
                  (and=> (activation-of procedure
                                        (frame-expression (expression-frames expression)
                                                          (expression-module expression)))
                         caller)
                  (expression-call expression))))
    (and call (calls? call procedure) (null? (own-calls procedure expression)) call)))

(define (passing-text call parameter)
  "Return words for an argument of the expression CALL, which is for the form PARAMETER."
  (match (form-operator (expression-form call))
    (#f (%format "passed as '~a'" (form-symbol parameter)))
    (name (%format "passed to '~a' as '~a'" name (form-symbol parameter)))))
