;;; Walking the body of a procedure: for any call, or in a trial of one call.
;;;
;;; A trial knows what that call gives.  It reports nothing itself, and ends as soon as the
;;; procedure may escape.

(define-module (conditions internal check summaries)
  #:use-module (conditions internal check facts)
  #:use-module (conditions internal check inputs)
  #:use-module (conditions internal check procedures)
  #:use-module (conditions internal check states)
  #:use-module (conditions internal check variables)
  #:use-module (ice-9 and-let-star)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (summary-of
            try))

(define (extends? state home)
  (and (pair? state) (or (eq? state home) (extends? (cdr state) home))))

(define (walk-clause closure clause state frame arguments)
  "Return the summary of CLAUSE, given the alist ARGUMENTS from its parameters to facts.  If that
is #f, nothing is known of them."
  (define context (frame-context frame))
  (define infer (context-infer context))
  ;; The #f that is not written has a place in the expander.
  (define (default-fact init fact)
    (if (and (const? init) (not (const-exp init))) (constant-fact #f (closure-node closure)) fact))
  (define (bind-default entry state)
    (match entry
      ((symbol . init)
       (if (or (not state) (and arguments (assq symbol arguments)))
           state
           (receive (fact after) (infer init state frame #f)
             (if arguments
                 (bind-variable context symbol #f (default-fact init fact) after)
                 state))))))
  (match clause
    (($ <lambda-case> _ required optional _ keywords _ symbols body)
     (let* ((given (fold-right (lambda (entry state)
                                 (bind-variable context (car entry) #f (cdr entry) state))
                               state (or arguments '())))
            (start (fold bind-default given (default-values clause))))
       (receive (result end) (if start (infer body start frame #t) (values #f #f))
         (frame-summary frame
                        (take symbols (cond (arguments 0)
                                            ((or keywords (not optional)) (length required))
                                            (else (+ (length required) (length optional)))))
                        result end))))))

(define (summary-of closure frame)
  "Return the summary of CLOSURE for any call.  FRAME is the one that wants it."
  (define node (closure-node closure))
  (define (walk flows)
    (define (walk-one clause)
      (walk-clause closure clause (after-change (closure-state closure))
                   (make-frame #:context (frame-context frame) #:closure closure #:flows flows
                               #:trial (and (closure-tried? closure) (enter-trial frame clause)))
                   (and=> (and flows (assumed-inputs flows node))
                          (lambda (facts) (map cons (lambda-case-gensyms clause) facts)))))
    (match (unfold not walk-one lambda-case-alternate (lambda-body node))
      ((summary) summary)
      (_ unknown-summary)))
  (unless (closure-summary closure)
    (set-closure-summary! closure unknown-summary)
    (set-closure-waiting! closure '())
    (set-closure-summary!
     closure
     (cond ((closure-tried? closure)
            (if (enter-trial frame (lambda-body node)) (walk #f) unknown-summary))
           ((closure-flows closure) => walk)
           (else (call-with-flows walk))))
    (let ((waiting (closure-waiting closure)))
      (set-closure-waiting! closure #f)
      (for-each (lambda (check) (check (closure-summary closure))) waiting)))
  (closure-summary closure))

(define (try closure facts call state frame)
  "Return the summary of CLOSURE for the CALL on the values of FACTS, or #f if it may escape."
  (define home (closure-state closure))
  (and-let* ((clause (only-clause closure))
             (trial (enter-trial frame clause))
             (arguments (match-arguments clause facts call))
             ((list? arguments))
             (summary (walk-clause closure clause
                                   (if (extends? state home) state (after-change home))
                                   (trial-frame frame trial) arguments)))
    (and (not (summary-escapes? summary)) summary)))
