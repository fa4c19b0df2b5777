;;; Inferring types, to find the calls that no value could satisfy.
;;;
;;; Each procedure is walked knowing nothing of its arguments.  A variable's type narrows as the
;;; code tests and uses it.  Whatever the parameters can still be where the procedure may be left,
;;; by a return or by an escape, is what it must be given.  All that is unknown has any type.
;;;
;;; Where more is known of a call's arguments, the procedure is walked again with that.  If each
;;; way through it then fails, the call is reported.

(define-module (conditions internal check inference)
  #:use-module (conditions internal check applications)
  #:use-module (conditions internal check facts)
  #:use-module (conditions internal check inputs)
  #:use-module (conditions internal check procedures)
  #:use-module (conditions internal check states)
  #:use-module (conditions internal check summaries)
  #:use-module (conditions internal check variables)
  #:use-module (conditions internal origin signatures)
  #:use-module (conditions internal origin types)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-11)
  #:use-module (srfi srfi-26)
  #:export (make-inference))

;;; Top-level variables.

(define (infer-toplevel context tree)
  (prepare! context tree)
  (call-with-flows
   (lambda (flows)
     (receive (fact _) (infer tree '() (make-frame #:context context #:flows flows) #f)
       fact))))

(define (settled fact)
  "Return what a top-level variable that starts with the value of FACT holds at any time."
  ;; A variable that holds one of these may be waiting for another module to set it.
  (cond ((or (not fact) (overlap? (fact-type fact) (type boolean null unspecified))) any-fact)
        ((= (fact-type fact) (type pair)) (one-value (without-contents fact)))
        (else (make-fact #:like (without-contents fact) #:count 1 #:constant #f))))

(define (global-fact context tree)
  (define globals (context-globals context))
  (or (hashq-ref globals tree)
      (begin
        (hashq-set! globals tree any-fact)
        (prepare! context tree)
        (hashq-set! globals tree (if (lambda? tree)
                                     (procedure-fact (make-closure #:node tree) tree)
                                     (settled (infer-toplevel context tree))))
        (hashq-ref globals tree))))

(define (reference-fact context node)
  (match (resolve context node)
    ((or #f (? variable?)) any-fact)
    ((? signature? signature) (procedure-fact signature node))
    ((? lambda? tree) (make-fact #:like (global-fact context tree) #:node node))
    (tree (global-fact context tree))))

;;; Tests.

(define (or-operands node)
  "If NODE is what `or' expands into, return a list of its first operand and of the rest."
  (match node
    (($ <let> _ _ (symbol) (first)
        ($ <conditional> _ ($ <lexical-ref> _ _ tested) ($ <lexical-ref> _ _ given) rest))
     (and (eq? symbol tested) (eq? symbol given)
          ;; A variable that the user named may be used again.
          (equal? (let-names node) '(t))
          (list first rest)))
    (_ #f)))

(define (infer-test test state frame)
  "Return the states after TEST is true, and after it is false."
  (define context (frame-context frame))
  (match test
    (($ <conditional> _ first yes no)
     (let*-values (((true false) (infer-test first state frame))
                   ((true-true true-false) (if true (infer-test yes true frame) (values #f #f)))
                   ((false-true false-false)
                    (if false (infer-test no false frame) (values #f #f))))
       (values (join-states state true-true false-true)
               (join-states state true-false false-false))))
    ((= or-operands (first rest))
     (infer-test (make-conditional #f first (make-const #f #t) rest) state frame))
    (($ <call> _ (? (lambda (node) (resolves-to? context node 'not))) (subject))
     (receive (true false) (infer-test subject state frame)
       (values false true)))
    (_ (receive (fact state) (infer test state frame #f)
         (after-test context test fact state)))))

(define (infer-or first rest state frame tail?)
  (let*-values (((fact after) (infer first state frame #f))
                ((true false) (after-test (frame-context frame) first fact after))
                ((rest-fact rest-state) (if false (infer rest false frame tail?) (values #f #f))))
    (values (join-facts (and true (fact-with-type (one-value fact) (lognot (type false)) first
                                                  'tested))
                        rest-fact)
            (join-states state true rest-state))))

;;; Other expressions.

(define (infer-all nodes state frame)
  (let next ((nodes nodes) (facts '()) (state state))
    (if (and state (pair? nodes))
        (receive (fact state) (infer (car nodes) state frame #f)
          (next (cdr nodes) (cons fact facts) state))
        (values (reverse! facts) state))))

(define (infer-call call state frame tail?)
  (receive (facts state) (infer-all (cons (call-proc call) (call-args call)) state frame)
    (if state
        (apply-call call (car facts)
                    (map (cut operand-fact (frame-context frame) state <> <>)
                         (call-args call) (cdr facts))
                    state frame tail?)
        (values #f #f))))

(define (new-closure node state frame)
  (make-closure #:node node #:state state #:flows (frame-flows frame)
                #:tried? (and (frame-trial frame) #t)))

(define (walk-closure! closure frame)
  ;; A trial has no use for a procedure that it does not call.
  (unless (frame-trial frame)
    (summary-of closure frame)))

(define (infer-letrec symbols nodes state frame)
  "Return the state after the variables SYMBOLS have been given the values of NODES."
  (define context (frame-context frame))
  (let* ((closures (map (lambda (node) (and (lambda? node) (new-closure node #f frame))) nodes))
         (home (fold (lambda (symbol node closure state)
                       (if closure
                           (bind-variable context symbol node (procedure-fact closure node) state)
                           state))
                     state symbols nodes closures)))
    (for-each (lambda (closure) (set-closure-state! closure home)) (delq #f closures))
    (fold (lambda (symbol node closure state)
            (cond (closure (walk-closure! closure frame) state)
                  (state (receive (fact state) (infer node state frame #f)
                           (bind-variable context symbol node fact state)))
                  (else #f)))
          home symbols nodes closures)))

(define (begins-match? node)
  "Return true if the `let' NODE may be the one in which `match' names its subject."
  (equal? (let-names node) '(v)))

(define (unmatched node subject state frame)
  "If the `let' NODE begins a `match' with no clause for the fact SUBJECT, return a conflict."
  (and (begins-match? node) (informative? subject) (not (frame-trial frame))
       (let ((trial (trial-frame frame (enter-trial frame node))))
         (receive (result end) (infer (let-body node) state trial #f)
           (match (summary-refusal (frame-summary trial '() result end))
             ((? conflict? (= conflict-kind 'match) conflict)
              (and (equal? (tree-il-src (conflict-node conflict)) (tree-il-src node))
                   (make-conflict #:node node #:kind 'match #:given subject)))
             (_ #f))))))

(define (infer-let node state frame tail?)
  (define context (frame-context frame))
  ;; A later clause of a `match' does not see what the earlier ones have ruled out.
  (define (bind symbol value fact state)
    (if (begins-match? node)
        (bind-variable context symbol value (without-doubt fact)
                       (update context state value without-doubt))
        (bind-variable context symbol value fact state)))
  (receive (facts state) (infer-all (let-vals node) state frame)
    (match (and state (fold bind state (let-gensyms node) (let-vals node) facts))
      (#f (values #f #f))
      (inside
       (cond ((known-fault? frame node) (after-unknown frame state))
             ((and (pair? facts) (unmatched node (car facts) inside frame))
              => (cut refuse frame state <>))
             (else (infer (let-body node) inside frame tail?)))))))

(define (infer node state frame tail?)
  "Return a fact about the value of NODE, and the state after it.  Both are #f if it does not
return."
  (define context (frame-context frame))
  (define (continue node state)
    (if state (infer node state frame tail?) (values #f #f)))
  (match (and (not (given-up? frame)) node)
    (($ <const> _ value)
     (values (if (and (pair? value) (constants-change? context))
                 (made-fact (type pair) node)
                 (constant-fact value node))
             state))
    (($ <void>) (values (made-fact (type unspecified) node) state))
    (($ <lexical-ref>) (values (operand-fact context state node any-fact) state))
    ((or ($ <toplevel-ref>) ($ <module-ref>)) (values (reference-fact context node) state))
    (($ <lambda>)
     (let ((closure (new-closure node state frame)))
       (walk-closure! closure frame)
       (values (procedure-fact closure node) state)))
    (($ <call>) (infer-call node state frame tail?))
    (($ <conditional> _ test yes no)
     (let*-values (((true false) (infer-test test state frame))
                   ((yes-fact yes-state) (continue yes true))
                   ((no-fact no-state) (continue no false)))
       (values (join-facts yes-fact no-fact) (join-states state yes-state no-state))))
    (($ <seq> _ head tail)
     (receive (_ state) (infer head state frame #f)
       (continue tail state)))
    ((= or-operands (first rest)) (infer-or first rest state frame tail?))
    (($ <let>) (infer-let node state frame tail?))
    (($ <letrec> _ _ _ symbols nodes body)
     (continue body (infer-letrec symbols nodes state frame)))
    (($ <toplevel-define> _ _ _ value)
     (match (fact-callee (global-fact context value))
       ((? closure? closure) (walk-closure! closure frame))
       (_ #f))
     (values any-fact state))
    ((or ($ <lexical-set> _ _ _ value) ($ <toplevel-set> _ _ _ value)
         ($ <module-set> _ _ _ _ value))
     (receive (_ state) (infer value state frame #f)
       (values (and state (made-fact (type unspecified) node)) state)))
    (($ <primcall> _ _ arguments)
     (receive (_ state) (infer-all arguments state frame)
       (if state (after-unknown frame state) (values #f #f))))
    (_ (after-unknown frame state))))

(define (make-inference scope report)
  "Return a procedure that walks the Tree-IL of a top-level form in SCOPE, and calls REPORT on each
conflict."
  (cute infer-toplevel (make-context scope infer report) <>))
