;;; What is known of the variables at a point in the code.
;;;
;;; A state is an alist from variables to facts, to which each step adds; or #f where the code
;;; cannot come.  A mark in it says that any pair or record may have been changed there.

(define-module (conditions internal check states)
  #:use-module (conditions internal check facts)
  #:use-module (srfi srfi-1)
  #:export (variable-fact
            refine
            after-change
            join-states))

(define change-mark (list 'change))

(define (after-change state)
  "Return STATE once any pair or record may have been changed."
  (if (or (not state) (null? state) (eq? (car state) change-mark)) state (cons change-mark state)))

(define (variable-fact state variable)
  "Return what STATE knows of VARIABLE."
  (let next ((state state) (changed? #f))
    (cond ((null? state) any-fact)
          ((eq? (caar state) variable) (if changed? (without-contents (cdar state)) (cdar state)))
          (else (next (cdr state) (or changed? (eq? (car state) change-mark)))))))

(define (refine state variable fact)
  "Return STATE with FACT for VARIABLE, or #f if no value fits FACT."
  (cond ((zero? (fact-type fact)) #f)
        ((eq? fact (variable-fact state variable)) state)
        (else (acons variable fact state))))

(define (join-states base a b)
  "Return the state after either of A and B, which both add to BASE."
  (define (added state)
    (if (eq? state base) '() (cons (car state) (added (cdr state)))))
  (define (join-variable entry state)
    (let* ((variable (car entry))
           (before (variable-fact state variable))
           (joined (join-facts (variable-fact a variable) (variable-fact b variable))))
      (if (and (= (fact-type joined) (fact-type before))
               (= (fact-nothing joined) (fact-nothing before)))
          state
          (acons variable joined state))))
  (if (and a b)
      (let ((entries (append (added a) (added b))))
        (fold join-variable (if (memq change-mark entries) (after-change base) base)
              (delq change-mark entries)))
      (or a b)))
