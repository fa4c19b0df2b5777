;;; What is known of a value.

(define-module (conditions internal check facts)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin types)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (unknown-fact
            any-fact
            constant-fact
            pair-fact
            list-fact
            one-value
            informative?
            fact-with-type
            fact-part
            fact-with-part
            fact-items
            fact-element
            without-contents
            join-facts
            items-fact
            made-fact
            procedure-fact
            without-doubt))

(define-public-record <fact> make-fact fact?
  (type any-type fact-type)
  (node #f fact-node)              ;the Tree-IL that tells the type
  (reason 'made fact-reason)       ;what that node did with the value: made, tested or used it
  (count 1 fact-count)             ;of the values, or #f
  (constant #f fact-constant)      ;a list of the value, if that is known
  ;; If it is a pair or a record, an alist to facts from `car', `cdr' and the indices of fields.
  ;; With a fact for `element', it is a proper list.
  (parts '() fact-parts)
  (callee #f fact-callee)          ;for a procedure, its signature or its closure
  (doubt #f fact-doubt)            ;a call that may have found nothing
  (nothing no-type fact-nothing))  ;the type of what it gives then, until the value is tested

(define unknown-fact (make-fact #:count #f))
(define any-fact (make-fact))

(define (constant-fact value node)
  "Return the fact that NODE gives VALUE."
  (if (eq? value #nil)
      any-fact
      (make-fact #:type (type-of value) #:node node #:constant (list value))))

(define (made-fact type node)
  "Return the fact that NODE gives a value of TYPE."
  (make-fact #:type type #:node node))

(define (procedure-fact callee node)
  "Return the fact that NODE gives the procedure of CALLEE, a signature or a closure."
  (make-fact #:type (type procedure) #:node node #:callee callee))

(define (one-value fact)
  "Return FACT for the first of its values."
  (if (eqv? (fact-count fact) 1) fact (make-fact #:like fact #:count 1)))

(define (pair-fact first rest node)
  "Return the fact that NODE makes a pair of the values of the facts FIRST and REST."
  (make-fact #:type (type pair) #:node node
             #:parts `((car . ,(one-value first)) (cdr . ,(one-value rest)))))

(define* (items-fact items node #:optional (tail (constant-fact '() node)))
  "Return the fact that NODE makes a list of the values of the facts ITEMS, before that of TAIL."
  (fold-right (lambda (item rest) (pair-fact item rest node)) tail items))

(define* (list-fact element node #:optional (kinds (type list)))
  "Return the fact that NODE gives a proper list of one of KINDS, whose items fit ELEMENT."
  (make-fact #:type kinds #:node node
             #:parts `((element . ,(if (zero? (fact-type element)) any-fact (one-value element))))))

(define (informative? fact)
  "Return true if FACT rules out any value."
  (not (= (fact-type fact) any-type)))

(define (fact-with-type fact type node reason)
  "Return FACT once NODE has shown, for REASON, that the value has TYPE too."
  (if (subtype? (fact-type fact) type)
      fact
      (make-fact #:like fact #:type (logand (fact-type fact) type) #:node node #:reason reason
                 #:nothing (if (eq? reason 'tested) no-type (logand (fact-nothing fact) type)))))

(define (without-doubt fact)
  "Return FACT without any doubt that there is a value."
  (if (zero? (fact-nothing fact)) fact (make-fact #:like fact #:nothing no-type)))

;;; Parts.

(define (all-parts fact)
  (match (fact-constant fact)
    (((first . rest)) `((car . ,(constant-fact first (fact-node fact)))
                        (cdr . ,(constant-fact rest (fact-node fact)))))
    (_ (fact-parts fact))))

(define (fact-part fact key)
  "Return what is known of the part KEY of the value of FACT."
  (let ((parts (all-parts fact)))
    (or (assv-ref parts key)
        (match (cons key (assq-ref parts 'element))
          (('car . (? fact? element)) element)
          (('cdr . (? fact? element)) (list-fact element (fact-node fact)))
          (_ any-fact)))))

(define (fact-with-part fact key part)
  "Return FACT with the fact PART for its part KEY."
  (make-fact #:like fact #:constant #f
             #:parts (acons key part (alist-delete key (all-parts fact)))))

(define max-items 64)

(define (fact-items fact)
  "Return a fact for each item, if FACT is of a short list whose length is known; or else #f."
  (let next ((fact fact) (items '()) (left max-items))
    (cond ((= (fact-type fact) (type null)) (reverse! items))
          ((and (= (fact-type fact) (type pair)) (positive? left))
           (next (fact-part fact 'cdr) (cons (fact-part fact 'car) items) (- left 1)))
          (else #f))))

(define no-fact (make-fact #:type no-type))

(define (fact-element fact)
  "Return a fact for all the items, if FACT is of a proper list; or else #f."
  (let next ((fact fact) (element no-fact) (left max-items))
    (cond ((not (and (subtype? (fact-type fact) (type list)) (positive? left))) #f)
          ((= (fact-type fact) (type null)) element)
          ((assq-ref (fact-parts fact) 'element) => (lambda (rest) (join-facts element rest)))
          (else (next (fact-part fact 'cdr) (join-facts element (fact-part fact 'car))
                      (- left 1))))))

(define (without-contents fact)
  "Return what is left of FACT once its parts may have been changed.  A constant cannot be, and a
list that one of Guile's procedures made is taken to stay a list."
  (match (fact-parts fact)
    (() fact)
    (parts (make-fact #:like fact
                      #:parts (if (assq 'element parts) `((element . ,any-fact)) '())))))

;;; Joins.

(define max-depth 6)

(define (join-parts a b depth)
  (define (has-parts? fact)
    (overlap? (fact-type fact) (type pair struct)))
  (define (as-list fact)
    (fact-element (fact-with-type fact (type list) #f 'tested)))
  (let ((a-parts (all-parts a)) (b-parts (all-parts b)))
    (cond ((not (has-parts? a)) b-parts)
          ((not (has-parts? b)) a-parts)
          ((or (null? a-parts) (null? b-parts) (zero? depth)) '())
          ((or (assq 'element a-parts) (assq 'element b-parts))
           (match (map as-list (list a b))
             (((? fact? a) (? fact? b)) `((element . ,(join-facts a b (- depth 1)))))
             (_ '())))
          (else (filter-map (match-lambda
                              ((key . part)
                               (and=> (assv-ref b-parts key)
                                      (lambda (other)
                                        (cons key (join-facts part other (- depth 1)))))))
                            a-parts)))))

(define* (join-facts a b #:optional (depth max-depth))
  "Return what is known of a value that A or B is about.  Either may be #f, for no value."
  (cond ((or (not b) (eq? a b) (eq? b no-fact)) a)
        ((or (not a) (eq? a no-fact)) b)
        (else (make-fact #:like (if (subtype? (fact-type a) (fact-type b)) b a)
                         #:type (logior (fact-type a) (fact-type b))
                         #:count (and (eqv? (fact-count a) (fact-count b)) (fact-count a))
                         #:constant (match (list (fact-constant a) (fact-constant b))
                                      (((one) (other)) (and (eqv? one other) (list one)))
                                      (_ #f))
                         #:parts (join-parts a b depth)
                         #:callee (and (eq? (fact-callee a) (fact-callee b)) (fact-callee a))
                         #:doubt (fact-doubt (if (zero? (fact-nothing a)) b a))
                         #:nothing (fact-nothing (if (zero? (fact-nothing a)) b a))))))
