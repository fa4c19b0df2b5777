;;; The little of Guile's partial evaluator that explained code can do with.
;;;
;;; Macros write procedures that their users never see, and each would be a frame.
;;; These rules remove the usual ones.  No procedure with a name is inlined.

(define-module (conditions internal compiler simplify)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (simplify
            if-all
            with-variables
            between))

(define (with-variables exps proc)
  "Return an expression that evaluates EXPS in turn, and then what PROC returns when it is
applied to references to their values."
  (let ((symbols (map (lambda (_) (gensym)) exps)))
    (make-let #f (map (const '_) exps) symbols exps
              (apply proc (map (lambda (symbol) (make-lexical-ref #f '_ symbol)) symbols)))))

(define (if-all tests consequent alternate)
  "Return an expression for CONSEQUENT if all TESTS hold.  ALTERNATE must bind no variable."
  (fold-right (lambda (test consequent) (make-conditional #f test consequent alternate))
              consequent tests))

(define (thunk-body exp)
  (match exp
    (($ <lambda> _ _ ($ <lambda-case> _ () #f #f #f () () body #f)) body)
    (_ #f)))

(define (uses? exp symbol)
  (tree-il-fold (lambda (node found?)
                  (or found? (and (lexical-ref? node) (eq? (lexical-ref-gensym node) symbol))))
                (lambda (_ found?) found?) #f exp))

(define (immediate? obj)
  "Return true if eq? does as well as equal? for OBJ."
  (or (symbol? obj) (keyword? obj) (char? obj) (boolean? obj) (null? obj)
      (and (exact-integer? obj) (< (abs obj) (expt 2 29)))))

(define (one-of exp objects)
  (with-variables (list exp)
    (lambda (value)
      (fold-right (lambda (obj otherwise)
                    (make-conditional #f (make-primcall #f 'eq? (list value (make-const #f obj)))
                                      (make-const #f #t) otherwise))
                  (make-const #f #f) objects))))

(define (between before body after src)
  "Return an expression for the values of BODY, which is evaluated between BEFORE and AFTER."
  (let ((results (gensym)))
    (make-seq #f before
              (make-let-values
               #f body
               (make-lambda-case
                #f '() #f '_ #f '() (list results)
                (make-seq #f after
                          (make-primcall src 'apply (list (make-primitive-ref #f 'values)
                                                          (make-lexical-ref #f '_ results))))
                #f)))))

(define (simplify-node exp)
  (match exp
    (($ <call> src ($ <lambda> _ _ ($ <lambda-case> _ names #f #f #f () symbols body #f)) args)
     (if (= (length names) (length args))
         (make-let src names symbols args body)
         exp))
    (($ <primcall> src 'call-with-values
        ((= thunk-body (? identity body))
         ($ <lambda> _ _ (and consumer ($ <lambda-case> _ _ #f _ #f () _ _ #f)))))
     (make-let-values src body consumer))
    (($ <primcall> src 'with-fluid* (fluid value (= thunk-body (? identity body))))
     (between (make-primcall src 'push-fluid (list fluid value)) body
              (make-primcall #f 'pop-fluid '()) src))
    ;; From `while' and `let/ec'.
    (($ <prompt> src #f tag (= thunk-body (? identity body))
        (and handler ($ <lambda> _ _ ($ <lambda-case> _ (_ . _) _ _ _ _ (continuation . _)))))
     (if (uses? handler continuation) exp (make-prompt src #t tag body handler)))
    ;; Guile's compilers evaluate these from right to left.
    (($ <primcall> src '> (a b)) (make-primcall src '< (list b a)))
    (($ <primcall> src '>= (a b)) (make-primcall src '<= (list b a)))
    (($ <primcall> _ 'values (value))
     (with-variables (list value) identity))
    (($ <primcall> src (or 'eqv? 'equal?)
        (and args (or (_ ($ <const> _ (? immediate?))) (($ <const> _ (? immediate?)) _))))
     (make-primcall src 'eq? args))
    ;; From `case'.
    (($ <conditional> src ($ <primcall> _ 'memv (key ($ <const> _ ((? immediate? keys) ...))))
        consequent alternate)
     (make-conditional src (one-of key keys) consequent alternate))
    (_ exp)))

(define (simplify tree)
  "Return TREE, whose primitives are resolved, with fewer procedures and calls."
  (post-order simplify-node tree))
