;;; Inferring types, to find the calls that no value could satisfy.
;;;
;;; Each procedure is walked once, knowing nothing of its arguments.  A variable's type narrows as
;;; the code tests and uses it.  Whatever the parameters can still be where the procedure may be
;;; left, by a return or by an escape, is what it must be given.  All that is unknown has any
;;; type.

(define-module (conditions internal check inference)
  #:use-module (conditions internal check facts)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin signatures)
  #:use-module (conditions internal origin types)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-11)
  #:export (make-inference))

(define-plain-record summary make-summary
  (parameters summary-parameters)   ;a fact for each, with the node that needs its type
  (result summary-result)           ;a fact, or #f if it never returns
  (escapes? summary-escapes?))      ;it may leave by a raise of its own, or by a continuation

(define-public-record <conflict> make-conflict conflict?
  (call #f conflict-call)
  (position #f conflict-position)   ;of the argument from 1; or `operator', or `values'
  (given #f conflict-given)         ;a fact
  (wanted #f conflict-wanted)       ;a fact; or for `values', the `lambda' that takes them
  (sure? #t conflict-sure?))        ;or else it is only the doubt of the given fact

;; The procedure that is being walked.
(define-plain-record frame make-frame
  (procedure frame-procedure)
  (exits frame-exits)               ;a variable with the states at which it may be left early
  (escapes frame-escapes))          ;a variable with a boolean

(define (new-frame procedure)
  (make-frame procedure (make-variable '()) (make-variable #f)))

(define (note-exit! frame state)
  (variable-set! (frame-exits frame) (cons state (variable-ref (frame-exits frame)))))

(define (note-escape! frame state)
  (note-exit! frame state)
  (variable-set! (frame-escapes frame) #t))

(define unknown-summary (make-summary '() unknown-fact #t))

(define (raises? variable count)
  "Return true if the procedure in VARIABLE never returns from a call with COUNT arguments."
  (and (variable? variable) (procedure? (variable-ref variable))
       (case (procedure-name (variable-ref variable))
         ((assertion-violation error errorf exit primitive-exit quit scm-error throw user-error) #t)
         ((raise-exception) (= count 1))
         (else #f))))

(define (core? variable name)
  (eq? variable (module-variable the-scm-module name)))

(define (splits? call)
  "Return true if CALL asks `read-line' for a pair, which it gives at the end of a file too."
  (any (lambda (node) (and (const? node) (eq? (const-exp node) 'split))) (call-args call)))

(define (made type node)
  (make-fact #:type type #:node node))

(define (assigned-variables! table tree)
  (tree-il-fold (lambda (node _)
                  (when (lexical-set? node) (hashq-set! table (lexical-set-gensym node) #t)))
                noop #f tree))

(define (make-inference resolve report)
  "Return a procedure that walks the Tree-IL of a top-level form, and calls REPORT on each
conflict.  RESOLVE is from make-resolver."
  (define assigned (make-hash-table))
  (define aliases (make-hash-table))     ;from a variable to the one that it was bound to
  (define homes (make-hash-table))       ;from a local `lambda' to the state in which it is made
  (define summaries (make-hash-table))
  (define globals (make-hash-table))
  (define prepared (make-hash-table))

  (define (prepare! tree)
    (unless (hashq-ref prepared tree)
      (hashq-set! prepared tree #t)
      (assigned-variables! assigned tree)))

  (define (variable-of node)
    (match node
      (($ <lexical-ref> _ _ symbol)
       (and (not (hashq-ref assigned symbol)) (hashq-ref aliases symbol symbol)))
      (_ #f)))

  (define (narrow state node type why reason)
    (match (and state (variable-of node))
      (#f state)
      (variable (refine state variable
                        (fact-with-type (variable-fact state variable) type why reason)))))

  ;;; Top-level variables.

  (define (global-fact tree)
    (or (hashq-ref globals tree)
        (begin
          (hashq-set! globals tree (make-fact))
          (prepare! tree)
          (receive (fact _) (infer tree '() (new-frame #f) #f)
            ;; A variable that holds one of these may be waiting for another module to set it.
            (when (and fact (not (overlap? (fact-type fact) (type boolean null unspecified))))
              (hashq-set! globals tree (make-fact #:like fact #:count 1)))
            (hashq-ref globals tree)))))

  (define (reference-fact node)
    (match (resolve node)
      ((or #f (? variable?)) (make-fact))
      ((and callee (or (? signature?) (? lambda?)))
       (when (lambda? callee) (prepare! callee))
       (make-fact #:type (type procedure) #:node node #:callee callee))
      (tree (global-fact tree))))

  (define (resolves-to? node name)
    (and (use? node) (eq? (reference-name node) name)
         (match (resolve node)
           ((? signature?) #t)
           (other (core? other name)))))

  (define (record-type-in node)
    "Return the type of the records whose descriptor NODE refers to, or #f."
    (match (and (use? node) (resolve node))
      ((? variable? (= variable-ref (? record-type? descriptor)))
       (record-type (record-type-name descriptor)))
      ((or ($ <let> _ _ _ (($ <call> _ maker (($ <const> _ (? symbol? name)) . _))))
           ($ <call> _ maker (($ <const> _ (? symbol? name)) . _)))
       (and (resolves-to? maker 'make-record-type) (record-type name)))
      (_ #f)))

  ;;; Procedures.

  (define (walk-clause procedure clause state)
    (match clause
      (($ <lambda-case> _ required optional _ keywords inits symbols body)
       (let ((frame (new-frame procedure)))
         (for-each (lambda (init) (infer init state frame #f)) inits)
         (receive (result end) (infer body state frame #t)
           (let ((exits (delq #f (cons end (variable-ref (frame-exits frame))))))
             (make-summary
              (map (lambda (symbol)
                     (reduce join-facts (make-fact)
                             (map (lambda (exit) (variable-fact exit symbol)) exits)))
                   (take symbols (+ (length required)
                                    (if (and optional (not keywords)) (length optional) 0))))
              (and end result)
              (variable-ref (frame-escapes frame)))))))))

  (define (summary-of procedure)
    (or (hashq-ref summaries procedure)
        (begin
          (hashq-set! summaries procedure unknown-summary)
          (match (unfold not (lambda (clause)
                               (walk-clause procedure clause (hashq-ref homes procedure '())))
                         lambda-case-alternate (lambda-body procedure))
            ((summary) (hashq-set! summaries procedure summary))
            (_ #f))
          (hashq-ref summaries procedure))))

  ;;; Calls.

  (define (pass-arguments call facts wanted state)
    "Return the state after CALL has taken its arguments, or #f for a conflict.  FACTS are about
them, and WANTED gives the fact that each index must fit."
    (let next ((nodes (call-args call)) (facts facts) (index 0) (state state))
      (if (null? nodes)
          state
          (let* ((node (car nodes))
                 (given (match (variable-of node)
                          (#f (car facts))
                          (variable (variable-fact state variable))))
                 (need (wanted index))
                 (refused (logand (fact-type given) (lognot (fact-type need))))
                 (sure? (= refused (fact-type given))))
            (when (or sure? (overlap? refused (fact-nothing given)))
              (report (make-conflict #:call call #:position (+ index 1) #:given given
                                     #:wanted need #:sure? sure?)))
            (and (not sure?)
                 (next (cdr nodes) (cdr facts) (+ index 1)
                       (narrow state node (fact-type need) call 'used)))))))

  (define (escape frame state)
    (note-escape! frame state)
    (values unknown-fact state))

  (define (apply-signature call signature facts state frame)
    (match (pass-arguments call facts
                           (lambda (index) (make-fact #:type (parameter-type signature index)))
                           state)
      (#f (escape frame state))
      (state
       (when (or (signature-calls? signature)
                 (any (lambda (fact) (fact-callee fact)) facts))
         (note-escape! frame state))
       (values (make-fact #:type (if (and (eq? (signature-name signature) 'list) (pair? facts))
                                     (type pair)
                                     (signature-result signature))
                          #:node call #:doubt call
                          ;; It may return whatever the procedure that it calls does.
                          #:count (and (not (and (signature-calls? signature)
                                                 (= (signature-result signature) any-type)))
                                       (signature-count signature))
                          #:nothing (if (and (signature-fallible? signature) (not (splits? call)))
                                        (logand (signature-result signature) (type false eof))
                                        no-type))
               state))))

  (define (apply-summary call summary facts state frame)
    (define parameters (summary-parameters summary))
    (match (pass-arguments call facts
                           (lambda (index)
                             (if (< index (length parameters))
                                 (list-ref parameters index)
                                 unknown-fact))
                           state)
      (#f (escape frame state))
      (state
       (when (summary-escapes? summary)
         (note-escape! frame state))
       (match (summary-result summary)
         (#f (values #f #f))
         (result (values (make-fact #:type (fact-type result) #:node call
                                    #:count (fact-count result)
                                    #:doubt call #:nothing (fact-nothing result))
                         state))))))

  (define (apply-consumer call producer consumer state frame)
    (match (map fact-callee (list producer consumer))
      (((? lambda? producer) (? lambda? consumer))
       (let ((given (summary-result (summary-of producer))))
         (when (and given (fact-count given))
           (report (make-conflict #:call call #:position 'values #:given given
                                  #:wanted consumer)))))
      (_ #f))
    (escape frame state))

  (define (apply-core call variable facts state frame)
    "Likewise for VARIABLE, which has no signature."
    (match (cons facts (call-args call))
      ;; This is how a record's accessor refuses its argument.
      (((? (lambda (_) (core? variable 'throw))) ($ <const> _ 'wrong-type-arg) . _) (values #f #f))
      ((? (lambda (_) (raises? variable (length facts))))
       (note-escape! frame state)
       (values #f #f))
      ((? (lambda (_) (core? variable 'values)))
       (values (make-fact #:type (if (pair? facts) (fact-type (car facts)) any-type)
                          #:node call #:count (length facts))
               state))
      (((producer consumer) . (? (lambda (_) (core? variable 'call-with-values))))
       (apply-consumer call producer consumer state frame))
      ((_ (? (lambda (_) (core? variable 'make-struct/simple)) descriptor) . _)
       (values (made (or (record-type-in descriptor) any-type) call) state))
      (_ (escape frame state))))

  (define (infer-call call state frame tail?)
    (receive (facts state) (infer-all (cons (call-proc call) (call-args call)) state frame)
      (match (and state facts)
        (#f (values #f #f))
        ((operator . facts)
         (match (fact-callee operator)
           ((? signature? signature) (apply-signature call signature facts state frame))
           ((? lambda? procedure)
            (if (and tail? (eq? procedure (frame-procedure frame)))
                ;; A loop returns only what its other branches do.
                (begin (note-exit! frame state) (values #f #f))
                (apply-summary call (summary-of procedure) facts state frame)))
           (#f (if (overlap? (fact-type operator) (type procedure))
                   (apply-core call (and (use? (call-proc call)) (resolve (call-proc call))) facts
                               (narrow state (call-proc call) (type procedure) call 'used) frame)
                   (begin
                     (report (make-conflict #:call call #:position 'operator #:given operator))
                     (escape frame state)))))))))

  ;;; Tests.

  (define (comparison test)
    "If the call TEST tells the type of an argument, return that argument, the type that it has
if the result is true, and the type that it then has not.  Otherwise return #f."
    (define (constant? value)
      (or (boolean? value) (null? value)))
    (match (cons (and (use? (call-proc test)) (resolve (call-proc test))) (call-args test))
      (((? signature? (? signature-tested signature)) subject)
       (list subject (signature-tested signature) (signature-sure signature)))
      (((? signature? (= signature-name (or 'eq? 'eqv? 'equal?))) . operands)
       (match operands
         ((or (($ <const> _ value) subject) (subject ($ <const> _ value)))
          (list subject (if (array? value) any-type (type-of value))
                (if (and (constant? value) (not (eq? value #nil))) (type-of value) no-type)))
         ((($ <call> _ (? (lambda (node) (resolves-to? node 'struct-vtable))) (subject))
           (= record-type-in (? integer? records)))
          (list subject records no-type))
         (_ #f)))
      (_ #f)))

  (define (forget state nodes)
    "A test that is not understood may be what keeps a value from its use."
    (fold (lambda (node state)
            (match (and state (variable-of node))
              (#f state)
              (variable (refine state variable
                                (make-fact #:callee
                                           (fact-callee (variable-fact state variable)))))))
          state nodes))

  (define (infer-test test state frame)
    "Return the states after TEST is true, and after it is false."
    (match test
      (($ <conditional> _ first yes no)
       (let*-values (((true false) (infer-test first state frame))
                     ((true-true true-false) (if true (infer-test yes true frame) (values #f #f)))
                     ((false-true false-false)
                      (if false (infer-test no false frame) (values #f #f))))
         (values (join-states state true-true false-true)
                 (join-states state true-false false-false))))
      ;; This is `or'.
      (($ <let> _ _ (symbol) (first)
          ($ <conditional> _ ($ <lexical-ref> _ _ tested) ($ <lexical-ref> _ _ given) rest))
       (=> otherwise)
       (if (and (eq? symbol tested) (eq? symbol given))
           (infer-test (make-conditional #f first (make-const #f #t) rest) state frame)
           (otherwise)))
      (($ <call> _ (? (lambda (node) (resolves-to? node 'not))) (subject))
       (receive (true false) (infer-test subject state frame)
         (values false true)))
      (_ (receive (fact state) (infer test state frame #f)
           (let ((true (and state (not (subtype? (fact-type fact) (type false))) state))
                 (false (and state (overlap? (fact-type fact) (type false)) state)))
             (match (if (call? test) (comparison test) (list test (lognot (type false)) #f))
               ((subject tested #f)
                (values (narrow true subject tested test 'tested)
                        (narrow false subject (type false) test 'tested)))
               ((subject tested sure)
                (values (narrow true subject tested test 'tested)
                        (narrow false subject (lognot sure) test 'tested)))
               (#f (if (and (use? (call-proc test)) (signature? (resolve (call-proc test))))
                       (values true false)
                       (values (forget true (call-args test))
                               (forget false (call-args test)))))))))))

  ;;; Other expressions.

  (define (infer-all nodes state frame)
    (let next ((nodes nodes) (facts '()) (state state))
      (if (and state (pair? nodes))
          (receive (fact state) (infer (car nodes) state frame #f)
            (next (cdr nodes) (cons fact facts) state))
          (values (reverse! facts) state))))

  (define (bind symbol node fact state)
    (cond ((or (not state) (hashq-ref assigned symbol)) state)
          ((variable-of node) => (lambda (variable) (hashq-set! aliases symbol variable) state))
          (else (acons symbol (make-fact #:like fact #:count 1) state))))

  (define (procedure-fact node)
    (make-fact #:type (type procedure) #:node node #:callee node))

  (define (infer-letrec symbols nodes state frame)
    "Return the state after the variables SYMBOLS have been given the values of NODES."
    (let ((state (fold (lambda (symbol node state)
                         (if (lambda? node) (bind symbol node (procedure-fact node) state) state))
                       state symbols nodes)))
      (for-each (lambda (node) (when (lambda? node) (hashq-set! homes node state))) nodes)
      (fold (lambda (symbol node state)
              (and state
                   (receive (fact state) (infer node state frame #f)
                     (if (lambda? node) state (bind symbol node fact state)))))
            state symbols nodes)))

  (define (infer node state frame tail?)
    "Return a fact about the value of NODE, and the state after it.  Both are #f if it does not
return."
    (define (continue node state)
      (if state (infer node state frame tail?) (values #f #f)))
    (define (after nodes fact)
      (receive (_ state) (infer-all nodes state frame)
        (values (and state fact) state)))
    (match node
      (($ <const> _ value) (values (made (type-of value) node) state))
      (($ <void>) (values (made (type unspecified) node) state))
      (($ <lexical-ref>) (values (variable-fact state (variable-of node)) state))
      ((or ($ <toplevel-ref>) ($ <module-ref>)) (values (reference-fact node) state))
      (($ <lambda>)
       (hashq-set! homes node state)
       (summary-of node)
       (values (procedure-fact node) state))
      (($ <call>) (infer-call node state frame tail?))
      (($ <conditional> _ test yes no)
       (let*-values (((true false) (infer-test test state frame))
                     ((yes-fact yes-state) (continue yes true))
                     ((no-fact no-state) (continue no false)))
         (values (join-facts yes-fact no-fact) (join-states state yes-state no-state))))
      (($ <seq> _ head tail)
       (receive (_ state) (infer head state frame #f)
         (continue tail state)))
      (($ <let> _ _ symbols nodes body)
       (receive (facts state) (infer-all nodes state frame)
         (continue body (and state (fold bind state symbols nodes facts)))))
      (($ <letrec> _ _ _ symbols nodes body)
       (continue body (infer-letrec symbols nodes state frame)))
      (($ <toplevel-define> _ _ _ value)
       (global-fact value)
       (values (make-fact) state))
      ((or ($ <lexical-set> _ _ _ value) ($ <toplevel-set> _ _ _ value)
           ($ <module-set> _ _ _ _ value))
       (after (list value) (made (type unspecified) node)))
      (($ <primcall> _ _ arguments)
       (receive (_ state) (infer-all arguments state frame)
         (if state (escape frame state) (values #f #f))))
      (_ (escape frame state))))

  (lambda (tree)
    (prepare! tree)
    (infer tree '() (new-frame #f) #f)))
