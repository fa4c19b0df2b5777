;;; The definitions at the top level of a declarative module.
;;;
;;; Guile makes them the variables of one `letrec*'.  So the module's own code does not see a
;;; later module-set!, and may call a procedure before its definition.  But the passes that
;;; follow take quadratic time on such a form.  Here each becomes a "static" in its place: a
;;; lexical variable that nothing binds, for which the compiled file has a cell.  A static is
;;; set by a top-level definition of its symbol.

(define-module (conditions internal compiler top-level)
  #:use-module (conditions internal compiler analysis)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (language tree-il letrectify)
  #:use-module (srfi srfi-1)
  #:export (bind-statics))

(define (top-level-trees tree)
  (let flatten ((tree tree) (later '()))
    (match tree
      (($ <seq> _ head tail) (flatten head (flatten tail later)))
      (_ (cons tree later)))))

(define (declarative-symbols tree)
  "Return a table from the module and the name of each declarative definition in TREE to a new
symbol.  They are those that Guile's pass removes."
  (define table (make-hash-table))
  (define (for-each-definition proc tree)
    (for-each-node (match-lambda
                     (($ <toplevel-define> _ module name) (proc (cons module name)))
                     (_ #f))
                   tree))
  (for-each-definition (lambda (key) (hash-set! table key (gensym))) tree)
  ;; That pass is linear only if sequences nest to the right.
  (for-each-definition (lambda (key) (hash-remove! table key))
                       (letrectify (reduce-right (lambda (head tail) (make-seq #f head tail))
                                                 #f (top-level-trees tree))))
  table)

(define (set-static symbol exp)
  (make-toplevel-define #f #f symbol exp))

(define (bind-statics tree)
  "Return TREE with statics for its declarative definitions, and a table of their symbols."
  (define symbols (declarative-symbols tree))
  (define statics (make-hash-table))
  (define unset (make-hash-table))      ;the value of each static that has none yet
  (define modules (make-hash-table))    ;the static that holds each module
  (define result '())

  (define (static-of module name)
    (hash-ref symbols (cons module name)))
  (define (add! exp)
    (set! result (cons exp result)))
  (define (set-early! symbol)
    "As in `letrec*', a procedure is there before its definition, and all else is unspecified."
    (let ((exp (hashq-ref unset symbol)))
      (when exp
        (hashq-remove! unset symbol)
        (cond ((lambda? exp)
               (for-each-reference set-early! exp)
               (add! (set-static symbol exp)))
              (else (add! (set-static symbol (make-void #f))))))))
  (define (module-static module)
    (or (hash-ref modules module)
        (let ((symbol (gensym)))
          (hash-set! modules module symbol)
          (hashq-set! statics symbol #t)
          (add! (set-static symbol (make-primcall #f 'current-module '())))
          symbol)))
  (define (add-definition! src module name symbol exp)
    (define (variable)
      (make-primcall src 'module-ensure-local-variable!
                     (list (make-lexical-ref #f '_ (module-static module)) (make-const #f name))))
    (cond ((lambda? exp) (set-early! symbol))
          (else (for-each-reference set-early! exp)
                (hashq-remove! unset symbol)
                (add! (variable))
                (add! (set-static symbol exp))))
    (add! (make-seq #f (make-primcall src '%variable-set!
                                      (list (variable) (make-lexical-ref #f name symbol)))
                    (make-void #f))))

  (let ((forms (top-level-trees
                (post-order
                 (lambda (node)
                   (match node
                     (($ <toplevel-ref> src module name)
                      (match (static-of module name)
                        (#f node)
                        (symbol (make-lexical-ref src name symbol))))
                     (($ <toplevel-define> _ module name exp)
                      (and=> (static-of module name)
                             (lambda (symbol)
                               (hashq-set! statics symbol #t)
                               (hashq-set! unset symbol exp)))
                      node)
                     (_ node)))
                 tree))))
    (for-each (lambda (form)
                (match form
                  ((and ($ <toplevel-define> src module name exp)
                        (= (lambda (_) (static-of module name)) (? symbol? symbol)))
                   (add-definition! src module name symbol exp))
                  (_ (for-each-reference set-early! form)
                     (add! form))))
              forms)
    (values (list->seq #f (reverse result)) statics)))
