;;; Rewriting Tree-IL so that its frames tell the most.
;;;
;;; - A tail call keeps its caller's frame, unless a procedure calls itself.
;;; - A loop, or a procedure that a macro made up, runs in the frame around it.
;;; - Only what can fail has a source place.  Where several places share an address,
;;;   Guile would give the outermost.
;;; - The variables in scope are recorded wherever they change.
;;;
;;; The context of an expression is `tail', `value', or `other' where its values are
;;; ignored or go to a receiver.

(define-module (conditions internal compiler frames)
  #:use-module (conditions internal compiler analysis)
  #:use-module (conditions internal compiler environments)
  #:use-module (conditions internal compiler guile instructions)
  #:use-module (conditions internal compiler primitives)
  #:use-module (conditions internal compiler simplify)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (keep-frames))

;;; Procedures.

(define (parameter-names clause)
  (match clause
    (($ <lambda-case> _ required optional rest keywords)
     (append required (or optional '()) (if rest (list rest) '())
             (if keywords (map cadr (cdr keywords)) '())))))

(define (rewrite-clause clause outer closure)
  (match clause
    (#f #f)
    (($ <lambda-case> _ required optional rest keywords inits symbols body alternate)
     (let* ((layout (make-layout))
            (inits (rewrite-all inits (clause-env outer closure #f)))
            (body (bind-variables (clause-env outer closure layout)
                                  (parameter-names clause) symbols
                                  (lambda (env) (rewrite body env 'tail)))))
       (make-lambda-case #f required optional rest keywords inits symbols
                         (measure-frame layout (length symbols) body)
                         (rewrite-clause alternate outer closure))))))

(define (rewrite-procedure exp self env)
  (match exp
    (($ <lambda> src properties clause)
     (let* ((closure (new-closure self clause env))
            (clause (rewrite-clause clause env closure)))
       (make-lambda src properties (order-captured clause (captured-symbols closure)))))))

(define (rewrite-fix names symbols procedures body env context)
  (define rewritten #f)
  (define (rewrite-inside env)
    (set! rewritten (map-in-order (lambda (symbol procedure)
                                    (let ((procedure (rewrite-procedure procedure symbol env)))
                                      (note-finished! symbol env)
                                      procedure))
                                  symbols procedures))
    (rewrite body env context))
  (let ((body (bind-variables env names symbols rewrite-inside)))
    (make-fix #f names symbols rewritten body)))

(define (rewrite-label label clause entry outer context)
  "Return ENTRY, in which each call of LABEL is a jump to the body of CLAUSE."
  (match clause
    (($ <lambda-case> src names _ _ _ _ symbols body)
     ;; An assigned variable needs a new box in each iteration.
     (let* ((boxed? (any (lambda (symbol) (fact outer facts-assigned symbol)) symbols))
            (loop? (eq? (fact outer facts-labels label) 'loop))
            (slots (if boxed? (map (lambda (_) (gensym)) symbols) symbols))
            (references (map (lambda (slot) (make-lexical-ref #f '_ slot)) slots))
            (env (with-target outer label references))
            (entry (rewrite entry env context))
            (rewrite-body (lambda ()
                            (bind-variables env names symbols
                                            (lambda (env)
                                              (let ((body (rewrite body env context)))
                                                (if loop? (interruptible src body) body))))))
            (body (if loop? (in-loop env rewrite-body) (rewrite-body))))
       (make-let #f names slots (map (lambda (_) (make-void #f)) slots)
                 (labelled label loop? entry
                           (if boxed? (make-let #f names symbols references body) body)))))))

;;; Calls.

(define (calls-itself? operator count env)
  "Return true if OPERATOR is the procedure at ENV, and it takes COUNT arguments."
  (let ((closure (env-closure env)))
    (and (match operator
           (($ <lexical-ref> _ _ symbol) (eq? symbol (closure-self closure)))
           (($ <toplevel-ref> _ _ name)
            (and (eq? name (closure-self closure)) (not (fact env facts-redefined name))))
           (_ #f))
         (match (closure-clause closure)
           (($ <lambda-case> _ required optional rest #f)
            (<= (length required) count
                (if rest count (+ (length required) (length (or optional '()))))))
           (_ #f)))))

(define (variable-fact env table exp)
  (and (lexical-ref? exp) (fact env table (lexical-ref-gensym exp))))

(define (may-resume? operator operands env)
  "Return true unless it is known that a call of OPERATOR makes no tail call of a continuation,
other than from explained code."
  (match operator
    (($ <primitive-ref> _ 'apply)
     (or (null? operands) (may-resume? (car operands) '() env)))
    (($ <primitive-ref> _ name)
     (not (memq name '(abort-to-prompt dynamic-wind raise-exception with-dynamic-state
                       with-fluid*))))
    (_ (not (variable-fact env facts-procedures operator)))))

(define (rewrite-call src operator operands env context)
  (let ((parts (rewrite-all (cons operator operands) env)))
    (cond ((not (eq? context 'tail))
           ;; The record says which variables are dead during the call.
           (let* ((parts (append (drop-right parts 1) (list (after-operand (last parts) env))))
                  (call (make-call src (car parts) (cdr parts))))
             (if (eq? context 'value) (after-call call (env-layout env)) call)))
          ((calls-itself? operator (length operands) env)
           (make-call src (car parts) (cdr parts)))
          (else
           (kept-call (env-layout env) src (car parts) (cdr parts)
                      ;; Calls of procedures that were finished earlier cannot form a cycle.
                      #:may-loop? (not (variable-fact env facts-finished operator))
                      #:may-resume? (may-resume? operator operands env))))))

;; These may call an argument in tail position, or return several values.
(define control-primitives
  '(abort-to-prompt apply call/cc call-with-current-continuation call-with-prompt
    call-with-values dynamic-wind raise-exception with-dynamic-state with-fluid*))

(define (as-test exp)
  "Return EXP for the test of a conditional.  Guile 3.0.8 cannot compile a constructor there."
  (match exp
    (($ <primcall> _ (or 'list 'vector 'make-struct/simple)) (with-variables (list exp) identity))
    (_ exp)))

(define primitives '(conditions internal compiler primitives))

(define (primitive-call src name operands layout)
  "Return the call of the primitive NAME on OPERANDS, which fails as Guile's own would."
  (define (primitive name . operands)
    (make-primcall #f name operands))
  (define (checked operands)
    (after-call (match (open-coded name (length operands))
                  (#f (make-primcall src name operands))
                  (name (make-call src (make-module-ref #f primitives name #t) operands)))
                layout))
  (match (cons name operands)
    (((or 'car 'cdr 'struct-vtable) _)
     (with-variables operands
       (lambda (obj)
         (if-all (list (primitive (if (eq? name 'struct-vtable) 'struct? 'pair?) obj))
                 (primitive (symbol-append 'explain: name) obj)
                 (checked (list obj))))))
    (('vector-ref _ _)
     (with-variables operands
       (lambda (vector index)
         (if-all (list (primitive 'vector? vector) (primitive 'fixnum? index)
                       (primitive 'explain:index? vector index))
                 (primitive 'explain:vector-ref vector index)
                 (checked (list vector index))))))
    (((or '< '<= '=) a b) (primitive name a (at-src src b)))
    (('not test) (primitive 'not (as-test test)))
    ;; The compiler would give these places to the first instruction of the operand.
    (((or 'eq? 'pair? 'null? 'nil? 'symbol? 'string? 'vector? 'struct? 'char? 'keyword?
          'variable? 'bytevector? 'bitvector?)
      . operands)
     (make-primcall (and (not (= (length operands) (if (eq? name 'eq?) 2 1))) src)
                    name operands))
    (_ (checked operands))))

;;; Expressions.

(define (rewrite-all exps env)
  (map-in-order (lambda (exp) (rewrite exp env 'value)) exps))

(define (rewrite-operands operands env)
  "Rewrite those of a primitive.  It reads a variable only when it has all the others."
  (let ((rewritten (rewrite-all operands env)))
    (for-each (lambda (operand) (note-use! (lexical-ref-gensym operand) env))
              (filter lexical-ref? operands))
    rewritten))

(define (follow exp env context)
  "Rewrite EXP, which in the compiled code may follow an expression of another scope."
  (in-scope env (lambda () (rewrite exp env context))))

(define (rewrite-receiver src clause env context)
  (match clause
    (($ <lambda-case> _ required #f rest #f () symbols body #f)
     (make-lambda-case src required #f rest #f '() symbols
                       (bind-variables env (parameter-names clause) symbols
                                       (lambda (inner)
                                         (reserving-frame (env-layout env)
                                                          (rewrite body inner context))))
                       #f))))

(define (rewrite-binding exp env context)
  (match exp
    (($ <let> _ names symbols exps body)
     (let ((exps (rewrite-all exps env)))
       (make-let #f names symbols exps
                 (bind-variables env names symbols
                                 (lambda (inner) (rewrite body inner context))))))
    (($ <fix> _ names symbols procedures body)
     (if (and (pair? symbols) (fact env facts-labels (car symbols)))
         (rewrite-label (car symbols) (lambda-body (car procedures)) body env context)
         (rewrite-fix names symbols procedures body env context)))
    (($ <let-values> src producer clause)
     (let ((producer (rewrite producer env 'other)))
       (make-let-values #f producer (rewrite-receiver src clause env context))))
    (($ <prompt> src escape-only? tag body ($ <lambda> _ properties clause))
     (let* ((tag (rewrite tag env 'value))
            (body (rewrite body env (if escape-only? 'other 'value))))
       (make-prompt src escape-only? tag body
                    (make-lambda #f properties (rewrite-receiver src clause env context)))))))

(define (rewrite exp env context)
  (define (value exp)
    (rewrite exp env 'value))
  (match exp
    (($ <void>) (make-void #f))
    (($ <const> _ obj) (make-const #f obj))
    (($ <primitive-ref> _ name) (make-primitive-ref #f name))
    ((or ($ <toplevel-ref>) ($ <module-ref>)) exp)
    (($ <lexical-ref> _ name symbol)
     (note-use! symbol env)
     (if (fact env facts-statics symbol) (static-ref symbol) (make-lexical-ref #f name symbol)))
    (($ <lexical-set> _ name symbol exp)
     (let ((exp (value exp)))
       (note-use! symbol env)
       (make-lexical-set #f name symbol exp)))
    (($ <toplevel-set> src module name exp) (make-toplevel-set src module name (value exp)))
    (($ <module-set> src module name public? exp)
     (make-module-set src module name public? (value exp)))
    (($ <toplevel-define> src module name exp)
     (let ((exp (if (lambda? exp) (rewrite-procedure exp name env) (value exp))))
       (cond ((fact env facts-statics name)
              (when (fact env facts-procedures name) (note-finished! name env))
              (static-set name exp))
             (else (make-toplevel-define src module name exp)))))
    (($ <lambda>) (rewrite-procedure exp #f env))
    (($ <seq> _ head tail)
     (let ((head (rewrite head env 'other)))
       (make-seq #f head (reserving-frame (env-layout env) (follow tail env context)))))
    (($ <conditional> _ test consequent alternate)
     (let* ((test (as-test (value test)))
            (consequent (rewrite consequent env context)))
       (make-conditional #f test consequent (follow alternate env context))))
    ((or ($ <let>) ($ <fix>) ($ <let-values>) ($ <prompt>))
     (let ((exp (rewrite-binding exp env context)))
       (if (eq? context 'value)
           (after-operand (if (prompt? exp) (after-call exp (env-layout env)) exp) env)
           exp)))
    (($ <abort> src tag operands tail)
     (rewrite-call src (make-primitive-ref #f 'apply)
                   `(,(make-primitive-ref #f 'abort-to-prompt) ,tag ,@operands ,tail)
                   env context))
    (($ <call> src operator operands)
     (match (and (lexical-ref? operator)
                 (assq (lexical-ref-gensym operator) (env-targets env)))
       ((label . variables) (jump label variables (rewrite-all operands env)))
       (#f (rewrite-call src operator operands env context))))
    (($ <primcall> src 'values operands)
     (make-primcall src 'values (rewrite-all operands env)))
    (($ <primcall> src (? (lambda (name) (memq name control-primitives)) name) operands)
     (rewrite-call src (make-primitive-ref #f name) operands env context))
    (($ <primcall> src name operands)
     (let ((call (primitive-call src name (rewrite-operands operands env) (env-layout env))))
       (if (eq? context 'tail) (with-variables (list call) identity) call)))))

(define (keep-frames tree user-named labels statics)
  "Return TREE, which has no `letrec', for the baseline compiler.  The tables USER-NAMED, LABELS
and STATICS have the variables that the user wrote, that are jumped to, and that have cells."
  (let ((facts (make-facts user-named (assigned-variables tree) labels statics
                           (known-procedures tree statics) (make-hash-table)
                           (redefined-names tree)))
        (layout (make-layout)))
    (measure-frame layout 0
                   (with-imports-resolved (follow tree (outermost-env facts layout) 'tail)))))
