;;; What is known of a procedure, and of the walk through its body.

(define-module (conditions internal check procedures)
  #:use-module (conditions internal check facts)
  #:use-module (conditions internal check states)
  #:use-module (conditions internal check variables)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin types)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (unknown-summary
            refusing-summary
            note-exit!
            note-escape!
            note-change!
            note-refusal!
            frame-summary
            enter-trial
            given-up?
            match-arguments
            default-values
            only-clause
            count-conflict
            after-unknown
            report!
            known-fault?
            refuse
            trial-frame
            has-defaults?))

(define-public-record <conflict> make-conflict conflict?
  (node #f conflict-node)           ;the call, or the `let' that begins a `match'
  ;; The position of an argument from 1; or one of `operator', `values', `count', `part', `match'
  ;; and `inside'.
  (kind #f conflict-kind)
  (given #f conflict-given)         ;a fact; for `count', the number of arguments
  (wanted #f conflict-wanted)       ;a fact; for `values' and `count', the `lambda' that takes them
  (cause #f conflict-cause)         ;for `inside', the conflict that the call leads to
  (sure? #t conflict-sure?))        ;or else it is only the doubt of the given fact

(define-public-record <summary> make-summary summary?
  (parameters '() summary-parameters)      ;a fact for each, with the node that needs its type
  (result #f summary-result)               ;a fact, or #f if it never returns
  (escapes? #f summary-escapes?)           ;it may leave by a raise of its own, or by a continuation
  (changes? #f summary-changes?)           ;it may change a pair or a record
  (refusal #f summary-refusal))            ;if it is sure to fail, the conflict, or else #t

(define unknown-summary (make-summary #:result unknown-fact #:escapes? #t #:changes? #t))

(define (refusing-summary conflict)
  "Return the summary of a call that is sure to fail at CONFLICT."
  (make-summary #:refusal conflict))

(define-public-record <closure> make-closure closure?
  (node #f closure-node)                   ;its `lambda'
  (state '() closure-state set-closure-state!)
  (flows #f closure-flows)                 ;of the walk that made it, or #f for a top-level one
  (tried? #f closure-tried?)               ;a trial made it
  (summary #f closure-summary set-closure-summary!)
  ;; While it is walked, a procedure for each call of it from within, which wants its summary.
  (waiting #f closure-waiting set-closure-waiting!))

;;; Frames.

(define-public-record <frame> make-frame frame?
  (context #f frame-context)
  (closure #f frame-closure)               ;if it is walked for any arguments
  (flows #f frame-flows)
  (trial #f frame-trial)                   ;or #f
  (exits '() frame-exits set-frame-exits!) ;the states in which it may be left early
  (escapes? #f frame-escapes? set-frame-escapes!)
  (changes? #f frame-changes? set-frame-changes!)
  (refusal #f frame-refusal set-frame-refusal!))

(define (note-exit! frame state)
  "Note that FRAME may get no further than STATE, without a failure."
  (set-frame-exits! frame (cons state (frame-exits frame))))

(define (note-escape! frame state)
  "Note that FRAME may be left at STATE."
  (note-exit! frame state)
  (set-frame-escapes! frame #t))

(define (note-change! frame state)
  "Note that FRAME may change a pair or a record, and return STATE after that."
  (set-frame-changes! frame #t)
  (after-change state))

(define (weight refusal)
  (match refusal
    (#f 0)
    (#t 1)
    ;; The way to the end of a `match' may only seem open.
    ((= conflict-kind 'match) 2)
    (_ 3)))

(define (note-refusal! frame refusal)
  "Note that a way through FRAME ends in REFUSAL: a conflict, or #t for a throw of a wrong type."
  (when (> (weight refusal) (weight (frame-refusal frame)))
    (set-frame-refusal! frame refusal)))

(define (after-unknown frame state)
  "Go on from STATE after a call of which nothing is known."
  (note-escape! frame state)
  (values unknown-fact (note-change! frame state)))

(define (report! frame conflict)
  "Report CONFLICT, unless FRAME is in a trial."
  (unless (frame-trial frame)
    ((context-report (frame-context frame)) conflict)))

(define (known-fault? frame node)
  "Return true if a sure conflict at NODE has been reported."
  (hashq-ref (context-reported (frame-context frame)) node))

(define (refuse frame state conflict)
  "Go on after CONFLICT.  One that has been reported is no fault of a caller's."
  (let ((node (conflict-node conflict)))
    (cond ((known-fault? frame node) (after-unknown frame state))
          ((frame-trial frame) (note-refusal! frame conflict) (values #f #f))
          (else (hashq-set! (context-reported (frame-context frame)) node #t)
                (report! frame conflict)
                (after-unknown frame state)))))

(define (frame-summary frame symbols result end)
  "Return the summary of FRAME, whose body gave the fact RESULT and the state END.  SYMBOLS are the
parameters."
  (let ((exits (if end (cons end (frame-exits frame)) (frame-exits frame))))
    (make-summary #:parameters (map (lambda (symbol)
                                      (reduce (lambda (a b) (join-facts a b 0)) any-fact
                                              (map (lambda (exit) (variable-fact exit symbol))
                                                   exits)))
                                    ;; A way that a conflict has closed is no need of a parameter.
                                    (if (> (weight (frame-refusal frame)) 2) '() symbols))
                  #:result (and end result)
                  #:escapes? (frame-escapes? frame) #:changes? (frame-changes? frame)
                  #:refusal (and (null? exits) (frame-refusal frame)))))

;;; Trials.

(define-plain-record trial make-trial
  (fuel trial-fuel)                        ;a variable with how many nodes it may yet visit
  (active trial-active))                   ;the nodes that it is inside

(define max-fuel 600)

(define (enter-trial frame node)
  "Return the trial in which FRAME walks NODE, or #f if it is inside that already."
  (match (frame-trial frame)
    (#f (make-trial (make-variable max-fuel) (list node)))
    (outer (and (not (memq node (trial-active outer)))
                (make-trial (trial-fuel outer) (cons node (trial-active outer)))))))

(define (trial-frame frame trial)
  "Return a new frame for TRIAL, which FRAME begins."
  (make-frame #:context (frame-context frame) #:trial trial))

(define (given-up? frame)
  "Count a step of FRAME, and return true if it is a trial that can no longer prove a failure."
  (match (frame-trial frame)
    (#f #f)
    ((= trial-fuel fuel)
     (variable-set! fuel (- (variable-ref fuel) 1))
     (or (frame-escapes? frame) (negative? (variable-ref fuel))))))

;;; Arguments.

(define (keyword-arguments keywords facts)
  "Return an alist from the variables of KEYWORDS to their FACTS, the last first; or #f."
  (let next ((facts facts) (found '()))
    (match facts
      (() found)
      (((= fact-constant ((? keyword? keyword))) value . rest)
       (match (assq keyword keywords)
         ((_ _ symbol) (next rest (acons symbol value found)))
         (#f #f)))
      (_ #f))))

(define (match-arguments clause facts call)
  "Return an alist from the parameters of CLAUSE to the FACTS that CALL gives them.  Return `count'
if there are too few or too many, and #f if it cannot be told."
  (match clause
    (($ <lambda-case> _ (= length least) optional rest keywords _ symbols)
     (let* ((most (+ least (length (or optional '()))))
            (count (or (list-index (lambda (fact index)
                                     (or (= index most)
                                         (and keywords (>= index least)
                                              (overlap? (fact-type fact) (type keyword)))))
                                   facts (iota (length facts)))
                       (length facts)))
            (given (map cons symbols (take facts count)))
            (extra (drop facts count)))
       (cond ((< count least) 'count)
             (keywords (and=> (and (not rest) (keyword-arguments (cdr keywords) extra))
                              (lambda (named) (append given named))))
             (rest (acons (list-ref symbols most) (items-fact extra call) given))
             (else (if (null? extra) given 'count)))))))

(define (only-clause closure)
  "Return the clause of CLOSURE, or #f unless it has just one."
  (let ((clause (lambda-body (closure-node closure))))
    (and clause (not (lambda-case-alternate clause)) clause)))

(define (has-defaults? closure)
  "Return true if CLOSURE has one clause, with a parameter that a call may leave out."
  (pair? (and=> (only-clause closure) lambda-case-inits)))

(define (count-conflict closure facts call)
  "Return a conflict if CLOSURE cannot take as many arguments as CALL has FACTS; or else #f."
  (and (only-clause closure)
       (eq? (match-arguments (only-clause closure) facts call) 'count)
       (make-conflict #:node call #:kind 'count #:given (length facts)
                      #:wanted (closure-node closure))))

(define (default-values clause)
  "Return an alist from the optional and keyword parameters of CLAUSE to their defaults' Tree-IL."
  (match clause
    (($ <lambda-case> _ required optional _ keywords inits symbols)
     (map cons
          (append (take (drop symbols (length required)) (length (or optional '())))
                  (if keywords (map third (cdr keywords)) '()))
          inits))))
