;;; Finding the places that `define-macro' has stripped from the code it was given.
;;;
;;; Code with no place would be blamed on whatever was compiled before it.  A call gets the
;;; place of the one form that spells it.  Anything else gets that of the form around it, or of
;;; the macro's use.

(define-module (conditions internal compiler lost-locations)
  #:use-module (conditions internal compiler analysis)
  #:use-module (conditions internal compiler guile tree-locations)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal source reader)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (restore-locations!))

(define (parts form)
  (syntax-case form ()
    ((part ...) #'(part ...))
    ((first . rest) (cons #'first (parts #'rest)))
    (_ '())))

(define (name-of form)
  (and (identifier? form) (syntax->datum form)))

(define (node-name node)
  (match node
    ((or ($ <toplevel-ref> _ _ name) ($ <module-ref> _ _ name) ($ <lexical-ref> _ name)) name)
    (_ #f)))

(define (spells? form node)
  "Return true unless it is clear that NODE was not expanded from FORM."
  (match node
    ((= node-name (? symbol? name)) (eq? (name-of form) name))
    (($ <const> _ obj) (member (syntax->datum form) (list obj `(quote ,obj))))
    (($ <call> _ (and operator (= node-name (? symbol?))) operands)
     (let ((forms (parts form)))
       (and (= (length forms) (+ (length operands) 1))
            (every spells? forms (cons operator operands)))))
    (_ (pair? (parts form)))))

(define (operand-spells? form node)
  "An operand may also be the use of a macro, which could expand into anything."
  (or (spells? form node) (macro-use? form)))

(define (macro-use? form)
  (match (parts form)
    (((= name-of (? symbol? name)) . _) (macro? (visible-value (current-module) name #f)))
    (_ #f)))

(define (spells-call? form call)
  (let ((forms (cdr (parts form))))
    (and (= (length forms) (length (call-args call)))
         (every operand-spells? forms (call-args call)))))

(define (unlocated-uses form srcs)
  "Return the places of the uses in FORM of macros, other than the core's, that left no node at
any of SRCS."
  (if (and (macro-use? form) (syntax-src form)
           (not (module-variable the-scm-module (name-of (car (parts form)))))
           (not (member (syntax-src form) srcs)))
      (list (syntax-src form))
      (append-map (lambda (part) (unlocated-uses part srcs)) (parts form))))

(define (push! table key value)
  (hashq-set! table key (cons value (hashq-ref table key '()))))

(define (restore-locations! tree form)
  "Give a place to each node that has none in TREE, which is the expansion of FORM."
  (define calls (make-hash-table))      ;from a name to the placeless calls of it
  (define lists (make-hash-table))      ;to the forms that start with it
  (define names (make-hash-table))      ;and to its occurrences, the last first
  (define srcs '())
  (define lost? #f)
  (define (index! form)
    (when (syntax-src form)
      (cond ((name-of form) => (lambda (name) (push! names name form)))
            ((and (pair? (parts form)) (name-of (car (parts form))))
             => (lambda (name) (push! lists name form)))))
    (for-each index! (parts form)))
  (define (match-calls! name nodes)
    (for-each (lambda (node)
                (match (filter (lambda (form) (spells-call? form node)) (hashq-ref lists name '()))
                  ((form)
                   (when (= (count (lambda (node) (spells-call? form node)) nodes) 1)
                     (set-tree-src! node (syntax-src form))
                     (for-each (lambda (node form)
                                 (when (and (node-name node) (name-of form))
                                   (set-tree-src! node (syntax-src form))))
                               (cons (call-proc node) (call-args node)) (parts form))))
                  (_ #f)))
              nodes))
  (define (inherit! uses)
    (tree-il-fold
     (lambda (node outer)
       (cons (or (tree-il-src node)
                 (let ((src
                        (match (cons node (hashq-ref names (node-name node) '()))
                          ;; This only shows that the user wrote the variable.
                          ((($ <lexical-ref>) . forms) (and (pair? forms) (syntax-src (car forms))))
                          ((($ <toplevel-ref>) only) (syntax-src only))
                          (_ (match uses
                               (((? (lambda (use) (after? use (car outer))) use)) use)
                               (_ (car outer)))))))
                   (set-tree-src! node src)
                   src))
             outer))
     (lambda (_ outer) (cdr outer))
     (list (syntax-src form)) tree))
  (for-each-node (lambda (node)
                   (set! srcs (cons (tree-il-src node) srcs))
                   (unless (tree-il-src node)
                     (when (or (call? node) (node-name node))
                       (set! lost? #t))
                     (and=> (and (call? node) (node-name (call-proc node)))
                            (lambda (name) (push! calls name node)))))
                 tree)
  (when (and lost? (syntax-src form))
    (index! form)
    (hash-for-each match-calls! calls)
    (inherit! (unlocated-uses form srcs)))
  tree)
