;;; What the code of a file says of its variables, and what a test or a use then tells.

(define-module (conditions internal check variables)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal check callees)
  #:use-module (conditions internal check facts)
  #:use-module (conditions internal check primitives)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal check states)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin mutators)
  #:use-module (conditions internal origin signatures)
  #:use-module (conditions internal origin types)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (make-context
            prepare!
            resolve
            resolves-to?
            variable-of
            bind-variable
            only-called?
            record-type-in
            operand-fact
            narrow
            after-test
            record-signature
            update))

(define-public-record <context> %make-context context?
  (resolver #f context-resolver)
  (constants-change? #f constants-change?)       ;the file changes pairs, so perhaps a quoted one
  (infer #f context-infer)                       ;walks an expression
  (report #f context-report)                     ;takes each conflict
  (reported (make-hash-table) context-reported)  ;the nodes of the sure ones
  (globals (make-hash-table) context-globals)    ;from a top-level variable's Tree-IL to its fact
  (prepared (make-hash-table) context-prepared)
  (assigned (make-hash-table) context-assigned)
  (aliases (make-hash-table) context-aliases)    ;from a variable to the one that it was bound to
  (only-called (make-hash-table) context-only-called))

(define (make-context scope infer report)
  "Return the context for the code of SCOPE, and for the procedures that it imports."
  (%make-context #:resolver (make-resolver scope) #:infer infer #:report report
                 #:constants-change? (pair? (calls-to pair-mutators scope))))

(define (prepare! context tree)
  "Note in CONTEXT how the Tree-IL TREE uses its local variables."
  (define operators (make-hash-table))
  (define procedures (make-hash-table))
  (define (note! node seed)
    (match node
      (($ <call> _ operator) (hashq-set! operators operator #t))
      ((or ($ <let> _ _ symbols nodes) ($ <letrec> _ _ _ symbols nodes))
       (for-each (lambda (symbol node) (when (lambda? node) (hashq-set! procedures symbol node)))
                 symbols nodes))
      (($ <lexical-ref> _ _ symbol)
       (unless (hashq-ref operators node) (hashq-remove! procedures symbol)))
      (($ <lexical-set> _ _ symbol)
       (hashq-remove! procedures symbol)
       (hashq-set! (context-assigned context) symbol #t))
      (_ #f)))
  (remembered (context-prepared context) tree
              (begin
                (tree-il-fold note! noop #f tree)
                (hash-for-each (lambda (_ node) (hashq-set! (context-only-called context) node #t))
                               procedures))))

(define (only-called? context node)
  "Return true if the `lambda' NODE is bound to a local variable that is only ever called."
  (hashq-ref (context-only-called context) node))

;;; Top-level variables.

(define (resolve context node)
  "Return what make-resolver knows of NODE, or #f if that is no top-level variable."
  (and (use? node) ((context-resolver context) node)))

(define (resolves-to? context node name)
  "Return true if NODE refers to what Guile calls NAME."
  (and (eq? (reference-name node) name)
       (match (resolve context node)
         ((? signature?) #t)
         (other (eq? other (module-variable the-scm-module name))))))

(define (record-type-in context node)
  "Return the type of the records whose descriptor NODE refers to, or #f."
  (match (resolve context node)
    ((? variable? (= variable-ref (? record-type? descriptor)))
     (record-type (record-type-name descriptor)))
    ((or ($ <let> _ _ _ (($ <call> _ maker (($ <const> _ (? symbol? name)) . _))))
         ($ <call> _ maker (($ <const> _ (? symbol? name)) . _)))
     (and (resolves-to? context maker 'make-record-type) (record-type name)))
    (_ #f)))

(define (record-signature context call)
  "If CALL makes a constructor, a predicate, an accessor or a modifier of Guile's or R6RS's records,
return its signature.  Those types have parents, so it does not tell one from another."
  (define name (reference-name (call-proc call)))
  (define variable (resolve context (call-proc call)))
  (define (from? module)
    (and=> (loaded-module module) (lambda (module) (eq? variable (module-variable module name)))))
  (define (signature parameters result)
    (make-signature #:name name #:parameters parameters #:result result))
  (match (and (memq name '(record-accessor record-constructor record-modifier record-mutator
                           record-predicate))
              variable
              (or (from? '(guile)) (from? '(rnrs records procedural)))
              (cons name (call-args call)))
    (('record-accessor . _) (signature (list (type record)) any-type))
    (('record-predicate . _)
     (make-signature #:like (signature '() (type boolean)) #:tested (type struct) #:sure no-type))
    (((or 'record-modifier 'record-mutator) . _)
     (make-signature #:like (signature (list (type record)) any-type) #:name 'record-set!))
    ;; A protocol may return anything, and the parent's may escape.
    (('record-constructor ($ <call> _ _ (_ ($ <const> _ #f) ($ <const> _ #f))))
     (signature '() (type record)))
    (('record-constructor . _) (and (from? '(guile)) (signature '() (type record))))
    (_ #f)))

;;; Local variables.

(define (variable-of context node)
  "Return the local variable that NODE refers to, if nothing assigns it; or else #f."
  (match node
    (($ <lexical-ref> _ _ symbol)
     (and (not (hashq-ref (context-assigned context) symbol))
          (hashq-ref (context-aliases context) symbol symbol)))
    (_ #f)))

(define (bind-variable context symbol node fact state)
  "Return STATE once the variable SYMBOL has the value of FACT, from NODE if that is not #f."
  (cond ((or (not state) (hashq-ref (context-assigned context) symbol)) state)
        ((variable-of context node)
         => (lambda (variable) (hashq-set! (context-aliases context) symbol variable) state))
        (else (acons symbol (one-value fact) state))))

(define (operand-fact context state node fact)
  "Return what STATE knows by now of NODE, which gave FACT."
  (match (variable-of context node)
    (#f fact)
    (variable (variable-fact state variable))))

(define (update context state node change)
  "Return STATE with the result of CHANGE on the fact for NODE, if that is a variable or a part of
the pair in one."
  (define (change-inside path)
    (lambda (whole)
      (let* ((before (fact-part whole (car path)))
             (after ((if (null? (cdr path)) change (change-inside (cdr path))) before)))
        (cond ((eq? after before) whole)
              ((zero? (fact-type after)) after)
              (else (fact-with-part whole (car path) after))))))
  (match (and state (or (variable-of context node) node))
    ((? symbol? variable) (refine state variable (change (variable-fact state variable))))
    (($ <call> _ operator (whole))
     (match (let ((callee (resolve context operator)))
              (and (signature? callee) (accessor-path (signature-name callee))))
       (#f state)
       (path (update context state whole (change-inside path)))))
    (_ state)))

(define (narrow context state node type why reason)
  "Return STATE once the node WHY has shown, for REASON, that the value of NODE has TYPE."
  (if (= type any-type)
      state
      (update context state node (lambda (fact) (fact-with-type fact type why reason)))))

(define (forget context state nodes)
  "Return STATE without what it knows of NODES.  A test that is not understood may be what keeps a
value from its use."
  (fold (lambda (node state)
          (update context state node
                  (lambda (fact)
                    (if (informative? fact) (make-fact #:callee (fact-callee fact)) fact))))
        state nodes))

(define (comparison context test)
  "If the call TEST tells the type of an argument, return a list of that argument, the type that it
has if the result is true, and the type that it then has not.  Otherwise return #f."
  (define (alone? value)
    (and (or (boolean? value) (null? value)) (not (eq? value #nil))))
  (match (cons (resolve context (call-proc test)) (call-args test))
    (((? signature? (? signature-tested signature)) subject)
     (list subject (signature-tested signature) (signature-sure signature)))
    (((? signature? (= signature-name (or 'eq? 'eqv? 'equal?))) . operands)
     (match operands
       ((or (($ <const> _ value) subject) (subject ($ <const> _ value)))
        (list subject (if (array? value) any-type (type-of value))
              (if (alone? value) (type-of value) no-type)))
       ((($ <call> _ operator (subject)) descriptor)
        (and=> (and (resolves-to? context operator 'struct-vtable)
                    (record-type-in context descriptor))
               (lambda (records) (list subject records no-type))))
       (_ #f)))
    (_ #f)))

(define (after-test context test fact state)
  "Return the states after TEST is true, and after it is false.  It gave FACT, and left STATE."
  (define true (and state (not (subtype? (fact-type fact) (type false))) state))
  (define false (and state (overlap? (fact-type fact) (type false)) state))
  (define (split subject tested sure)
    (values (narrow context true subject tested test 'tested)
            (narrow context false subject (lognot sure) test 'tested)))
  (match (and (call? test) (comparison context test))
    ((subject tested sure) (split subject tested sure))
    (#f (if (and true false (call? test) (not (signature? (resolve context (call-proc test)))))
            (values (forget context true (call-args test)) (forget context false (call-args test)))
            (split test (lognot (type false)) (lognot (type false)))))))
