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

(define-module (conditions internal explain frames)
  #:use-module (conditions internal explain analysis)
  #:use-module (conditions internal explain primitives)
  #:use-module (conditions internal explain scope)
  #:use-module (conditions internal explain simplify)
  #:use-module (conditions internal guile instructions)
  #:use-module (conditions internal support)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (keep-frames))

;; What the analyses found.  Each is a table of gensyms, but for the last.
(define-plain-record facts make-facts
  (written facts-written)
  (assigned facts-assigned)
  (labels facts-labels)
  (floats facts-floats)
  (finished facts-finished)             ;procedures that have been rewritten by now
  (redefined facts-redefined))          ;top-level names

(define-plain-record lexical make-lexical
  (name lexical-name)
  (symbol lexical-symbol)
  (form lexical-form)
  (closure lexical-closure)             ;whose frame holds it
  (slot lexical-slot))                  ;a box, filled as the code is emitted

(define-plain-record closure make-closure
  (self closure-self)                   ;a gensym or top-level name that is bound to it
  (clause closure-clause)               ;its first
  (parent closure-parent)
  (captured closure-captured))          ;a box for a list of lexicals, the last first

(define-plain-record place make-place
  (facts place-facts)
  (closure place-closure)
  (layout place-layout)                 ;#f in the default value of a parameter
  (scope place-scope)                   ;the lexicals worth recording, innermost first
  (targets place-targets))              ;pairs of a label and references to its variables

(define (fact place table symbol)
  (hashq-ref (table (place-facts place)) symbol))

;;; Scopes.

(define (storage-of lexical closure)
  (if (eq? (lexical-closure lexical) closure)
      (and=> (variable-ref (lexical-slot lexical))
             (lambda (slot)
               (make-storage (lexical-name lexical) #f slot (lexical-form lexical))))
      (and=> (memq lexical (variable-ref (closure-captured closure)))
             (lambda (tail)
               (make-storage (lexical-name lexical) #t (- (length tail) 1)
                             (lexical-form lexical))))))

(define (scope-name place)
  (scope->symbol (filter-map (lambda (lexical) (storage-of lexical (place-closure place)))
                             (place-scope place))))

(define (in-scope place body)
  "Return BODY, with a record that the scope there is that of PLACE."
  (if (place-layout place)
      (make-seq #f (annotate (place-layout place) (lambda (_) (scope-name place))) body)
      body))

(define (bind place names symbols proc)
  "Return what PROC returns for a place inside PLACE where SYMBOLS are bound.  They must be
the last variables in the frame."
  (define (lexical name symbol)
    (let ((written? (fact place facts-written symbol))
          (form (cond ((fact place facts-assigned symbol) 'boxed)
                      ((fact place facts-floats symbol) 'float)
                      (else 'plain))))
      ;; A parameter that is assigned no longer holds its argument, whoever wrote it.
      (and (or written? (eq? form 'boxed))
           (make-lexical (and written? name) symbol form (place-closure place)
                         (make-variable #f)))))
  (let* ((new (map lexical names symbols))
         (inner (make-place (place-facts place) (place-closure place) (place-layout place)
                            (append (filter identity new) (place-scope place))
                            (place-targets place))))
    (define (note-slots free)
      (for-each (lambda (lexical slot) (when lexical (variable-set! (lexical-slot lexical) slot)))
                new (iota (length new) (- free (length new))))
      (scope-name inner))
    (if (and (place-layout place) (any identity new))
        (make-seq #f (annotate (place-layout place) note-slots) (proc inner))
        (proc inner))))

(define (unbind exp place context)
  "Return EXP, which binds variables, with the scope of PLACE restored after it."
  (if (and (eq? context 'value) (place-layout place))
      (annotate-after exp (place-layout place) (lambda (_) (scope-name place)))
      exp))

(define (capture! symbol place)
  (and=> (find (lambda (lexical) (eq? (lexical-symbol lexical) symbol)) (place-scope place))
         (lambda (lexical)
           (let outward ((closure (place-closure place)))
             (let ((captured (closure-captured closure)))
               (unless (or (eq? closure (lexical-closure lexical))
                           (memq lexical (variable-ref captured)))
                 (variable-set! captured (cons lexical (variable-ref captured)))
                 (outward (closure-parent closure))))))))

;;; Procedures.

(define (parameter-names clause)
  (match clause
    (($ <lambda-case> _ required optional rest keywords)
     (append required (or optional '()) (if rest (list rest) '())
             (if keywords (map cadr (cdr keywords)) '())))))

(define (rewrite-clause clause outer closure)
  (define (place layout)
    (make-place (place-facts outer) closure layout (place-scope outer) '()))
  (match clause
    (#f #f)
    (($ <lambda-case> _ required optional rest keywords inits symbols body alternate)
     (let ((layout (make-layout)))
       (make-lambda-case
        #f required optional rest keywords
        (map (lambda (init) (rewrite init (place #f) 'value)) inits)
        symbols
        (measure-frame layout (length symbols)
                       (bind (place layout) (parameter-names clause) symbols
                             (lambda (inner) (follow body inner 'tail))))
        (rewrite-clause alternate outer closure))))))

(define (order-captured clause captured)
  "Return CLAUSE such that the lexicals CAPTURED come last in its closure.  The compiler
puts them in reverse order of their first use, and these uses emit nothing."
  (define (using exp)
    (make-seq #f
              (fold-right (lambda (lexical earlier)
                            (make-seq #f earlier
                                      (make-lexical-ref #f '_ (lexical-symbol lexical))))
                          (make-void #f) captured)
              exp))
  (match clause
    (#f #f)
    (($ <lambda-case> _ required optional rest keywords inits symbols body alternate)
     (make-lambda-case #f required optional rest keywords (map using inits) symbols
                       (using body) alternate))))

(define (rewrite-procedure exp self place)
  (match exp
    (($ <lambda> src properties clause)
     (let* ((closure (make-closure self clause (place-closure place) (make-variable '())))
            (clause (rewrite-clause clause place closure)))
       (make-lambda src properties
                    (order-captured clause (variable-ref (closure-captured closure))))))))

(define (rewrite-label symbol procedure entry place context)
  "Return ENTRY, in which each call of PROCEDURE, named SYMBOL, is a jump to its body."
  (match (lambda-body procedure)
    (($ <lambda-case> _ names _ _ _ _ symbols body)
     ;; An assigned variable needs a new box in each turn.
     (let* ((boxed? (any (lambda (symbol) (fact place facts-assigned symbol)) symbols))
            (slots (if boxed? (map (lambda (_) (gensym)) symbols) symbols))
            (references (map (lambda (slot) (make-lexical-ref #f '_ slot)) slots))
            (inner (make-place (place-facts place) (place-closure place) (place-layout place)
                               (place-scope place)
                               (acons symbol references (place-targets place))))
            (loop? (eq? (fact place facts-labels symbol) 'loop))
            (head (if loop? interruptible identity))
            (body (bind inner names symbols
                        (lambda (place) (in-scope place (head (rewrite body place context)))))))
       (make-let #f names slots (map (lambda (_) (make-void #f)) slots)
                 (labelled symbol loop? (rewrite entry inner context)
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

(define (rewrite-call src operator operands place context)
  (let ((callee (rewrite operator place 'value))
        (arguments (rewrite-all operands place)))
    (if (or (not (eq? context 'tail)) (calls-itself? operator (length operands) place))
        (make-call src callee arguments)
        ;; Calls of procedures that were finished earlier cannot form a cycle.
        (kept-call (place-layout place) src callee arguments
                   #:may-loop? (not (and (lexical-ref? operator)
                                         (fact place facts-finished
                                               (lexical-ref-gensym operator))))))))

;; These may call an argument in tail position, or return several values.
(define control-primitives
  '(abort-to-prompt apply call/cc call-with-current-continuation call-with-prompt
    call-with-values dynamic-wind raise-exception with-dynamic-state with-fluid*))

(define comparisons
  '((< . <) (<= . <=) (= . =) (> . explain:>) (>= . explain:>=)))

(define (primitive-call src name operands)
  "Return the call of the primitive NAME on OPERANDS, which fails as Guile's own would."
  (define (primitive name . operands)
    (make-primcall #f name operands))
  (define (checked operands)
    (match (open-coded name (length operands))
      (#f (make-primcall src name operands))
      (name (make-call src (make-module-ref #f '(conditions internal explain primitives) name #t)
                       operands))))
  (define (if-all tests fast operands)
    (fold-right (lambda (test fast) (make-conditional #f test fast (checked operands)))
                fast tests))
  (match (cons name operands)
    (((or 'car 'cdr 'struct-vtable) _)
     (with-variables operands
       (lambda (obj)
         (if-all (list (primitive (if (eq? name 'struct-vtable) 'struct? 'pair?) obj))
                 (primitive (symbol-append 'explain: name) obj)
                 (list obj)))))
    (('vector-ref _ _)
     (with-variables operands
       (lambda (vector index)
         (if-all (list (primitive 'vector? vector) (primitive 'fixnum? index)
                       (primitive 'explain:index? vector index))
                 (primitive 'explain:vector-ref vector index)
                 (list vector index)))))
    (((= (lambda (name) (assq-ref comparisons name)) (? symbol? name)) a b)
     (primitive name a (at-source src b)))
    ;; The compiler would give these places to the first instruction of the operand.
    (((or 'eq? 'not 'pair? 'null? 'nil? 'symbol? 'string? 'vector? 'struct? 'char? 'keyword?
          'variable? 'bytevector? 'bitvector?)
      . operands)
     (make-primcall (and (not (= (length operands) (if (eq? name 'eq?) 2 1))) src)
                    name operands))
    (_ (checked operands))))

;;; Expressions.

(define (rewrite-all exps place)
  (map-in-order (lambda (exp) (rewrite exp place 'value)) exps))

(define (follow exp place context)
  "Rewrite EXP, which in the compiled code may follow an expression of another scope."
  (in-scope place (rewrite exp place context)))

(define (rewrite-receiver clause place context)
  (match clause
    (($ <lambda-case> src required #f rest #f () symbols body #f)
     (make-lambda-case src required #f rest #f '() symbols
                       (bind place (parameter-names clause) symbols
                             (lambda (inner) (follow body inner context)))
                       #f))))

(define (rewrite exp place context)
  (define (value exp)
    (rewrite exp place 'value))
  (match exp
    (($ <void>) (make-void #f))
    (($ <const> _ obj) (make-const #f obj))
    (($ <primitive-ref> _ name) (make-primitive-ref #f name))
    ((or ($ <toplevel-ref>) ($ <module-ref>)) exp)
    (($ <lexical-ref> _ name symbol)
     (capture! symbol place)
     (make-lexical-ref #f name symbol))
    (($ <lexical-set> _ name symbol exp)
     (capture! symbol place)
     (make-lexical-set #f name symbol (value exp)))
    (($ <toplevel-set> src module name exp) (make-toplevel-set src module name (value exp)))
    (($ <module-set> src module name public? exp)
     (make-module-set src module name public? (value exp)))
    (($ <toplevel-define> src module name exp)
     (make-toplevel-define src module name
                           (if (lambda? exp) (rewrite-procedure exp name place) (value exp))))
    (($ <lambda>) (rewrite-procedure exp #f place))
    (($ <seq> _ head tail)
     (let ((head (rewrite head place 'other)))
       (make-seq #f head (follow tail place context))))
    (($ <conditional> _ test consequent alternate)
     (make-conditional #f (value test)
                       (rewrite consequent place context) (follow alternate place context)))
    (($ <let> _ names symbols exps body)
     (unbind (make-let #f names symbols (rewrite-all exps place)
                       (bind place names symbols (lambda (inner) (rewrite body inner context))))
             place context))
    (($ <fix> _ _ ((? (lambda (symbol) (fact place facts-labels symbol)) label)) (procedure) body)
     (unbind (rewrite-label label procedure body place context) place context))
    (($ <fix> _ names symbols procedures body)
     (let* ((rewritten '())
            (body (bind place names symbols
                        (lambda (inner)
                          (for-each (lambda (symbol procedure)
                                      (set! rewritten (cons (rewrite-procedure procedure symbol inner)
                                                            rewritten))
                                      (hashq-set! (facts-finished (place-facts place)) symbol #t))
                                    symbols procedures)
                          (rewrite body inner context)))))
       (unbind (make-fix #f names symbols (reverse rewritten) body) place context)))
    (($ <let-values> src producer ($ <lambda-case> _ required #f rest #f () symbols body))
     (let ((clause (make-lambda-case src required #f rest #f '() symbols body #f)))
       (unbind (make-let-values #f (rewrite producer place 'other)
                                (rewrite-receiver clause place context))
               place context)))
    (($ <prompt> src escape-only? tag body ($ <lambda> _ properties clause))
     (unbind (make-prompt src escape-only? (value tag) (rewrite body place (if escape-only? 'other 'value))
                          (make-lambda #f properties (rewrite-receiver clause place context)))
             place context))
    (($ <abort> src tag operands tail)
     (rewrite-call src (make-primitive-ref #f 'apply)
                   `(,(make-primitive-ref #f 'abort-to-prompt) ,tag ,@operands ,tail)
                   place context))
    (($ <call> src operator operands)
     (match (and (lexical-ref? operator)
                 (assq (lexical-ref-gensym operator) (place-targets place)))
       ((label . variables) (jump label variables (rewrite-all operands place)))
       (#f (rewrite-call src operator operands place context))))
    (($ <primcall> src 'values operands) (make-primcall src 'values (rewrite-all operands place)))
    (($ <primcall> src (? (lambda (name) (memq name control-primitives)) name) operands)
     (rewrite-call src (make-primitive-ref #f name) operands place context))
    (($ <primcall> src name operands)
     (let ((call (primitive-call src name (rewrite-all operands place))))
       (if (eq? context 'tail) (with-variables (list call) identity) call)))))

(define (keep-frames tree written labels floats)
  "Return TREE, which has no `letrec', for the baseline compiler.  The tables WRITTEN, LABELS
and FLOATS have the variables that the user wrote, that are jumped to, and that are unboxed."
  (let ((facts (make-facts written (assigned-variables tree) labels floats (make-hash-table)
                           (redefined-names tree)))
        (closure (make-closure #f #f #f (make-variable '())))
        (layout (make-layout)))
    (measure-frame layout 0 (follow tree (make-place facts closure layout '() '()) 'tail))))
