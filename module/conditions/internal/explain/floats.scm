;;; Keeping the floating-point numbers of a loop off the heap.
;;;
;;; Guile's optimizing compiler does this, and without it a numeric loop is many times
;;; slower.  An expression is certain to be a float if it is arithmetic on a float and
;;; a real number.  A variable of a loop is unboxed if all that it is bound to is.

(define-module (conditions internal explain floats)
  #:use-module (conditions internal explain analysis)
  #:use-module (conditions internal explain simplify)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (unbox-floats))

;;; A type is `float', `integer' for an exact one, `real', or #f for any value.  It is
;;; `none' while no value is known to reach it.

(define (join a b)
  (cond ((or (eq? a b) (eq? b 'none)) a)
        ((eq? a 'none) b)
        (else (and a b 'real))))

(define (float? obj)
  (and (real? obj) (inexact? obj)))

(define (square? exp)
  "Return true if EXP is a sum of squares, and so is not negative if it is real."
  (match exp
    (($ <primcall> _ '* (($ <lexical-ref> _ _ a) ($ <lexical-ref> _ _ b))) (eq? a b))
    (($ <primcall> _ '+ (a b)) (and (square? a) (square? b)))
    (($ <const> _ obj) (and (real? obj) (positive? obj)))
    (_ #f)))

(define (result-type name operands types)
  (match (cons name types)
    (((or 'bytevector-ieee-double-native-ref 'bytevector-ieee-single-native-ref) _ _) 'float)
    (((or 'vector-length 'string-length 'bytevector-length 'length 'char->integer) _) 'integer)
    (((or 'logand 'bytevector-u8-ref) _ _) 'integer)
    ((_ . (? (lambda (types) (memq #f types)))) #f)
    ((_ . (? (lambda (types) (memq 'none types)))) 'none)
    (((or '+ '- '* 'quotient 'remainder 'modulo) 'integer 'integer) 'integer)
    (((or '+ '- '* '/) . (or ('float _) (_ 'float))) 'float)
    (((or '+ '- '* '/) _ _) 'real)
    (('exact->inexact _) 'float)
    (((or 'sin 'cos 'tan 'atan) 'float) 'float)
    (((or 'abs 'floor 'ceiling) type) type)
    (('sqrt 'float) (and (square? (car operands)) 'float))
    (_ #f)))

(define (make-typer types)
  "Return a procedure from an expression to its type, given the TYPES of the variables."
  (define known (make-hash-table))
  (define (compute exp)
    (match exp
      (($ <const> _ obj) (cond ((float? obj) 'float) ((exact-integer? obj) 'integer) (else #f)))
      (($ <lexical-ref> _ _ symbol) (hashq-ref types symbol))
      (($ <primcall> _ name operands) (result-type name operands (map type-of operands)))
      (($ <conditional> _ _ consequent alternate)
       (join (type-of consequent) (type-of alternate)))
      ((or ($ <let> _ _ _ _ body) ($ <seq> _ _ body)) (type-of body))
      (_ #f)))
  (define (type-of exp)
    (match (hashq-get-handle known exp)
      ((_ . type) type)
      (#f (hashq-set! known exp (compute exp)))))
  type-of)

(define (label-parameters tree labels)
  "Return a table from each of the LABELS in TREE to its parameters."
  (let ((table (make-hash-table)))
    (for-each-node (match-lambda
                     (($ <fix> _ _ (symbol) (($ <lambda> _ _ clause)))
                      (when (hashq-ref labels symbol)
                        (hashq-set! table symbol (lambda-case-gensyms clause))))
                     (_ #f))
                   tree)
    table))

(define (jump-parameters exp parameters)
  (match exp
    (($ <call> _ ($ <lexical-ref> _ _ symbol)) (hashq-ref parameters symbol))
    (_ #f)))

(define (infer-types tree parameters)
  "Return a table of the types of the variables in TREE."
  (define assigned (assigned-variables tree))
  (define types (make-hash-table))
  (define bindings '())
  (define (note! symbol exp)
    (unless (hashq-ref assigned symbol)
      (hashq-set! types symbol 'none)
      (set! bindings (acons symbol exp bindings))))
  (for-each-node (lambda (node)
                   (cond ((let? node) (for-each note! (let-gensyms node) (let-vals node)))
                         ((jump-parameters node parameters)
                          => (lambda (symbols) (for-each note! symbols (call-args node))))))
                 tree)
  (let again ((bindings (reverse bindings)))
    (let ((type-of (make-typer types)))
      (if (fold (lambda (binding changed?)
                  (let* ((old (hashq-ref types (car binding)))
                         (new (join old (type-of (cdr binding)))))
                    (hashq-set! types (car binding) new)
                    (or changed? (not (eq? old new)))))
                #f bindings)
          (again bindings)
          types))))

(define (unboxed-variables tree labels types)
  "Return a table of the floats that are bound in the loops of TREE, and in no closure."
  (define table (make-hash-table))
  (define (note! symbol)
    (when (eq? (hashq-ref types symbol) 'float)
      (hashq-set! table symbol #t)))
  (define label-bodies (make-hash-table))
  (define owners (make-hash-table))
  ;; The seed is a list of the loops and closures around the node, innermost first.
  (tree-il-fold
   (lambda (node around)
     (define (closure)
       (find (negate symbol?) around))
     (define (bind! symbols)
       (when (and (pair? around) (eq? (car around) 'loop))
         (for-each (lambda (symbol) (note! symbol) (hashq-set! owners symbol (closure)))
                   symbols)))
     (match node
       (($ <fix> _ _ (symbol) (procedure))
        (hashq-set! label-bodies procedure (hashq-ref labels symbol))
        around)
       (($ <lambda>)
        (cons (match (hashq-ref label-bodies node)
                (#f node)
                ('loop 'loop)
                (#t (if (pair? around) (car around) 'label)))
              around))
       ((or ($ <let> _ _ symbols) ($ <lambda-case> _ _ _ _ _ _ symbols)) (bind! symbols) around)
       (($ <lexical-ref> _ _ symbol)
        (unless (eq? (hashq-ref owners symbol) (closure))
          (hashq-remove! table symbol))
        around)
       (_ around)))
   (lambda (node around) (if (lambda? node) (cdr around) around))
   '() tree)
  table)

(define operations
  '((+ . explain:f+) (- . explain:f-) (* . explain:f*) (/ . explain:f/)
    (abs . explain:fabs) (sqrt . explain:fsqrt)))

(define comparisons
  '((< . explain:f<) (<= . explain:f<=) (= . explain:f=)))

(define (primitive name . operands)
  (make-primcall #f name operands))

(define (if-float-at operands unchecked checked)
  (match operands
    ((bytevector offset)
     (if-all (list (primitive 'bytevector? bytevector) (primitive 'fixnum? offset)
                   (primitive 'explain:float-at? bytevector offset))
             unchecked checked))))

(define (rewrite tree parameters type-of unboxed)
  (define (float-typed? exp)
    (eq? (type-of exp) 'float))
  (define (small-constant? exp)
    "Return true if EXP is an integer that acts just as its float does.  Zero does not."
    (match exp
      (($ <const> _ (? exact-integer? n)) (< 0 (abs n) (expt 2 53)))
      (_ #f)))
  (define (convertible? name operands)
    (match (cons name operands)
      ((_ (or (? float-typed?) (? small-constant?)) ...) (any float-typed? operands))
      ;; An exact zero cannot divide, and it changes no sign.
      ((or ('* (? float-typed?) other) ((or '* '/) other (? float-typed?)))
       (eq? (type-of other) 'integer))
      (_ #f)))
  (define (raw exp)
    "Return an expression for the unboxed value of EXP, which is a real number."
    (match exp
      (($ <const> _ number) (primitive 'explain:float (make-const #f (exact->inexact number))))
      (($ <lexical-ref> _ _ (? (lambda (symbol) (hashq-ref unboxed symbol)))) exp)
      (($ <primcall> _ 'exact->inexact ((? type-of operand))) (raw operand))
      (($ <conditional> src test consequent alternate)
       (make-conditional src (boxed test) (raw consequent) (raw alternate)))
      (($ <let> src names symbols exps body)
       (make-let src names symbols (map bound symbols exps) (raw body)))
      (($ <primcall> src 'bytevector-ieee-double-native-ref (bytevector offset))
       (with-variables (list (boxed bytevector) (boxed offset))
         (lambda operands
           (if-float-at operands (apply primitive 'explain:float-ref operands)
                        (primitive 'explain:unbox
                                   (make-primcall src (primcall-name exp) operands))))))
      (_ (or (raw-operation exp) (primitive 'explain:unbox (boxed exp))))))
  (define (raw-operation exp)
    (match exp
      (($ <primcall> _ name operands)
       (and (assq name operations) (float-typed? exp) (convertible? name operands)
            (apply primitive (assq-ref operations name) (map raw operands))))
      (_ #f)))
  (define (bound symbol exp)
    (if (hashq-ref unboxed symbol) (raw exp) (boxed exp)))
  (define (boxed exp)
    (or (match exp
          (($ <lexical-ref> _ _ symbol)
           (and (hashq-ref unboxed symbol) (primitive 'explain:box exp)))
          (($ <let> src names symbols exps body)
           (make-let src names symbols (map bound symbols exps) (boxed body)))
          (($ <call> src operator operands)
           (and=> (jump-parameters exp parameters)
                  (lambda (symbols) (make-call src operator (map bound symbols operands)))))
          (($ <primcall> _ (? (lambda (name) (assq name comparisons)) name) (a b))
           (and (convertible? name (list a b))
                (primitive (assq-ref comparisons name) (raw a) (raw b))))
          (($ <primcall> src 'bytevector-ieee-double-native-set!
              (bytevector offset (? float-typed? value)))
           (with-variables (list (boxed bytevector) (boxed offset) (raw value))
             (lambda (bytevector offset float)
               (if-float-at (list bytevector offset)
                            (primitive 'explain:float-set! bytevector offset float)
                            (make-primcall src (primcall-name exp)
                                           (list bytevector offset
                                                 (primitive 'explain:box float)))))))
          (_ (and=> (raw-operation exp) (lambda (exp) (primitive 'explain:box exp)))))
        (map-children boxed exp)))
  (boxed tree))

(define (unbox-floats tree labels)
  "Return two values: TREE with unboxed arithmetic, and a table of its unboxed variables.
LABELS has the procedures that are jumped to."
  (let* ((parameters (label-parameters tree labels))
         (types (infer-types tree parameters))
         (unboxed (unboxed-variables tree labels types)))
    (values (rewrite tree parameters (make-typer types) unboxed) unboxed)))
