;;; What a local procedure is given, when all its calls can be seen.
;;;
;;; A top-level form is first walked knowing nothing of parameters, and the calls are noted.  It is
;;; then walked again with what those calls give, which takes in all that a run could.

(define-module (conditions internal check inputs)
  #:use-module (conditions internal check facts)
  #:use-module (conditions internal check variables)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (call-with-flows
            note-inputs!
            assumed-inputs))

(define-plain-record flows make-flows
  (assumed flows-assumed)    ;from each `lambda' to a fact for each of its parameters
  (seen flows-seen))         ;from each to a list for each call, of what `input' returns

(define (plain-parameters node)
  (match (lambda-body node)
    (($ <lambda-case> _ _ #f #f #f _ symbols _ #f) symbols)
    (_ #f)))

(define (input context symbol operand fact)
  "Return FACT, or `same' or `tail' if OPERAND is the parameter SYMBOL itself or a tail of it."
  (match operand
    ((? (lambda (node) (eq? (variable-of context node) symbol))) 'same)
    (($ <call> _ operator (whole))
     (if (and (eq? (variable-of context whole) symbol)
              (or (resolves-to? context operator 'cdr) (resolves-to? context operator 'cddr)))
         'tail
         fact))
    (_ fact)))

(define (note-inputs! context flows node operands facts)
  "Note in FLOWS that the `lambda' NODE is called on the values of FACTS.  Each of OPERANDS is the
Tree-IL that gave one, or #f."
  (let ((symbols (plain-parameters node)))
    (when (and symbols (= (length symbols) (length facts)))
      (hashq-set! (flows-seen flows) node
                  (cons (map (lambda (symbol operand fact) (input context symbol operand fact))
                             symbols operands facts)
                        (hashq-ref (flows-seen flows) node '()))))))

(define (join-inputs . inputs)
  ;; A doubt is dropped, since the other parameters may tell when there is a value.
  (let ((joined (without-doubt (reduce join-facts any-fact (filter fact? inputs)))))
    (cond ((memq 'tail inputs)
           (match (fact-element joined)
             (#f any-fact)
             (element (list-fact (if (memq 'same inputs) any-fact (without-contents element))
                                 (fact-node joined)))))
          ((memq 'same inputs) (without-contents joined))
          (else joined))))

(define (assumed-inputs flows node)
  "Return a fact for each parameter of the `lambda' NODE, or #f if nothing is known of them."
  (hashq-ref (flows-assumed flows) node))

(define (call-with-flows walk)
  "Return the value of WALK on flows that assume nothing, or on those that this call has shown."
  (let* ((first (make-flows (make-hash-table) (make-hash-table)))
         (result (walk first))
         (assumed (make-hash-table)))
    (hash-for-each (lambda (node calls)
                     (let ((facts (apply map join-inputs calls)))
                       (when (any informative? facts)
                         (hashq-set! assumed node facts))))
                   (flows-seen first))
    (if (zero? (hash-count (const #t) assumed))
        result
        (walk (make-flows assumed (make-hash-table))))))
