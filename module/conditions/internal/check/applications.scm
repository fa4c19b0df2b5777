;;; What a call needs of its arguments, and what it then gives.
;;;
;;; Each procedure here returns a fact about the result, and the state after the call.  Both are #f
;;; if the call does not return.

(define-module (conditions internal check applications)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal check facts)
  #:use-module (conditions internal check inputs)
  #:use-module (conditions internal check primitives)
  #:use-module (conditions internal check procedures)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal check summaries)
  #:use-module (conditions internal check variables)
  #:use-module (conditions internal origin signatures)
  #:use-module (conditions internal origin types)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (apply-call))

(define (pass-arguments call facts wanted state frame)
  "Return the state after CALL has taken its arguments, or else a conflict.  FACTS are about them,
and WANTED gives the fact that each index must fit."
  (define context (frame-context frame))
  (let next ((nodes (call-args call)) (facts facts) (index 0) (state state))
    (if (or (null? nodes) (not state))
        state
        (let* ((node (car nodes))
               (given (operand-fact context state node (car facts)))
               (need (wanted index))
               (refused (logand (fact-type given) (lognot (fact-type need))))
               (conflict (lambda (sure?)
                           (make-conflict #:node call #:kind (+ index 1) #:given given
                                          #:wanted need #:sure? sure?))))
          (if (= refused (fact-type given))
              (conflict #t)
              (begin
                (when (overlap? refused (fact-nothing given))
                  (report! frame (conflict #f)))
                (next (cdr nodes) (cdr facts) (+ index 1)
                      (narrow context state node (fact-type need) call 'used))))))))

(define (finish summary result state frame)
  "Go on after a call that has SUMMARY, and that gives the fact RESULT if it returns."
  (cond ((summary-escapes? summary) (note-escape! frame state))
        ((summary-refusal summary) (note-refusal! frame (summary-refusal summary)))
        ((not result) (note-exit! frame state)))
  (values result
          (and result (if (summary-changes? summary) (note-change! frame state) state))))

(define (refuse-inside call summary state frame)
  (let ((cause (summary-refusal summary)))
    (refuse frame state (if (and (frame-trial frame) (not (known-fault? frame call)))
                            cause
                            (make-conflict #:node call #:kind 'inside #:cause cause)))))

(define (note-call! closure operands facts frame)
  (define context (frame-context frame))
  (unless (frame-trial frame)
    (note-inputs! context (frame-flows frame) (closure-node closure) operands facts)))

;;; The program's own procedures.

(define (apply-closure call closure facts state frame tail?)
  (define context (frame-context frame))
  (define (note!)
    (when (only-called? context (closure-node closure))
      (note-call! closure (call-args call) facts frame)))
  (define (go-on summary state)
    (let* ((general (summary-result summary))
           (tried (and (or (frame-trial frame)
                           (and (or (any informative? facts) (has-defaults? closure))
                                (not (summary-refusal summary))))
                       (try closure facts call state frame)))
           (result (summary-result (or tried summary))))
      (if (and tried (conflict? (summary-refusal tried)))
          (refuse-inside call tried state frame)
          (begin
            (note!)
            (finish (or tried summary)
                    (and result
                         (make-fact #:like result #:doubt call
                                    #:node (if (and general
                                                    (= (fact-type general) (fact-type result)))
                                               call
                                               (fact-node result))))
                    state frame)))))
  (define (pass summary)
    (let ((needs (summary-parameters summary)))
      (pass-arguments call facts
                      (lambda (index) (if (< index (length needs)) (list-ref needs index) any-fact))
                      state frame)))
  (when (and (closure-waiting closure) (not (frame-trial frame)))
    (set-closure-waiting! closure
                          (cons (lambda (summary)
                                  (let ((outcome (pass summary)))
                                    (when (conflict? outcome) (report! frame outcome))))
                                (closure-waiting closure))))
  (cond ((count-conflict closure facts call) => (cut refuse frame state <>))
        ;; A loop returns only what its other branches do.
        ((and tail? (eq? closure (frame-closure frame)))
         (note!)
         (note-exit! frame state)
         (values #f #f))
        (else (let ((summary (summary-of closure frame)))
                (match (pass summary)
                  (#f (values #f #f))
                  ((? conflict? conflict) (refuse frame state conflict))
                  (state (go-on summary state)))))))

;;; Guile's procedures.

(define (callback-summary fact frame)
  (match (fact-callee fact)
    ((? closure? closure) (summary-of closure frame))
    ((? signature? (? (negate signature-calls?) signature))
     (make-summary #:result (made-fact (signature-result signature) (fact-node fact))
                   #:changes? (signature-changes? signature)))
    (_ unknown-summary)))

(define (failing-item procedure items call state frame)
  "Return a summary if the fact PROCEDURE is sure to fail when CALL gives it one of the facts
ITEMS, in turn; or else #f."
  (match (cons (fact-callee procedure) items)
    (((? closure? closure) item . rest)
     (match (try closure (list item) call state frame)
       (#f #f)
       ((and summary (= summary-refusal (? conflict?))) summary)
       (summary (and (summary-result summary) (not (summary-changes? summary))
                     (failing-item procedure rest call state frame)))))
    (((? signature? signature) . items)
     (let ((need (made-fact (parameter-type signature 0) (fact-node procedure))))
       (and=> (and (not (signature-calls? signature))
                   (find (lambda (item) (not (overlap? (fact-type item) (fact-type need)))) items))
              (lambda (item)
                (refusing-summary (make-conflict #:node (fact-node procedure) #:kind 1
                                                 #:given item #:wanted need))))))
    (_ #f)))

(define (apply-iterator call signature procedure lists state frame)
  "Go on after CALL gives the items of the facts LISTS to the fact PROCEDURE."
  (define name (signature-name signature))
  (define summary (callback-summary procedure frame))
  ;; One turn may change the item of a later one.
  (define (item-of items)
    ((if (summary-changes? summary) without-contents identity) (or (fact-element items) any-fact)))
  (match (and (memq name '(map for-each filter-map append-map filter remove count))
              (= (length lists) 1)
              (failing-item procedure (take-at-most 8 (or (fact-items (car lists)) '()))
                            call state frame))
    (#f (when (lambda? (car (call-args call)))
          (note-call! (fact-callee procedure) (map (const #f) lists)
                      (map item-of lists) frame))
        (finish (make-summary #:like summary #:refusal #f)
                (if (and (eq? name 'map) (summary-result summary))
                    (list-fact (summary-result summary) call)
                    (primitive-result signature (cons procedure lists) call))
                state frame))
    (failure (refuse-inside call failure state frame))))

(define (apply-signature call signature facts state frame)
  (define (called? fact index)
    (and (fact-callee fact) (not (= (parameter-type signature index) any-type))))
  (match (pass-arguments call facts (lambda (index) (made-fact (parameter-type signature index) #f))
                         state frame)
    (#f (values #f #f))
    ((? conflict? conflict) (refuse frame state conflict))
    (state
     (cond ((missing-pair (signature-name signature) facts)
            => (lambda (part)
                 (refuse frame state (make-conflict #:node call #:kind 'part #:given part))))
           ((and (signature-iterates? signature) (> (length facts) 1))
            (apply-iterator call signature (car facts) (cdr facts) state frame))
           (else
            (let ((calls? (or (signature-calls? signature)
                              (any called? facts (iota (length facts))))))
              (when calls?
                (note-escape! frame state))
              (values (primitive-result signature facts call)
                      (if (or calls? (signature-changes? signature))
                          (note-change! frame state)
                          state))))))))

;;; Other operators.

(define (core? variable name)
  (eq? variable (module-variable the-scm-module name)))

(define (raises? operator variable count)
  "Return true if OPERATOR, whose value is in VARIABLE, never returns from a call with COUNT
arguments."
  (let ((name (reference-name operator)))
    (and (raising-name? name) (or (= count 1) (not (eq? name 'raise-exception)))
         (variable? variable) (procedure? (variable-ref variable))
         (raising-name? (procedure-name (variable-ref variable))))))

(define (apply-consumer call producer consumer state frame)
  (match (map fact-callee (list producer consumer))
    (((? closure? producer) (? closure? consumer))
     (let ((given (summary-result (summary-of producer frame))))
       (when (and given (fact-count given))
         (report! frame (make-conflict #:node call #:kind 'values #:given given
                                       #:wanted (closure-node consumer))))))
    (_ #f))
  (after-unknown frame state))

(define (apply-unknown call facts state frame)
  "Go on after CALL, whose operator has no signature and no source."
  (define context (frame-context frame))
  (define variable (resolve context (call-proc call)))
  (define (core-as? name)
    (lambda (_) (core? variable name)))
  (match (cons facts (call-args call))
    ;; This is how a record's accessor refuses its argument.
    (((? (core-as? 'throw)) ($ <const> _ 'wrong-type-arg) . _)
     (note-refusal! frame #t)
     (values #f #f))
    (((? (core-as? 'throw)) ($ <const> _ 'match-error) _ _ _)
     (note-refusal! frame (make-conflict #:node call #:kind 'match #:given (last facts)))
     (values #f #f))
    ((? (lambda (_) (raises? (call-proc call) variable (length facts))))
     (note-escape! frame state)
     (values #f #f))
    ((? (core-as? 'values))
     (values (make-fact #:like (if (pair? facts) (car facts) any-fact)
                        #:node call #:count (length facts) #:nothing no-type)
             state))
    (((producer consumer) . (? (core-as? 'call-with-values)))
     (apply-consumer call producer consumer state frame))
    (((_ . fields) (? (core-as? 'make-struct/simple) descriptor) . _)
     (values (make-fact #:type (or (record-type-in context descriptor) (type struct)) #:node call
                        #:parts (map cons (iota (length fields)) (map one-value fields)))
             state))
    ((= (lambda (_) (record-signature context call)) (? signature? signature))
     (values (procedure-fact signature call) state))
    (_ (after-unknown frame state))))

(define (apply-call call operator facts state frame tail?)
  "Return the fact and the state after CALL applies OPERATOR to its arguments.  Both are
given as facts."
  (define context (frame-context frame))
  (match (fact-callee operator)
    ((? signature? signature) (apply-signature call signature facts state frame))
    ((? closure? closure) (apply-closure call closure facts state frame tail?))
    (#f (if (overlap? (fact-type operator) (type procedure))
            (apply-unknown call facts
                           (or (narrow context state (call-proc call) (type procedure) call 'used)
                               state)
                           frame)
            (refuse frame state (make-conflict #:node call #:kind 'operator #:given operator))))))
