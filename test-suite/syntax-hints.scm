;;; The hints for code that the expander refuses.

(use-modules (conditions)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "syntax-hints")
(skip-before-3.0.8)

(define imports
  '((srfi srfi-9) (srfi srfi-11) (ice-9 match) (ice-9 receive)))

(define (hints-of-forms forms imports)
  "Return the hints for the error that expanding FORMS gives."
  (save-module-excursion
   (lambda ()
     (set-current-module (apply fresh-module imports))
     (let ((raised (caught (for-each (lambda (form) (macroexpand form 'c '(compile load eval)))
                                     forms))))
       (if (condition? raised) (condition-hints raised) raised)))))

(define (read-all port read)
  (unfold eof-object? identity (lambda (_) (read port)) (read port)))

(define (hints-at-repl text)
  (hints-of-forms (call-with-input-string text (lambda (port) (read-all port read))) imports))

(define (run-tests directory)
  (define count 0)
  (define* (hints-in-file text #:optional (imports imports))
    (set! count (+ count 1))
    (let ((file (in-vicinity directory (simple-format #f "~a.scm" count))))
      (call-with-output-file file (lambda (port) (display text port)))
      (hints-of-forms (call-with-input-file file
                        (lambda (port)
                          (set-port-filename! port file)
                          (read-all port (module-ref the-scm-module 'read-syntax read))))
                      imports)))
  (define (test-first-hint text expected)
    (test-equal text expected (let ((hints (hints-in-file text)))
                                (if (pair? hints) (car hints) hints))))
  (define-syntax-rule (test-first-hints (text expected) ...)
    (begin (test-first-hint text expected) ...))

  (test-equal "the part that is wrong comes with the form's shape"
    '("each binding needs parentheses of its own: ((pi 3.14))"
      "the form is (let* ((NAME VALUE) ...) BODY ...)")
    (hints-in-file "(let* (pi 3.14) pi)"))

  (test-first-hints
   ("(let ((a 1)))" "this 'let' has no body")
   ("(define (f)\n  (let ((a 1)))\n    a)" "this 'let' has no body: it is closed before line 3")
   ("(let (((a 1))) a)" "this binding has one pair of parentheses too many")
   ("(let ((a + 1 2)) a)" "a has 3 values; a call needs parentheses: (a (+ 1 2))")
   ("(let ((a 1 2)) a)" "a takes one value, and this is another")
   ("(letrec ((a)) a)" "a has no value")
   ("(let (a 1 b 2) a)" "a is not a binding, which has parentheses of its own")
   ("(let ((1 2)) 1)" "a variable must be a name, and 1 is not one")
   ("(let ((a 1) (a 2)) a)" "'a' is bound twice")
   ("(let loop (i 0) i)" "each binding needs parentheses of its own: ((i 0))")
   ("(let x 1 x)" "the bindings need two pairs of parentheses: ((x 1))")
   ("(let* loop ((i 0)) i)" "only 'let' can have a name, and 'let*' cannot")
   ("(let ((a 1)\n  (list a a)))" "this is inside the bindings of the 'let', which lack a )")
   ("(let ((a 1\n      (b 2)))\n  a)"
    "a ) is missing after the value of a, so it takes in line 2")
   ("(let-values ((a b) (values 1 2)) a)"
    "each binding needs parentheses of its own: (((a b) (values 1 2)))")
   ("(parameterize ((p)) 1)" "p has no value")
   ("(do ((i 0 1 2)) (#t))" "i takes a first value and a step, and this is one more")
   ("(do (i 0 (+ i 1)) (#t))" "each variable needs parentheses of its own: ((i 0 (+ i 1)))")
   ("(do ((i 0)))" "this 'do' has no test")
   ("(lambda (x))" "this 'lambda' has no body")
   ("(lambda (a a) 1)" "'a' is a parameter twice")
   ("(lambda (a #:optional b) 1)" "#:optional needs 'lambda*'")
   ("(case-lambda ((a)))" "this clause has no body")
   ("(define (f x))" "this 'define' has no body")
   ("(define f (x y) (+ x y))"
    "a variable has one value; a procedure starts (define (f x y) ...)")
   ("(define (f) 1\n(define (g) 2))"
    "this definition is inside the 'define' of line 1, which lacks a )")
   ("(define x (list) (vector 1))" "x takes one value, and this is another")
   ("(define ((f a)) 1)" "this has one pair of parentheses too many")
   ("(define (f #:key a) 1)" "#:key needs 'define*'")
   ("(define ((f a) b) 1)"
    "a definition with nested parentheses needs (use-modules (ice-9 curried-definitions))")
   ("(let () (define a 1))" "a body must end with an expression, not with a definition")
   ("(let () (define a 1) (define a 2) a)"
    "'a' is already defined in this body; set! changes a variable")
   ("(define-values (a b) 1 2)" "one expression gives all the values, as (values 1 2) does")
   ("(define-record-type p (make-p a b) p? (a p-a))" "b is not a field; the fields are (a)")
   ("(define-record-type p (make-p a) (a p-a))" "the name of a predicate belongs before this")
   ("(define-record-type p (make-p a) p? (a))" "the field a has no accessor")
   ("(if 1)" "this 'if' has no branch")
   ("(if 1 2 3 4)" "an 'if' has two branches at most; (begin ...) makes one of several forms")
   ("(if 1 then 2 else 3)" "an 'if' takes its branches without the word 'then'")
   ("(unless 1)" "this 'unless' has no body")
   ("(cond x 1)" "x is not a clause, which is (TEST EXPRESSION ...)")
   ("(cond (else 1) (2 3))" "this comes after 'else', which must be the last clause")
   ("(cond (1 2) else 3)" "'else' goes inside the parentheses of its clause")
   ("(cond (1 => car cdr))" "'=>' takes one procedure after it")
   ("(case 1 (1 2))" "the data of a clause go in a list: (1)")
   ("(match 1 (a))" "this clause has a pattern, but no body")
   ("(set! x)" "this 'set!' has no value")
   ("(set! 1 2)" "what is set must be a name, and 1 is not one")
   ("(quote a b)" "'quote' takes one operand, and this is another")
   ("(define-syntax m (syntax-rules ((_) 1)))"
    "the list of literals, often (), belongs before this")
   ("(define-syntax-rule (m) 1 2)"
    "a rule has one template; (begin ...) makes one of several forms")
   ("(list ())" "() is a call of nothing; the empty list is '()")
   ("(list 1 ,2)" "a comma works only after a backquote (`); spaces alone separate arguments")
   ("(map and '(1))" "'and' is syntax, and has no value; to pass it, call it in a lambda")
   ("(list (if 1\n(define a 1)))"
    "this definition is inside the form of line 1, which lacks a )"))

  (test-equal "a macro's patterns, and where the one that it has does not fit"
    '(("this has 1 operand, where the pattern has 2" "'swap!' is written (swap! a b)")
      ("the pattern has a list here, (x items)" "'for' is written (for (x items) body ...)")
      ("this has 3 parts, where the pattern has 2" "'with' is written (with ((a b) ...))")
      ("'two' is written (two a) or (two a (b c))")
      ("this has no operands, where the pattern has at least 1"
       "'local' is written (local a . b)"))
    (map hints-in-file
         '("(define-syntax-rule (swap! a b) 1) (swap! x)"
           "(define-syntax for (syntax-rules () ((_ (x items) body ...) 1))) (for x '(1) 2)"
           "(define-syntax-rule (with ((a b) ...)) 1) (with ((x 1) (y 2 3)))"
           "(define-syntax two (lambda (s) (syntax-case s () ((_ a) 1) ((_ a (b c)) 2))))
            (two 1 2)"
           "(let-syntax ((local (syntax-rules () ((_ a . b) a)))) (local))")))
  (test-equal "the patterns of an imported macro"
    "'stream-cons' is written (stream-cons obj strm)"
    (last (hints-in-file "(stream-cons 1)" '((srfi srfi-41)))))
  (test-equal "the arguments of a record's procedures, and of an inlined one"
    '(("'make-p' takes 2 arguments, as in (make-p a b), but got 1")
      ("'f' takes 1 argument, as in (f x), but got none"))
    (map hints-in-file
         '("(define-record-type p (make-p a b) p? (a p-a) (b p-b)) (make-p 1)"
           "(define-inlinable (f x) x) (f)")))
  (test-equal "a macro that was not imported, or is misspelt, and not what it holds"
    '(("'match' needs (use-modules (ice-9 match))")
      ("'cnod' is not defined; did you mean 'cond'?"))
    (list (hints-in-file "(lambda (x) (match x (_ 0)))" '())
          (hints-in-file "(lambda (x) (cnod (x 1) (else 2)))")))
  (test-equal "a macro that is defined later"
    '("'pick' is a macro, which is only defined on line 2; move that before its first use")
    (hints-in-file "(define (f) (pick (else 1)))\n(define-syntax-rule (pick x) 1)"))
  (test-equal "a form with the name of one of Guile's is not held to Guile's shape"
    '("this has 1 operand, where the pattern has 3" "'if' is written (if a b c)")
    (hints-in-file "(define-syntax-rule (if a b c) 1) (if 1)"))
  (test-equal "a binding with the name of a macro is no use of that"
    '("this 'if' has no branch" "the form is (if TEST THEN [ELSE])")
    (hints-in-file "(let ((match (if 1))) match)" '())))

(call-with-scratch-directory run-tests)

(test-equal "code with no file gets them too"
  '(("this 'if' has no branch" "the form is (if TEST THEN [ELSE])")
    ("this has 1 operand, where the pattern has 2" "'swap!' is written (swap! a b)"))
  (map hints-at-repl '("(list (if 1))" "(define-syntax-rule (swap! a b) 1) (swap! x)")))
(test-equal "no printer of an object in a form is run" '(0 "this 'if' has no branch")
  (let* ((calls 0)
         (type (make-record-type 'loud '() (lambda (_ port) (set! calls (+ calls 1)))))
         (hints (hints-of-forms `((if ,((record-constructor type)))) '())))
    (list calls (car hints))))

(test-end "syntax-hints")
