;;; What is in scope at a point in a program that is being rewritten.
;;;
;;; The program is walked in the order of its compiled code, and a clock ticks at each use
;;; of a variable.  So a variable is dead at a point if its last use came earlier.  A record
;;; of a scope is written only as the code is emitted, when all of that is known.

(define-module (conditions internal compiler environments)
  #:use-module (conditions internal compiler guile instructions)
  #:use-module (conditions internal guile scope-records)
  #:use-module (conditions internal guile structs)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (make-facts
            facts-assigned facts-labels facts-statics facts-procedures facts-finished
            facts-redefined
            fact
            note-finished!
            new-closure
            closure-self closure-clause
            captured-symbols
            outermost-env
            clause-env
            env-closure env-layout env-targets
            with-target
            in-scope
            bind-variables
            after-operand
            note-use!
            in-loop))

;; What the analyses found.  Each is a table of gensyms, but for the last.
(define-plain-record facts make-facts
  (user-named facts-user-named)
  (assigned facts-assigned)
  (labels facts-labels)
  (statics facts-statics)
  (procedures facts-procedures)
  (finished facts-finished)             ;procedures that have been rewritten by now
  (redefined facts-redefined))          ;top-level names

(define-plain-record lexical make-lexical
  (name lexical-name)
  (symbol lexical-symbol)
  (boxed? lexical-boxed?)
  (closure lexical-closure)             ;whose frame holds it
  (slot lexical-slot)                   ;a box, filled as the code is emitted
  (last-use lexical-last-use))          ;a box for a time

(define-plain-record closure make-closure
  (self closure-self)                   ;a gensym or top-level name that is bound to it
  (clause closure-clause)               ;its first
  (parent closure-parent)
  (captured closure-captured))          ;a box for a list of lexicals, the last first

(define-plain-record env make-env
  (facts env-facts)
  (clock env-clock)                   ;a box
  (closure env-closure)
  (layout env-layout)                 ;#f in the default value of a parameter
  (scope env-scope)                   ;the lexicals worth recording, innermost first
  (targets env-targets))              ;pairs of a label and references to its variables

(define* (derive env #:key (closure (env-closure env)) (layout (env-layout env))
                 (scope (env-scope env)) (targets (env-targets env)))
  (make-env (env-facts env) (env-clock env) closure layout scope targets))

(define (outermost-env facts layout)
  "Return the environment at the top level of a program with FACTS, whose frame has LAYOUT."
  (make-env facts (make-variable 0) (make-closure #f #f #f (make-variable '())) layout '()
              '()))

(define (new-closure self clause env)
  "Return the record of a procedure at ENV, with the name SELF and the first CLAUSE."
  (make-closure self clause (env-closure env) (make-variable '())))

(define (clause-env env closure layout)
  "Return the environment in a clause with LAYOUT of CLOSURE, which is at ENV."
  (derive env #:closure closure #:layout layout #:targets '()))

(define (with-target env label references)
  "Return an environment like ENV, from which a jump to LABEL sets the variables REFERENCES."
  (derive env #:targets (acons label references (env-targets env))))

(define (captured-symbols closure)
  "Return the recorded variables that CLOSURE captures, the last first."
  (map lexical-symbol (variable-ref (closure-captured closure))))

(define (fact env table symbol)
  "Return what the TABLE of the facts at ENV has for SYMBOL."
  (hashq-ref (table (env-facts env)) symbol))

(define (note-finished! symbol env)
  "Note that the procedure named SYMBOL has been rewritten."
  (hashq-set! (facts-finished (env-facts env)) symbol #t))

;;; Uses.

(define (now env)
  (variable-ref (env-clock env)))

(define (used-now! lexical env)
  (variable-set! (lexical-last-use lexical) (now env))
  (variable-set! (env-clock env) (+ (now env) 1)))

(define (note-use! symbol env)
  "Note that the variable SYMBOL is used at ENV."
  (and=> (find (lambda (lexical) (eq? (lexical-symbol lexical) symbol)) (env-scope env))
         (lambda (lexical)
           (used-now! lexical env)
           (let outward ((closure (env-closure env)))
             (let ((captured (closure-captured closure)))
               (unless (or (eq? closure (lexical-closure lexical))
                           (memq lexical (variable-ref captured)))
                 (variable-set! captured (cons lexical (variable-ref captured)))
                 (outward (closure-parent closure))))))))

(define (in-loop env thunk)
  "Return what THUNK does, which rewrites a loop at ENV.  What that uses is used to its end."
  (let* ((start (now env))
         (loop (thunk)))
    (for-each (lambda (lexical)
                (when (>= (variable-ref (lexical-last-use lexical)) start)
                  (used-now! lexical env)))
              (env-scope env))
    loop))

;;; Records of scopes.

(define (storage-of lexical closure time)
  (define (storage free? index dead?)
    (make-storage (lexical-name lexical) free? index (lexical-boxed? lexical) dead?))
  (if (eq? (lexical-closure lexical) closure)
      (and=> (variable-ref (lexical-slot lexical))
             (lambda (slot)
               (storage #f slot (< (variable-ref (lexical-last-use lexical)) time))))
      (and=> (memq lexical (variable-ref (closure-captured closure)))
             (lambda (tail) (storage #t (- (length tail) 1) #f)))))

(define (recorder env)
  "Return a procedure, for annotate, that gives the record of the scope at ENV just now."
  (let ((time (now env)))
    (lambda (_)
      (scope->symbol (filter-map (lambda (lexical)
                                   (storage-of lexical (env-closure env) time))
                                 (env-scope env))))))

(define (recording env record thunk)
  (if (env-layout env)
      (make-seq #f (annotate (env-layout env) record) (thunk))
      (thunk)))

(define (in-scope env thunk)
  "Return the expression that THUNK makes, with a record that its scope is that of ENV."
  (recording env (recorder env) thunk))

(define (after-operand exp env)
  "Return EXP, which has one value, with a record of the scope at ENV after it."
  (if (env-layout env)
      (annotate-after exp (env-layout env) (recorder env))
      exp))

(define (bind-variables env names symbols proc)
  "Return what PROC returns for an environment inside ENV where SYMBOLS are bound, with a record of
that scope.  They must be the last variables in the frame."
  (define (lexical name symbol)
    (let ((user-named? (fact env facts-user-named symbol))
          (boxed? (fact env facts-assigned symbol)))
      ;; A parameter that is assigned no longer holds its argument, whoever wrote it.
      (and (or user-named? boxed?)
           (make-lexical (and user-named? name) symbol boxed? (env-closure env)
                         (make-variable #f) (make-variable -1)))))
  (let* ((new (map lexical names symbols))
         (inner (derive env #:scope (append (filter identity new) (env-scope env))))
         (record (recorder inner)))
    (recording env
               (lambda (free)
                 (for-each (lambda (lexical slot)
                             (when lexical (variable-set! (lexical-slot lexical) slot)))
                           new (iota (length new) (- free (length new))))
                 (record free))
               (lambda () (proc inner)))))
