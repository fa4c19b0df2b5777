;;; Paths into containers: which part of a value is meant.
;;;
;;; A path is a list of links, from the container inwards.  Its selectors are `car', `cdr',
;;; `element' for any item of a list or a vector, an index into a vector, a slot, (key . KEY) for a
;;; table, and (value . INDEX) for one of several values.

(define-module (conditions internal origin paths)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin signatures)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (accessor-selectors
            lookup-parts
            entry-test
            extend-path
            widen-path
            pattern-selectors
            container-keys
            has-key?))

(define-public-record link make-link
  (selector link-selector)
  (value link-value))                   ;of the part, or `unknown'

(define (list-selectors index)
  (append (make-list index 'cdr) '(car)))

(define (accessor-selectors name operands)
  "Return the selectors of the part that Guile's procedure NAME takes from one of the expressions
OPERANDS, after that operand; or #f if it is no such procedure."
  (define (with-index selectors)
    (let ((index (expression-value (second operands))))
      (cons (first operands) (if (and (exact-integer? index) (<= 0 index 3))
                                 (selectors index)
                                 '(element)))))
  (match (cons name operands)
    (((= pair-selectors (? pair? selectors)) pair) (cons pair selectors))
    (((= (cut list-position <> '(first second third fourth fifth sixth)) (? integer? index)) items)
     (cons items (list-selectors index)))
    (('list-ref _ _) (with-index list-selectors))
    (('vector-ref _ _) (with-index list))
    ((or ('last items) ((or 'find 'assq 'assv 'assoc) _ items)) (list items 'element))
    (((or 'assq-ref 'assv-ref 'assoc-ref) alist _) (list alist 'element 'cdr))
    (((or 'hash-ref 'hashq-ref 'hashv-ref) table key . _)
     (list table (cons 'key (expression-value key))))
    (_ #f)))

(define (list-position name names)
  (list-index (cut eq? <> name) names))

;;; Lookups.

(define (lookup-parts call)
  "If CALL looks a key up with one of Guile's procedures, return a list of the expressions for its
container and its key.  Otherwise return #f."
  (match (cons (guiles-operator call) (expression-operands call))
    ((or ((or 'assq 'assv 'assoc) key container)
         ((or 'assq-ref 'assv-ref 'assoc-ref 'hash-ref 'hashq-ref 'hashv-ref 'hash-get-handle
              'hashq-get-handle 'hashv-get-handle)
          container key . _))
     (list container key))
    (_ #f)))

(define (entry-test name)
  "Return the predicate with which that procedure NAME compares keys."
  (case name
    ((assq assq-ref hashq-ref hashq-get-handle) eq?)
    ((assv assv-ref hashv-ref hashv-get-handle) eqv?)
    (else equal?)))

;;; Changing a path.

(define max-cdrs 4)

(define (widen-path path)
  "Return PATH, which leads into an item of a list or a vector, for any item; or #f if it ends at
a tail."
  (match (drop-while (lambda (link) (eq? (link-selector link) 'cdr)) path)
    (((and link (= link-selector (or 'car 'element (? integer?)))) . rest)
     (cons (make-link 'element (link-value link)) rest))
    (_ #f)))

(define (extend-path selectors value path)
  "Return the path through SELECTORS to a part that is VALUE, and then along PATH.  A loop would
make a list of cdrs without end, so a long one stands for any item."
  (let* ((links (map (lambda (selector) (make-link selector unknown)) (drop-right selectors 1)))
         (whole (append links (cons (make-link (last selectors) value) path))))
    (receive (cdrs rest) (span (lambda (link) (eq? (link-selector link) 'cdr)) whole)
      (or (and (or (> (length cdrs) max-cdrs)
                   (and (pair? rest) (eq? (link-selector (car rest)) 'element)))
               (widen-path whole))
          whole))))

;;; The patterns of (ice-9 match).

(define (ellipsis? form)
  (memq (form-symbol form) '(... ___ ..1 ..= ..* ***)))

(define (item-selectors part items)
  (receive (before after) (break (cut eq? <> part) items)
    (cond ((and (pair? (cdr after)) (ellipsis? (cadr after))) #f)
          ((any ellipsis? before) (and (not (any dot? before)) '(element)))
          ((any dot? before) (make-list (- (length before) 1) 'cdr))
          (else (list-selectors (length before))))))

(define (pattern-selectors name pattern field-at)
  "Return the selectors of the part that the form NAME stands for in the form PATTERN, or #f.
FIELD-AT gives the slot for the form of a record's type and an index."
  (let up ((part name) (selectors '()))
    (if (eq? part pattern)
        selectors
        (let* ((parent (form-parent part))
               (index (list-position part (form-children parent))))
          (and=> (case (if (eq? (form-kind parent) 'quote) 'and (form-operator parent))
                   ((and ?) '())
                   (($) (and=> (field-at (second (form-children parent)) (- index 2)) list))
                   ((or not = @ object struct get! set!) #f)
                   (else (cond ((list-form? parent) (item-selectors part (form-children parent)))
                               ((any ellipsis? (form-children parent)) #f)
                               (else (list index)))))
                 (lambda (outer) (up parent (append outer selectors))))))))

(define (container-keys container)
  "Return the keys of the association list or the hash table CONTAINER, or #f."
  (cond ((hash-table? container) (hash-map->list (lambda (key _) key) container))
        ((and (list? container) (every pair? container)) (map car container))
        (else #f)))

(define (has-key? call)
  "Return true if the container of the lookup CALL is known to have its key."
  (match (map expression-value (lookup-parts call))
    ((container (? plain-key? key))
     (any (cut (entry-test (guiles-operator call)) key <>) (or (container-keys container) '())))
    (_ #f)))
