;;; What is known of a value, and of the variables at a point in the code.

(define-module (conditions internal check facts)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin types)
  #:use-module (srfi srfi-1)
  #:export (unknown-fact
            fact-with-type
            join-facts
            variable-fact
            refine
            join-states))

(define-public-record <fact> make-fact fact?
  (type any-type fact-type)
  (node #f fact-node)            ;the Tree-IL that tells the type
  (reason 'made fact-reason)     ;what that node did with the value: made, tested or used it
  (count 1 fact-count)           ;of the values, or #f
  (callee #f fact-callee)        ;for a procedure, its signature or its `lambda'
  (doubt #f fact-doubt)          ;a call that may have found nothing
  (nothing no-type fact-nothing)) ;the type of what it gives then, until the value is tested

(define unknown-fact (make-fact #:count #f))

(define (fact-with-type fact type node reason)
  "Return FACT once NODE has shown, for REASON, that the value has TYPE too."
  (if (subtype? (fact-type fact) type)
      fact
      (make-fact #:like fact #:type (logand (fact-type fact) type) #:node node #:reason reason
                 #:nothing (if (eq? reason 'tested) no-type (logand (fact-nothing fact) type)))))

(define (join-facts a b)
  "Return what is known of a value that A or B is about.  Either may be #f, for no value."
  (cond ((or (not b) (eq? a b)) a)
        ((not a) b)
        (else (make-fact #:like (if (subtype? (fact-type a) (fact-type b)) b a)
                         #:type (logior (fact-type a) (fact-type b))
                         #:count (and (eqv? (fact-count a) (fact-count b)) (fact-count a))
                         #:callee (and (eq? (fact-callee a) (fact-callee b)) (fact-callee a))
                         #:doubt (fact-doubt (if (zero? (fact-nothing a)) b a))
                         #:nothing (fact-nothing (if (zero? (fact-nothing a)) b a))))))

;;; A state is an alist from variables to facts, to which each step adds; or #f where the code
;;; cannot come.

(define (variable-fact state variable)
  "Return what STATE knows of VARIABLE."
  (or (assq-ref state variable) (make-fact)))

(define (refine state variable fact)
  "Return STATE with FACT for VARIABLE, or #f if no value fits FACT."
  (cond ((zero? (fact-type fact)) #f)
        ((eq? fact (assq-ref state variable)) state)
        (else (acons variable fact state))))

(define (join-states base a b)
  "Return the state after either of A and B, which both add to BASE."
  (define (added state)
    (if (eq? state base) '() (cons (caar state) (added (cdr state)))))
  (if (and a b)
      (fold (lambda (variable state)
              (let ((joined (join-facts (variable-fact a variable) (variable-fact b variable)))
                    (before (variable-fact state variable)))
                (if (and (= (fact-type joined) (fact-type before))
                         (= (fact-nothing joined) (fact-nothing before)))
                    state
                    (acons variable joined state))))
            base (append (added a) (added b)))
      (or a b)))
