;;; What must be known of a program's variables before its frames are laid out.

(define-module (conditions internal compiler analysis)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (for-each-node
            for-each-reference
            after?
            user-named-variables
            assigned-variables
            known-procedures
            redefined-names
            find-labels))

(define (for-each-node proc tree)
  "Call PROC on each node of TREE, from the outside in."
  (tree-il-fold (lambda (node _) (proc node) #f) (const #f) #f tree))

(define (for-each-reference proc tree)
  "Call PROC on the symbol of each reference to a lexical variable in TREE."
  (for-each-node (lambda (node) (when (lexical-ref? node) (proc (lexical-ref-gensym node))))
                 tree))

(define (after? a b)
  "Return true if the source place A comes after B, in the same file."
  (define (position src)
    (+ (ash (assq-ref src 'line) 24) (assq-ref src 'column)))
  (and (pair? a) (pair? b)
       (equal? (assq-ref a 'filename) (assq-ref b 'filename))
       (> (position a) (position b))))

(define (user-named-variables tree)
  "Return a table of the variables in TREE, fresh from the expander, that the user wrote
and no macro made up.  A use of one lies after the form that binds it, whereas a macro's
template lies before that, or in another file."
  (define binders (make-hash-table))
  (define used (make-hash-table))
  (define user-named (make-hash-table))
  (define parameters '())
  (for-each-node
   (lambda (node)
     (match node
       ((or ($ <let> _ _ symbols) ($ <letrec> _ _ _ symbols)
            ($ <lambda-case> _ _ _ _ _ _ symbols))
        (for-each (lambda (symbol) (hashq-set! binders symbol (tree-il-src node))) symbols))
       ((or ($ <lexical-ref> _ _ symbol) ($ <lexical-set> _ _ symbol))
        (hashq-set! used symbol #t)
        (when (after? (tree-il-src node) (hashq-ref binders symbol))
          (hashq-set! user-named symbol #t)))
       (($ <toplevel-define> _ _ _ ($ <lambda> _ _ ($ <lambda-case> _ _ _ _ _ _ symbols)))
        (set! parameters (append symbols parameters)))
       (_ #f)))
   tree)
  (for-each (lambda (symbol) (unless (hashq-ref used symbol) (hashq-set! user-named symbol #t)))
            parameters)
  user-named)

(define (assigned-variables tree)
  "Return a table of the lexical variables that TREE assigns."
  (let ((table (make-hash-table)))
    (for-each-node (match-lambda
                     (($ <lexical-set> _ _ symbol) (hashq-set! table symbol #t))
                     (_ #f))
                   tree)
    table))

(define (known-procedures tree statics)
  "Return a table of the lexical variables and STATICS of TREE that always hold its own code."
  (let ((table (make-hash-table)))
    (for-each-node (match-lambda
                     (($ <fix> _ _ symbols)
                      (for-each (lambda (symbol) (hashq-set! table symbol #t)) symbols))
                     (($ <toplevel-define> _ _ symbol ($ <lambda>))
                      (hashq-set! table symbol (hashq-ref statics symbol)))
                     (_ #f))
                   tree)
    table))

(define (redefined-names tree)
  "Return a table of the top-level names that TREE assigns, or defines twice."
  (let ((defined (make-hash-table))
        (table (make-hash-table)))
    (for-each-node (match-lambda
                     (($ <toplevel-set> _ _ name) (hashq-set! table name #t))
                     (($ <toplevel-define> _ _ name)
                      (hashq-set! (if (hashq-ref defined name) table defined) name #t))
                     (_ #f))
                   tree)
    table))

(define (map-children proc exp)
  "Return EXP, which is no `letrec', with the result of PROC for each part directly in it."
  (match exp
    (($ <lexical-set> src name symbol value) (make-lexical-set src name symbol (proc value)))
    (($ <toplevel-set> src module name value) (make-toplevel-set src module name (proc value)))
    (($ <toplevel-define> src module name value)
     (make-toplevel-define src module name (proc value)))
    (($ <module-set> src module name public? value)
     (make-module-set src module name public? (proc value)))
    (($ <conditional> src test consequent alternate)
     (make-conditional src (proc test) (proc consequent) (proc alternate)))
    (($ <call> src operator operands) (make-call src (proc operator) (map proc operands)))
    (($ <primcall> src name operands) (make-primcall src name (map proc operands)))
    (($ <seq> src head tail) (make-seq src (proc head) (proc tail)))
    (($ <lambda> src properties clause) (make-lambda src properties (and=> clause proc)))
    (($ <lambda-case> src required optional rest keywords inits symbols body alternate)
     (make-lambda-case src required optional rest keywords (map proc inits) symbols
                       (proc body) (and=> alternate proc)))
    (($ <let> src names symbols values body)
     (make-let src names symbols (map proc values) (proc body)))
    (($ <fix> src names symbols values body)
     (make-fix src names symbols (map proc values) (proc body)))
    (($ <let-values> src producer clause) (make-let-values src (proc producer) (proc clause)))
    (($ <prompt> src escape-only? tag body handler)
     (make-prompt src escape-only? (proc tag) (proc body) (proc handler)))
    (($ <abort> src tag operands tail)
     (make-abort src (proc tag) (map proc operands) (proc tail)))
    (_ exp)))

(define (find-labels tree user-named)
  "Return a table of the procedures in TREE that need no frame, since each call can be a
jump: those of a named `let', and those that are not USER-NAMED, such as the loop of `do' or the
next clause of `match'.  The value is the symbol `loop' if one calls itself."
  (define arities (make-hash-table))    ;of those that are still possible
  (define labels (make-hash-table))
  (define (rule-out! symbol)
    (hashq-remove! arities symbol))
  (define (operand exp)
    (for-each rule-out! (tail-calls exp)))
  (define (named-let? procedure body)
    (and (call? body) (equal? (tree-il-src body) (tree-il-src procedure))))
  (define (tail-calls exp)
    (match exp
      (($ <lexical-ref> _ _ symbol) (rule-out! symbol) '())
      (($ <call> _ ($ <lexical-ref> _ _ symbol) operands)
       (for-each operand operands)
       (cond ((eqv? (hashq-ref arities symbol) (length operands)) (list symbol))
             (else (rule-out! symbol) '())))
      (($ <seq> _ head tail) (operand head) (tail-calls tail))
      (($ <conditional> _ test consequent alternate)
       (operand test)
       (lset-union eq? (tail-calls consequent) (tail-calls alternate)))
      (($ <let> _ _ _ values body) (for-each operand values) (tail-calls body))
      (($ <let-values> _ producer ($ <lambda-case> _ _ _ _ _ _ _ body))
       (operand producer)
       (tail-calls body))
      (($ <prompt> _ _ tag body ($ <lambda> _ _ ($ <lambda-case> _ _ _ _ _ _ _ handler)))
       (operand tag)
       (operand body)
       (tail-calls handler))
      (($ <fix> _ _ (symbol)
          ((and procedure ($ <lambda> _ _ ($ <lambda-case> _ names #f #f #f () _ inside #f))))
          body)
       (when (or (not (hashq-ref user-named symbol)) (named-let? procedure body))
         (hashq-set! arities symbol (length names)))
       (let* ((inner (tail-calls inside))
              (outer (tail-calls body)))
         (cond ((hashq-ref arities symbol)
                (hashq-set! labels symbol (if (memq symbol inner) 'loop #t))
                (delq symbol (lset-union eq? inner outer)))
               (else (for-each rule-out! inner) outer))))
      (($ <fix> _ _ _ procedures body) (for-each operand procedures) (tail-calls body))
      (_ (map-children (lambda (child) (operand child) child) exp) '())))
  (tail-calls tree)
  labels)
