;;; Where the value of a variable may come from, anywhere in the project.
;;;
;;; Each way is a flow: an expression, and the selectors of the part of it that the variable gets.

(define-module (conditions internal origin flows)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin arguments)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin fields)
  #:use-module (conditions internal origin paths)
  #:use-module (conditions internal origin project)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (variable-flows
            procedure-results
            callback-flows
            assignment-flows))

(define-public-record <flow> make-flow flow?
  (expression #f flow-expression)
  (selectors '() flow-selectors)
  (text #f flow-text)                   ;words for a report, or #f
  (omitting #f flow-omitting)           ;the call that left out the argument, or #f
  (formal #f flow-formal))              ;in that case, the parameter with its default

(define (detached expression form)
  "Return an expression for FORM, beside EXPRESSION, but in no particular call."
  (subexpression expression form #:frames '() #:call #f))

(define (binding-uses binding site)
  "Return the uses of BINDING, which is in the file of the expression SITE."
  (define name (binding-name binding))
  (define around (form-ancestors (binding-binder binding)))
  (remove (lambda (use) (eq? (expression-form use) name))
          (if (and (defines-names? (binding-binder binding))
                   (not (eq? (binding-kind binding) 'parameter))
                   (every (cut binds-as? <> 'begin) around))
              (uses-of (form-symbol name) site)
              (filter (lambda (use)
                        (and (not (form-quoted? (expression-form use)))
                             (eq? (and=> (local-binding use) binding-name) name)))
                      (map (cut detached site <>)
                           (occurrences (form-symbol name) (last (form-ancestors name))))))))

(define (procedure-results procedure)
  "Return the expressions that give the results of the expression PROCEDURE, a lambda or a name."
  (define (last-of form)
    (detached procedure (last (form-children form))))
  (define form (expression-form procedure))
  (cond ((binds-as? form 'lambda) (list (last-of form)))
        ((binds-as? form 'case-lambda) (map last-of (form-operands form)))
        (else (receive (binding site) (definition-of procedure)
                (if (and binding (eq? (binding-kind binding) 'procedure)
                         (not (reassigned? binding site)))
                    (list (detached site (last (form-children (binding-init binding)))))
                    (give-up))))))

;;; Parameters.

(define (callback-flows procedure index)
  "Return the flows to the parameter INDEX of the expression PROCEDURE, which is an operand."
  (define call (detached procedure (or (form-parent (expression-form procedure)) (give-up))))
  (define (is-procedure? operand)
    (eq? (expression-form operand) (expression-form procedure)))
  (define (item-of lists)
    (if (< index (length lists))
        (list (make-flow #:expression (list-ref lists index) #:selectors '(element)))
        (give-up)))
  (match (cons (guiles-operator call) (expression-operands call))
    (((or 'map 'for-each 'filter-map 'append-map 'filter 'remove 'find 'any 'every 'count
          'partition 'map-in-order 'take-while 'drop-while 'list-index)
      (? is-procedure?) . lists)
     (item-of lists))
    (((or 'sort 'stable-sort 'sort!) items (? is-procedure?)) (item-of (list items items)))
    (((or 'fold 'fold-right) (? is-procedure?) seed . lists)
     (if (= index (length lists))
         (map (lambda (each) (make-flow #:expression each))
              (cons seed (procedure-results procedure)))
         (item-of lists)))
    ((or ((or 'hash-for-each 'hash-map->list) (? is-procedure?) table)
         ('hash-fold (? is-procedure?) _ table))
     (if (= index 1)
         (list (make-flow #:expression table #:selectors (list (cons 'key unknown))))
         (give-up)))
    (('and=> value (? is-procedure?)) (list (make-flow #:expression value)))
    (_ (give-up))))

(define (argument-flow binding site call)
  "Return the flow by which CALL gives a value to the parameter BINDING, in the file of SITE."
  (define name (binding-name binding))
  (define formals (procedure-formals (binding-binder binding)))
  (define formal (if (memq name formals) name (form-parent name)))
  (define before (take-while (negate (cut eq? <> formal)) formals))
  (define operands (map expression-form (expression-operands call)))
  (define (positional)
    (let ((index (count (negate form-keyword) before))
          (given (if (any (lambda (form) (eq? (form-keyword form) #:key)) formals)
                     (take-while (negate form-keyword) operands)
                     operands)))
      (and (< index (length given)) (list-ref given index))))
  (when (or (memq #f formals) (any dot? before))
    (give-up))
  (match (case (any form-keyword (reverse before))
           ((#f) (or (positional) (give-up)))
           ((#:optional) (positional))
           ((#:key)
            ;; Of a keyword that is repeated, the last counts.
            (let ((keyword (symbol->keyword (form-symbol name))))
              (any (cut keyword-operand <> keyword) (pair-fold cons '() operands))))
           (else (give-up)))
    (#f (make-flow #:expression (and (not (eq? formal name))
                                     (detached site (second (form-children formal))))
                   #:formal (detached site formal)
                   #:text (%format "leaves out '~a'" (form-symbol name)) #:omitting call))
    (operand (make-flow #:expression (subexpression call operand)
                        #:text (passing-text call name)))))

(define (procedure-uses procedure site)
  "Return the expressions that stand for the form PROCEDURE."
  (match (and (procedure-formals procedure) (procedure-binding-name procedure))
    (#f (list (detached site procedure)))
    (name (binding-uses (make-binding #:name name #:binder (if (binds-as? procedure 'lambda)
                                                               (form-parent procedure)
                                                               procedure))
                        site))))

(define (form-beside name)
  (last (form-children (form-parent name))))

(define (parameter-flows expression binding site)
  (define procedure (binding-binder binding))
  (define (from-use use)
    (match (operator-call use)
      (#f (callback-flows use (or (binding-index binding) (give-up))))
      (call (list (argument-flow binding site call)))))
  (cond ((named-let? procedure)
         (cons (make-flow #:expression (detached site (form-beside (binding-name binding))))
               (append-map from-use (procedure-uses procedure site))))
        ((running-call expression procedure)
         => (lambda (call) (list (argument-flow binding site call))))
        (else (append-map from-use (procedure-uses procedure site)))))

;;; Patterns, and several values.

(define (pattern-flows expression binding)
  (define name (binding-name binding))
  (define binder (binding-binder binding))
  (define path
    (reverse (cons name (take-while (negate (cut eq? <> binder)) (form-ancestors name)))))
  (define (inside pattern flows)
    (let ((selectors (or (pattern-selectors name pattern
                                            (lambda (type index)
                                              (field-at (subexpression expression type) index)))
                         (give-up))))
      (map (lambda (flow) (make-flow #:like flow #:text #f
                                     #:selectors (append (flow-selectors flow) selectors)))
           flows)))
  (define (flow-of form . selectors)
    (list (make-flow #:expression (subexpression expression form) #:selectors selectors)))
  (define (one-of-values formals producer)
    (when (any dot? (form-children formals))
      (give-up))
    (flow-of producer (cons 'value (list-index (cut eq? <> name) (form-children formals)))))
  (match (cons (form-operator binder) path)
    (('match _ pattern . _) (inside pattern (flow-of (car (form-operands binder)))))
    (('match-lambda _ pattern . _) (inside pattern (callback-flows (detached expression binder) 0)))
    (((or 'match-let 'match-let*) _ (= form-children (pattern subject)) . _)
     (inside pattern (flow-of subject)))
    (((or 'receive 'define-values) formals _)
     (one-of-values formals (second (form-operands binder))))
    (((or 'let-values 'let*-values) _ (= form-children (formals producer)) _ _)
     (one-of-values formals producer))
    (('do _ (= form-children (_ . forms)) _)
     (map (lambda (form) (make-flow #:expression (detached expression form))) forms))
    (_ (give-up))))

;;; Any variable.

(define (assignment-flows binding site)
  "Return the flows of each `set!' of BINDING, which is in the file of the expression SITE."
  (when (assigned-by-name? (form-symbol (binding-name binding)))
    (give-up))
  (filter-map (lambda (use)
                (let ((parent (form-parent (expression-form use))))
                  (match (and parent (form-children parent))
                    (((= form-symbol 'set!) (? (cut eq? <> (expression-form use))) value)
                     (make-flow #:expression (subexpression use value)
                                #:text (%format "assigned to '~a'"
                                                (form-symbol (expression-form use)))))
                    (_ (and parent (form-operator parent)
                            (users-macro? (expression-module use) (form-operator parent))
                            (give-up))))))
              (binding-uses binding site)))

(define (variable-flows expression)
  "Return all the flows to the variable EXPRESSION."
  (receive (binding site) (definition-of expression)
    (append (case (and binding (binding-kind binding))
              ((variable)
               (list (make-flow #:expression (subexpression site (binding-init binding))
                                #:text (%format "the first value of '~a'"
                                                (form-symbol (binding-name binding))))))
              ((parameter) (parameter-flows expression binding site))
              ((other) (pattern-flows site binding))
              (else (give-up)))
            (if (reassigned? binding site) (assignment-flows binding site) '()))))
