;;; Following a bad value back to the expression that made it.
;;;
;;; A variable leads to its binding, a parameter to its caller's argument, and a
;;; call of the user's procedure to the one branch that could have given the value.
;;; The trail ends at a `set!', and wherever there is more than one way to go.

(define-module (conditions internal origin trail)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile stack)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin kinds)
  #:use-module (conditions internal origin results)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source excerpt)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:export (origin-notes))

(define max-steps 30)
(define max-notes 3)

(define-plain-record step make-step
  (role step-role)                ;passed, bound, returned, made, suspect or element
  (expression step-expression)
  (value step-value)              ;the bad one, or one that holds it
  (call step-call)                ;for `passed', the call that it is an argument of
  (binding step-binding))         ;and the parameter

(define (step role expression value)
  (make-step role expression value #f #f))

;;; From a parameter to its argument.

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
  (call-with-values (lambda () (called-procedure call))
    (lambda (called _) (eq? called procedure))))

(define (reassigned? binding definition-site)
  "Return true if there may be a `set!' of BINDING, which is in the file of DEFINITION-SITE."
  (define binder (binding-binder binding))
  (may-be-assigned? definition-site (binding-name binding)
                    (if (or (eq? (binding-kind binding) 'parameter) (not (defines-names? binder)))
                        (list binder)
                        (source-forms (expression-source definition-site)))))

(define (same-form? a b)
  (eq? (expression-form a) (expression-form b)))

(define (argument call index)
  (let ((operands (expression-operands call)))
    (and (< index (length operands)) (list-ref operands index))))

(define (own-calls procedure definition-site)
  "Return the calls that PROCEDURE makes to itself, or #f if it uses its name in
another way."
  (match (and=> (procedure-binding-name procedure) form-symbol)
    (#f '())
    (name
     (let ((uses (append-map (lambda (form) (occurrences name form)) (procedure-body procedure))))
       (and (every (lambda (use) (eq? use (car (form-children (form-parent use))))) uses)
            (map (lambda (use) (subexpression definition-site (form-parent use) #:frames '()))
                 uses))))))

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
        ((and (known? value) (known? (expression-value operand))) (passed call binding value))
        (else (and (every (lambda (own) (same-form? own call)) own-calls)
                   (not (loops-through-others? procedure expression))
                   (passed call binding value)))))

(define (parameter-step expression binding value)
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

;;; The trail.

(define (follow-variable expression value left)
  (receive (binding definition-site) (definition-of expression)
    (case (and binding (not (reassigned? binding definition-site)) (binding-kind binding))
      ((variable) (follow (subexpression definition-site (binding-init binding)) value left))
      ((parameter)
       (match (parameter-step expression binding value)
         (#f '())
         (next (case (step-role next)
                 ((element) (list next))
                 ((bound) (follow (step-expression next) value left))
                 (else (if (can-give? (step-expression next) value)
                           (cons next (follow (step-expression next) value left))
                           '()))))))
      (else '()))))

(define (missing-branch-steps results value)
  "If one of RESULTS that could give no value lacks a branch, that is worth saying."
  (match (if (unspecified? value) (filter falls-through? results) '())
    ((result) (list (step 'suspect result value)))
    (_ #f)))

(define pair-mutators
  '(append! assoc-remove! assoc-set! assq-remove! assq-set! assv-remove! assv-set! delete! delq!
    delv! filter! list-cdr-set! list-set! map! remove! reverse! set-car! set-cdr! sort!))

(define (changes-pairs? source)
  (any (lambda (form)
         (form-fold (lambda (form found?) (or found? (memq (form-symbol form) pair-mutators)))
                    #f form))
       (source-forms source)))

(define (follow-container call left)
  "If CALL only takes a part of a list, follow the list: it may be the wrong one."
  (match (and (memq (guiles-operator call) '(car cdr caar cadr cdar cddr caddr first second))
              (not (changes-pairs? (expression-source call)))
              (expression-operands call))
    ((operand) (let ((value (expression-value operand)))
                 (if (known? value) (follow operand value left) '())))
    (_ '())))

(define (follow-tail call value left)
  "If CALL adds to a list that is not proper, follow that list."
  (match (and (eq? (guiles-operator call) 'cons)
              (pair? value) (pair? (cdr value)) (dotted-list? value)
              (expression-operands call))
    ((_ tail) (follow tail (cdr value) left))
    (_ '())))

(define (follow-call call value left)
  (receive (procedure definition-site) (called-procedure call)
    (match (if procedure
               (body-results procedure (subexpression definition-site procedure #:call call) value)
               '())
      ((result) (cons (step 'returned call value) (follow-result result value left)))
      (results (or (missing-branch-steps results value)
                   (cons (step 'made call value)
                         (append (follow-container call left) (follow-tail call value left))))))))

(define (follow-result expression value left)
  (cond ((form-symbol (expression-form expression)) (follow-variable expression value left))
        ((or (zero? left) (falls-through? expression)) (list (step 'made expression value)))
        (else (follow-call expression value (- left 1)))))

(define (follow expression value left)
  "Return the steps back from EXPRESSION to where VALUE was made."
  (check-deadline)
  (match (if (positive? left) (result-expressions expression value) '())
    (() '())
    ((result) (follow-result result value (- left 1)))
    (results (or (missing-branch-steps results value) (list (step 'made expression value))))))

;;; Notes.

(define (procedure-around form)
  (any (lambda (outer)
         (and (procedure-form? outer) (and=> (procedure-binding-name outer) form-symbol)))
       (form-ancestors form)))

(define (missing-branch expression)
  (define form (expression-form expression))
  (%format "the '~a'~a ~a" (form-operator form)
           (match (procedure-around form)
             (#f "")
             (name (%format " in '~a'" name)))
           (case (form-operator form)
             ((when unless) "can skip its body")
             (else "has no 'else'"))))

(define (step-label step)
  (define value (step-value step))
  (define expression (step-expression step))
  (define what (if (known? value) (describe-value value) "the value"))
  (case (step-role step)
    ((passed) (%format "passed to '~a' as '~a'" (form-operator (expression-form (step-call step)))
                       (form-symbol (binding-name (step-binding step)))))
    ((element) (%format "has ~a as an element" what))
    ((suspect) (%format "can give no value: ~a" (missing-branch expression)))
    (else (cond ((and (unspecified? value) (falls-through? expression)
                      (eq? (step-role step) 'made)
                      (= 1 (length (result-expressions expression value))))
                 (%format "gave no value: ~a" (missing-branch expression)))
                ((eq? (form-kind (expression-form expression)) 'list) (%format "gave ~a" what))
                ((known? value) (%format "is ~a, written here" what))
                (else "is the value")))))

(define (step->note step)
  (let* ((expression (step-expression step))
         (label (step-label step))
         (excerpt (expression-excerpt (or (step-call step) expression) expression label))
         (at (excerpt-location excerpt)))
    (make-note #:kind 'origin #:excerpt excerpt
               #:text (and (memq (step-role step) '(made suspect))
                           (known? (step-value step))
                           (%format "~a at ~a:~a ~a"
                                    (match (form-operator (expression-form expression))
                                      (#f "the expression")
                                      (name (%format "'~a'" name)))
                                    (short-name (location-file at)) (location-line at) label)))))

(define (swapped-names step)
  "Return a hint if the call of STEP has the callee's own names in another order."
  (match (and (eq? (step-role step) 'passed)
              (map form-symbol (required-formals (binding-binder (step-binding step)))))
    (#f #f)
    (parameters
     (let* ((call (expression-form (step-call step)))
            (given (map form-symbol (form-operands call)))
            (index (binding-index (step-binding step)))
            (other (list-index (lambda (name) (eq? name (list-ref given index))) parameters)))
       (and other (not (= other index)) (< other (length given))
            (eq? (list-ref given other) (list-ref parameters index))
            (hint "'~a' is defined as ~a, but line ~a passes '~a' and '~a' the other way round"
                  (form-operator call) (cons (form-operator call) parameters) (form-line call)
                  (list-ref given (min index other)) (list-ref given (max index other))))))))

(define (worth-showing steps)
  "A #f or a missing value is best explained by the call that gave it.  Any other
may be right where it was made, and have been passed to the wrong place."
  (define (form-of step)
    (expression-form (step-expression step)))
  (define end (last steps))
  (if (and (or (not (step-value end)) (unspecified? (step-value end)))
           (memq (step-role end) '(made suspect))
           (eq? (form-kind (form-of end)) 'list)
           (not (any swapped-names steps)))
      (list end)
      (let* ((by-line (delete-duplicates
                       steps
                       (lambda (a b)
                         (and (eq? (expression-source (step-expression a))
                                   (expression-source (step-expression b)))
                              (= (form-line (form-of a)) (form-line (form-of b)))))))
             (made (or (find (lambda (step) (memq (step-role step) '(made suspect))) by-line)
                       (last by-line)))
             (others (take-at-most (- max-notes 1) (delq made by-line))))
        (filter (lambda (step) (or (eq? step made) (memq step others))) by-line))))

(define (origin-notes expression value)
  "Return notes on where EXPRESSION got VALUE, which may be `unknown'.  There are
none if it made the value itself."
  (define (shown-already? step)
    (let ((form (expression-form (step-expression step))))
      (memq (expression-form expression) (cons form (form-ancestors form)))))
  (match (remove shown-already? (follow expression value max-steps))
    (() '())
    (steps (append (map step->note (worth-showing steps))
                   (match (any swapped-names steps)
                     (#f '())
                     (hint (list hint)))))))
