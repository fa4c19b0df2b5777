;;; The interpreter's meaning of `letrec' and of inner definitions.
;;;
;;; It refuses a variable that is used before it has a value.  The compiler reorders the
;;; definitions, or gives an unspecified value.

(define-module (conditions internal compiler letrec)
  #:use-module (conditions internal compiler analysis)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:export (check-early-uses))

(define (maybe-used-early in-order? symbols exps)
  "Return those of SYMBOLS that might be used before they have the values of EXPS."
  (define inits (make-hash-table))      ;of those that no value has reached yet
  (define defined (make-hash-table))
  (define early '())
  (define (reach! symbol)
    (let ((exp (hashq-ref inits symbol)))
      (when exp
        (hashq-remove! inits symbol)
        (unless (hashq-ref defined symbol)
          (set! early (cons symbol early)))
        (for-each-reference reach! exp))))
  (for-each (lambda (symbol exp) (hashq-set! inits symbol exp)) symbols exps)
  (for-each (lambda (symbol exp)
              (unless (lambda? exp)
                (for-each-reference reach! exp))
              (hashq-set! defined symbol in-order?))
            symbols exps)
  early)

(define (unbound-error src)
  (make-primcall src 'variable-ref
                 (list (make-call src (make-module-ref #f '(guile) 'make-undefined-variable #t)
                                  '()))))

(define (check-early-uses tree)
  "Return TREE, in which a use of a `letrec' variable that has no value yet is an error."
  (define flags (make-hash-table))      ;the variable that tells if each has its value
  (define (flag-of symbol)
    (hashq-ref flags symbol))
  (define (raise-flag symbol)
    (make-lexical-set #f '_ (flag-of symbol) (make-const #f #t)))
  (define (with-flags symbols body)
    (if (null? symbols)
        body
        (make-let #f (map (const '_) symbols) (map flag-of symbols)
                  (map (lambda (_) (make-const #f #f)) symbols) body)))
  (define (setting-flag symbol exp)
    (let ((value (gensym)))
      (if (flag-of symbol)
          (make-let #f '(_) (list value) (list exp)
                    (make-seq #f (raise-flag symbol) (make-lexical-ref #f '_ value)))
          exp)))
  (for-each-node (match-lambda
                   (($ <letrec> _ in-order? _ symbols exps)
                    (for-each (lambda (symbol) (hashq-set! flags symbol (gensym)))
                              (maybe-used-early in-order? symbols exps)))
                   (_ #f))
                 tree)
  (post-order
   (match-lambda
     ;; With no place, the variable counts as made up, and no report shows its lack of a value.
     (($ <lexical-ref> src name (? flag-of symbol))
      (make-conditional #f (make-lexical-ref #f '_ (flag-of symbol))
                        (make-lexical-ref #f name symbol) (unbound-error src)))
     (($ <letrec> src in-order? names symbols exps body)
      (let ((flagged (filter flag-of symbols)))
        (with-flags flagged
                    (if in-order?
                        (make-letrec src #t names symbols (map setting-flag symbols exps) body)
                        (make-letrec src #f names symbols exps
                                     (list->seq #f `(,@(map raise-flag flagged) ,body)))))))
     (exp exp))
   tree))
