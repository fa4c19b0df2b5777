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
  #:use-module (conditions internal compiler primitives)
  #:use-module (conditions internal compiler simplify)
  #:use-module (conditions internal compiler guile instructions)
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
            (inits (rewrite-all inits (clause-place outer closure #f)))
            (body (bind-variables (clause-place outer closure layout)
                                  (parameter-names clause) symbols
                                  (lambda (place) (rewrite body place 'tail)))))
       (make-lambda-case #f required optional rest keywords inits symbols
                         (measure-frame layout (length symbols) body)
                         (rewrite-clause alternate outer closure))))))

(define (order-captured clause symbols)
  "Return CLAUSE such that the variables SYMBOLS come last in its closure.  The compiler
puts them in reverse order of their first use, and these uses emit nothing."
  (define (using exp)
    (make-seq #f
              (fold-right (lambda (symbol earlier)
                            (make-seq #f earlier (make-lexical-ref #f '_ symbol)))
                          (make-void #f) symbols)
              exp))
  (match clause
    (#f #f)
    (($ <lambda-case> _ required optional rest keywords inits parameters body alternate)
     (make-lambda-case #f required optional rest keywords (map using inits) parameters
                       (using body) alternate))))

(define (rewrite-procedure exp self place)
  (match exp
    (($ <lambda> src properties clause)
     (let* ((closure (new-closure self clause place))
            (clause (rewrite-clause clause place closure)))
       (make-lambda src properties (order-captured clause (captured-symbols closure)))))))

(define (rewrite-fix names symbols procedures body place context)
  (define rewritten #f)
  (define (rewrite-inside place)
    (set! rewritten (map-in-order (lambda (symbol procedure)
                                    (let ((procedure (rewrite-procedure procedure symbol place)))
                                      (note-finished! symbol place)
                                      procedure))
                                  symbols procedures))
    (rewrite body place context))
  (let ((body (bind-variables place names symbols rewrite-inside)))
    (make-fix #f names symbols rewritten body)))

(define (rewrite-label label clause entry outer context)
  "Return ENTRY, in which each call of LABEL is a jump to the body of CLAUSE."
  (match clause
    (($ <lambda-case> _ names _ _ _ _ symbols body)
     ;; An assigned variable needs a new box in each turn.
     (let* ((boxed? (any (lambda (symbol) (fact outer facts-assigned symbol)) symbols))
            (loop? (eq? (fact outer facts-labels label) 'loop))
            (slots (if boxed? (map (lambda (_) (gensym)) symbols) symbols))
            (references (map (lambda (slot) (make-lexical-ref #f '_ slot)) slots))
            (place (with-target outer label references))
            (entry (rewrite entry place context))
            (rewrite-body (lambda ()
                            (bind-variables place names symbols
                                            (lambda (place)
                                              ((if loop? interruptible identity)
                                               (rewrite body place context))))))
            (body (if loop? (in-loop place rewrite-body) (rewrite-body))))
       (make-let #f names slots (map (lambda (_) (make-void #f)) slots)
                 (labelled label loop? entry
                           (if boxed? (make-let #f names symbols references body) body)))))))

;;; Calls.

(define (calls-itself? operator count place)
  "Return true if OPERATOR is the procedure at PLACE, and it takes COUNT arguments."
  (let ((closure (place-closure place)))
    (and (match operator
           (($ <lexical-ref> _ _ symbol) (eq? symbol (closure-self closure)))
           (($ <toplevel-ref> _ _ name)
            (and (eq? name (closure-self closure)) (not (fact place facts-redefined name))))
           (_ #f))
         (match (closure-clause closure)
           (($ <lambda-case> _ required optional rest #f)
            (<= (length required) count
                (if rest count (+ (length required) (length (or optional '()))))))
           (_ #f)))))

(define (variable-fact place table exp)
  (and (lexical-ref? exp) (fact place table (lexical-ref-gensym exp))))

(define (may-resume? operator operands place)
  "Return true unless it is known that a call of OPERATOR makes no tail call of a continuation,
other than from explained code."
  (match operator
    (($ <primitive-ref> _ 'apply)
     (or (null? operands) (may-resume? (car operands) '() place)))
    (($ <primitive-ref> _ name)
     (not (memq name '(abort-to-prompt dynamic-wind raise-exception with-dynamic-state
                       with-fluid*))))
    (_ (not (variable-fact place facts-procedures operator)))))

(define (rewrite-call src operator operands place context)
  (let ((parts (rewrite-all (cons operator operands) place)))
    (cond ((not (eq? context 'tail))
           ;; The record says which variables are dead during the call.
           (let* ((parts (append (drop-right parts 1) (list (after-operand (last parts) place))))
                  (call (make-call src (car parts) (cdr parts))))
             (if (eq? context 'value) (after-call call (place-layout place)) call)))
          ((calls-itself? operator (length operands) place)
           (make-call src (car parts) (cdr parts)))
          (else
           (kept-call (place-layout place) src (car parts) (cdr parts)
                      ;; Calls of procedures that were finished earlier cannot form a cycle.
                      #:may-loop? (not (variable-fact place facts-finished operator))
                      #:may-resume? (may-resume? operator operands place))))))

;; These may call an argument in tail position, or return several values.
(define control-primitives
  '(abort-to-prompt apply call/cc call-with-current-continuation call-with-prompt
    call-with-values dynamic-wind raise-exception with-dynamic-state with-fluid*))

(define (as-test exp)
  "Return EXP for the test of a conditional.  Guile 3.0.8 cannot compile a constructor there."
  (match exp
    (($ <primcall> _ (or 'list 'vector 'make-struct/simple)) (with-variables (list exp) identity))
    (_ exp)))

(define (primitive-call src name operands layout)
  "Return the call of the primitive NAME on OPERANDS, which fails as Guile's own would."
  (define (primitive name . operands)
    (make-primcall #f name operands))
  (define (checked operands)
    (after-call (match (open-coded name (length operands))
                  (#f (make-primcall src name operands))
                  (name (make-call src (make-module-ref #f '(conditions internal compiler primitives)
                                                        name #t)
                                   operands)))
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
    (((or '< '<= '=) a b) (primitive name a (at-source src b)))
    (('not test) (primitive 'not (as-test test)))
    ;; The compiler would give these places to the first instruction of the operand.
    (((or 'eq? 'pair? 'null? 'nil? 'symbol? 'string? 'vector? 'struct? 'char? 'keyword?
          'variable? 'bytevector? 'bitvector?)
      . operands)
     (make-primcall (and (not (= (length operands) (if (eq? name 'eq?) 2 1))) src)
                    name operands))
    (_ (checked operands))))

;;; Expressions.

(define (rewrite-all exps place)
  (map-in-order (lambda (exp) (rewrite exp place 'value)) exps))

(define (rewrite-operands operands place)
  "Rewrite those of a primitive.  It reads a variable only when it has all the others."
  (let ((rewritten (rewrite-all operands place)))
    (for-each (lambda (operand) (note-use! (lexical-ref-gensym operand) place))
              (filter lexical-ref? operands))
    rewritten))

(define (follow exp place context)
  "Rewrite EXP, which in the compiled code may follow an expression of another scope."
  (in-scope place (lambda () (rewrite exp place context))))

(define (rewrite-receiver src clause place context)
  (match clause
    (($ <lambda-case> _ required #f rest #f () symbols body #f)
     (make-lambda-case src required #f rest #f '() symbols
                       (bind-variables place (parameter-names clause) symbols
                                       (lambda (inner)
                                         (reserving-frame (place-layout place)
                                                          (rewrite body inner context))))
                       #f))))

(define (rewrite-binding exp place context)
  (match exp
    (($ <let> _ names symbols exps body)
     (let ((exps (rewrite-all exps place)))
       (make-let #f names symbols exps
                 (bind-variables place names symbols
                                 (lambda (inner) (rewrite body inner context))))))
    (($ <fix> _ names symbols procedures body)
     (if (and (pair? symbols) (fact place facts-labels (car symbols)))
         (rewrite-label (car symbols) (lambda-body (car procedures)) body place context)
         (rewrite-fix names symbols procedures body place context)))
    (($ <let-values> src producer clause)
     (let ((producer (rewrite producer place 'other)))
       (make-let-values #f producer (rewrite-receiver src clause place context))))
    (($ <prompt> src escape-only? tag body ($ <lambda> _ properties clause))
     (let* ((tag (rewrite tag place 'value))
            (body (rewrite body place (if escape-only? 'other 'value))))
       (make-prompt src escape-only? tag body
                    (make-lambda #f properties (rewrite-receiver src clause place context)))))))

(define (rewrite exp place context)
  (define (value exp)
    (rewrite exp place 'value))
  (match exp
    (($ <void>) (make-void #f))
    (($ <const> _ obj) (make-const #f obj))
    (($ <primitive-ref> _ name) (make-primitive-ref #f name))
    ((or ($ <toplevel-ref>) ($ <module-ref>)) exp)
    (($ <lexical-ref> _ name symbol)
     (note-use! symbol place)
     (if (fact place facts-statics symbol) (static-ref symbol) (make-lexical-ref #f name symbol)))
    (($ <lexical-set> _ name symbol exp)
     (let ((exp (value exp)))
       (note-use! symbol place)
       (make-lexical-set #f name symbol exp)))
    (($ <toplevel-set> src module name exp) (make-toplevel-set src module name (value exp)))
    (($ <module-set> src module name public? exp)
     (make-module-set src module name public? (value exp)))
    (($ <toplevel-define> src module name exp)
     (let ((exp (if (lambda? exp) (rewrite-procedure exp name place) (value exp))))
       (cond ((fact place facts-statics name)
              (when (fact place facts-procedures name) (note-finished! name place))
              (static-set name exp))
             (else (make-toplevel-define src module name exp)))))
    (($ <lambda>) (rewrite-procedure exp #f place))
    (($ <seq> _ head tail)
     (let ((head (rewrite head place 'other)))
       (make-seq #f head (reserving-frame (place-layout place) (follow tail place context)))))
    (($ <conditional> _ test consequent alternate)
     (let* ((test (as-test (value test)))
            (consequent (rewrite consequent place context)))
       (make-conditional #f test consequent (follow alternate place context))))
    ((or ($ <let>) ($ <fix>) ($ <let-values>) ($ <prompt>))
     (let ((exp (rewrite-binding exp place context)))
       (if (eq? context 'value)
           (after-operand (if (prompt? exp) (after-call exp (place-layout place)) exp) place)
           exp)))
    (($ <abort> src tag operands tail)
     (rewrite-call src (make-primitive-ref #f 'apply)
                   `(,(make-primitive-ref #f 'abort-to-prompt) ,tag ,@operands ,tail)
                   place context))
    (($ <call> src operator operands)
     (match (and (lexical-ref? operator)
                 (assq (lexical-ref-gensym operator) (place-targets place)))
       ((label . variables) (jump label variables (rewrite-all operands place)))
       (#f (rewrite-call src operator operands place context))))
    (($ <primcall> src 'values operands)
     (make-primcall src 'values (rewrite-all operands place)))
    (($ <primcall> src (? (lambda (name) (memq name control-primitives)) name) operands)
     (rewrite-call src (make-primitive-ref #f name) operands place context))
    (($ <primcall> src name operands)
     (let ((call (primitive-call src name (rewrite-operands operands place) (place-layout place))))
       (if (eq? context 'tail) (with-variables (list call) identity) call)))))

(define (keep-frames tree written labels statics)
  "Return TREE, which has no `letrec', for the baseline compiler.  The tables WRITTEN, LABELS
and STATICS have the variables that the user wrote, that are jumped to, and that have cells."
  (let ((facts (make-facts written (assigned-variables tree) labels statics
                           (known-procedures tree statics) (make-hash-table)
                           (redefined-names tree)))
        (layout (make-layout)))
    (measure-frame layout 0
                   (with-imports-resolved (follow tree (outermost-place facts layout) 'tail)))))
