;;; Guile's procedures that change a container in ways that the search for suppliers cannot follow.

(define-module (conditions internal origin mutators)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source text)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (other-mutators
            changes-pairs?
            pair-mutators))

(define list-fillers '(append! append-map! append-reverse! concatenate! list-cdr-set! map!))

;; These only move items, or drop some.
(define list-movers
  '(alist-delete! assoc-remove! assq-remove! assv-remove! delete! delete-duplicates! delq! delv!
    filter! merge! partition! remove! reverse! sort! sort-list! stable-sort!))

(define vector-fillers
  '(array-copy! array-fill! array-index-map! array-map! array-set! vector-copy! vector-map!
    vector-move-left! vector-move-right!))

(define vector-movers '(restricted-vector-sort! sort! stable-sort! vector-reverse! vector-swap!))

;; A handle is a pair, through which its entry can be changed.
(define table-mutators
  '(hash-create-handle! hash-for-each-handle hash-get-handle hashq-create-handle! hashq-get-handle
    hashv-create-handle! hashv-get-handle hashx-set!))

(define (other-mutators selector)
  "Return the names of those that can change the part SELECTOR of a list, a vector or a table."
  (match selector
    ((or 'car 'cdr) (append list-fillers list-movers))
    ('element (append list-fillers vector-fillers))
    ((? integer?) (append vector-fillers vector-movers))
    (('key . _) table-mutators)
    (_ '())))

(define pair-mutators
  (append '(assoc-set! assq-set! assv-set! list-set! set-car! set-cdr!) list-fillers list-movers))

(define (changes-pairs? expression)
  "Return true if the file of EXPRESSION has a call that changes a pair."
  (any (lambda (form)
         (form-fold (lambda (form found?) (or found? (memq (form-symbol form) pair-mutators)))
                    #f form))
       (source-forms (expression-source expression))))
