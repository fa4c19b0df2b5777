;;; The code around the failing form, where that form alone says too little.

(define-module (conditions internal hints callers)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:export (explain-expansion
            explain-callers))

;;; Inside a macro.

(define (macro-definition operator)
  "Return the definition of OPERATOR if the user wrote it as a macro, or as a procedure
that is inlined; or else #f."
  (receive (binding definition-site) (definition-of operator)
    (and binding
         (binds-as? (binding-binder binding) 'define-inlinable 'define-syntax)
         (subexpression definition-site (binding-binder binding) #:frames '()))))

(define (calls-in expression seen)
  "Return the calls in EXPRESSION, and in the macros that it uses, but for those SEEN."
  (check-deadline)
  (append-map
   (lambda (form)
     (let* ((call (subexpression expression form))
            (definition (macro-definition (expression-operator call))))
       (cons call (if (and definition (not (hashq-ref seen (expression-form definition))))
                      (begin (hashq-set! seen (expression-form definition) #t)
                             (calls-in definition seen))
                      '()))))
   (form-fold (lambda (form found) (if (form-operator form) (cons form found) found))
              '() (expression-form expression))))

(define (explain-expansion failure)
  "Guile gives the code that a macro writes the place of its use.  Show the call that
failed inside it, if there is only one that it can be."
  (let* ((expression (failing-expression failure))
         (operator (and expression (expression-operator expression)))
         (name (failure-who failure)))
    (match (and name operator (macro-definition operator)
                (every (lambda (callee) (eq? (frame-name callee) name))
                       (stack-callees (failure-stack failure)))
                (memq name '(vector-ref vector-set! vector-length string-ref string-length
                             string-append symbol->string list-ref length / *))
                (filter (lambda (call) (eq? (form-operator (expression-form call)) name))
                        (calls-in expression (make-hash-table))))
      ((call) (list (make-note #:kind 'expansion
                               #:excerpt (expression-excerpt
                                          call call
                                          (%format "'~a' expands into this"
                                                   (form-operator (expression-form expression)))))))
      (_ '()))))

;;; The callers.

(define (raise? expression)
  (memq (guiles-operator expression)
        '(error throw scm-error raise raise-exception errorf assertion-violation)))

(define (only-raises? expression)
  (match (form-parent (expression-form expression))
    (#f #f)
    (parent (and (procedure-formals parent) (= (length (procedure-body parent)) 1)))))

(define (uses-variables? expression)
  (form-fold (lambda (form found?) (or found? (local-binding (subexpression expression form))))
             #f (expression-form expression)))

(define (explain-callers failure)
  "Show the call that led to the failing form, when nothing better is known.  If
that form raises the error itself, it is only the messenger, so show more."
  (define expression (failing-expression failure))
  (define (line-of expression)
    (cons (expression-source expression) (form-line (expression-form expression))))
  (let next ((current expression)
             (left (cond ((or (not expression) (explained? failure)) 0)
                         ((not (raise? expression)) (if (uses-variables? expression) 1 0))
                         ((only-raises? expression) 3)
                         (else 2)))
             (shown (if expression (list (line-of expression)) '())))
    (match (and (positive? left)
                (any procedure-formals (form-ancestors (expression-form current)))
                (frame-expression (cdr (expression-frames current)) (expression-module current)))
      (#f '())
      (call (if (any (lambda (line)
                       (and (eq? (car line) (expression-source call))
                            (= (cdr line) (form-line (expression-form call)))))
                     shown)
                (next call left shown)
                (cons (make-note #:kind 'caller #:excerpt (expression-excerpt call call #f))
                      (next call (- left 1) (cons (line-of call) shown))))))))

(define (explained? failure)
  "Return true if the mistake is in the failing form, or a note has more to say."
  (or (memq (failure-key failure) '(unbound-variable syntax-error wrong-number-of-args
                                    keyword-argument-error read-error))
      (any (lambda (note)
             (and (note-text note) (eq? (note-kind note) 'hint) (not (note-excerpt note))))
           (failure-notes failure))
      (any (lambda (note) (memq (note-kind note) '(origin caller))) (failure-notes failure))))
