;;; A special form that is malformed, or a keyword that is out of place.

(define-module (conditions internal hints syntax)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal failure code)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal hints macros)
  #:use-module (conditions internal hints shapes binding)
  #:use-module (conditions internal hints shapes control)
  #:use-module (conditions internal hints shapes faults)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source excerpt)
  #:use-module (conditions internal source form-text)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source macros)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-11)
  #:use-module (srfi srfi-26)
  #:export (explain-syntax))

(define-plain-record shape make-shape
  (names shape-names)
  (module shape-module)          ;the module whose macros they are
  (check shape-check)
  (operands shape-operands)) ;the text of each way to write them

(define-syntax-rule (shape-table ((name ...) module check operands ...) ...)
  (list (make-shape '(name ...) 'module check '(operands ...)) ...))

(define shapes
  (shape-table
   ((let) (guile) let-fault
    "((NAME VALUE) ...) BODY ..." "LOOP ((NAME VALUE) ...) BODY ...")
   ((let* letrec letrec*) (guile) let-fault "((NAME VALUE) ...) BODY ...")
   ((let-values let*-values) (srfi srfi-11) let-values-fault
    "(((NAME ...) EXPRESSION) ...) BODY ...")
   ((receive) (ice-9 receive) receive-fault "(NAME ...) EXPRESSION BODY ...")
   ((parameterize) (guile) parameterize-fault "((PARAMETER VALUE) ...) BODY ...")
   ((with-fluids) (guile) parameterize-fault "((FLUID VALUE) ...) BODY ...")
   ((do) (guile) do-fault "((NAME FIRST STEP) ...) (TEST RESULT ...) BODY ...")
   ((lambda λ) (guile) lambda-fault "(PARAMETER ...) BODY ...")
   ((lambda*) (guile) lambda-fault
    "(PARAMETER ... #:optional (NAME DEFAULT) ... #:key (NAME DEFAULT) ...) BODY ...")
   ((case-lambda case-lambda*) (guile) case-lambda-fault "((PARAMETER ...) BODY ...) ...")
   ((define define-public) (guile) define-fault "NAME VALUE" "(NAME PARAMETER ...) BODY ...")
   ((define*) (guile) define-fault
    "(NAME PARAMETER ... #:optional (NAME DEFAULT) ... #:key (NAME DEFAULT) ...) BODY ...")
   ((define-values) (guile) define-values-fault "(NAME ...) EXPRESSION")
   ((define-record-type) (srfi srfi-9) record-type-fault
    "TYPE (CONSTRUCTOR FIELD ...) PREDICATE (FIELD ACCESSOR [MODIFIER]) ...")
   ((if) (guile) if-fault "TEST THEN [ELSE]")
   ((when unless) (guile) when-fault "TEST BODY ...")
   ((cond) (guile) cond-fault "(TEST EXPRESSION ...) ... (else EXPRESSION ...)")
   ((case) (guile) case-fault "KEY ((DATUM ...) EXPRESSION ...) ... (else EXPRESSION ...)")
   ((match) (ice-9 match) match-fault "VALUE (PATTERN BODY ...) ...")
   ((match-lambda match-lambda*) (ice-9 match) match-fault "(PATTERN BODY ...) ...")
   ((set!) (guile) set!-fault "NAME VALUE")
   ((quote quasiquote) (guile) one-operand-fault "DATUM")
   ((delay) (guile) one-operand-fault "EXPRESSION")
   ((define-syntax) (guile) define-syntax-fault
    "NAME (syntax-rules (LITERAL ...) (PATTERN TEMPLATE) ...)")
   ((syntax-rules) (guile) syntax-rules-fault "(LITERAL ...) (PATTERN TEMPLATE) ...")
   ((define-syntax-rule) (guile) syntax-rule-fault "(NAME ARGUMENT ...) TEMPLATE")
   ((use-modules) (guile) use-modules-fault "(NAME ...) ...")))

(define (form-shape form module)
  "Return the shape of FORM, if its operator means in MODULE what it does in Guile."
  (let ((name (form-operator form)))
    (find (lambda (shape)
            (and (memq name (shape-names shape))
                 (standard-macro? module name (shape-module shape))
                 (not (locally-bound? name form))))
          shapes)))

(define (shape-hint form shape)
  (hint "the form is ~a"
        (string-join (map (lambda (operands)
                            (simple-format #f "(~a ~a)" (form-operator form) operands))
                          (shape-operands shape))
                     " or ")))

(define (marking-hint source form part text)
  "Return a hint of TEXT that marks PART of FORM, if they are in SOURCE."
  (make-note #:text text
             #:excerpt (and source (form-excerpt source form (list (cons part text))))))

(define (fault-hints form module source related?)
  "Return the hints for the fault of FORM if it has one, and that is RELATED?."
  (let* ((shape (form-shape form module))
         (fault (and shape ((shape-check shape) form))))
    (and fault
         (related? (fault-form fault))
         (list (marking-hint source form (fault-form fault) (fault-text fault))
               (shape-hint form shape)))))

(define (placeless-hints failure around)
  "Guile gives some errors no place, so the report has that of a form AROUND them.
Look in there for the form of the error, or else for a malformed definition."
  (define source (failure-source failure))
  (define text
    (and=> (datum->form (failure-property failure 'form)) (cut form->text <> +inf.0)))
  (define (hints-at form)
    (check-deadline)
    (and (form-operator form)
         (or (memq (form-operator form) '(case cond define* lambda* receive set!))
             (equal? (form->text form +inf.0) text))
         (in-code-position? form)
         (and=> (fault-hints form (failure-module failure) source (const #t))
                (cut cons (make-note #:location (form-location source form)) <>))))
  (match (failure-throw-arguments failure)
    ((_ _ #f . _) (any hints-at (reverse (form-fold cons '() around))))
    (_ #f)))

(define max-levels 3)

(define (malformed-hints failure)
  "Look at the form at the place of FAILURE; then at those around it, since Guile
may name only a part; then at the form in the error, which a macro may have made."
  (define module (failure-module failure))
  (define at (failure-form failure))
  (define (related? part)
    (or (eq? (form-parent part) (form-parent at))
        (memq part (form-ancestors at))
        (memq at (form-ancestors part))))
  (define (in-source form)
    (fault-hints form module (failure-source failure) related?))
  (or (and at
           (not (form-quoted? at))
           (or (in-source at)
               (placeless-hints failure at)
               (any in-source
                    (filter in-code-position?
                            (let ((outer (form-ancestors at)))
                              (list-head outer (min max-levels (length outer))))))))
      (match (failure-property failure 'form)
        ((and datum ((? symbol? name) . _))
         (and (not (and at (or (eq? (form-operator at) name) (locally-bound? name at))))
              (and=> (datum->form datum)
                     (lambda (form) (fault-hints form module #f (const #t))))))
        (_ #f))))

;;; What is well formed, but out of place.

(define (misplaced-definition-hint failure)
  (let* ((at (failure-form failure))
         (outer (and at (defines-names? at) (form-parent at))))
    (cond ((and outer (zero? (form-column at)) (> (form-line at) (form-line outer)))
           (hint "this definition is inside the form of line ~a, which lacks a )"
                 (form-line outer)))
          (else (hint "a definition belongs at top level or in a body; 'let' makes a \
variable inside an expression, and 'set!' changes one")))))

(define (misplaced-hint failure)
  (define (message-starts? text)
    (match (failure-throw-arguments failure)
      ((_ (? string? message) . _) (string-prefix? text message))
      (_ #f)))
  (define datum (failure-property failure 'form))
  (cond ((message-starts? "definition in expression context")
         (misplaced-definition-hint failure))
        ((and (null? datum) (message-starts? "unexpected syntax"))
         (hint "() is a call of nothing; the empty list is '()"))
        ((message-starts? "bad use of 'else'")
         (hint "'else' can only start the last clause of a 'cond' or a 'case'~a"
               (match (and=> (failure-form failure) early-closed-conditional)
                 (#f "")
                 (form (simple-format #f "; the '~a' of line ~a is closed before it"
                                      (form-operator form) (form-line form))))))
        ((message-starts? "expression not valid outside of quasiquote")
         (hint "a comma works only after a backquote (`); spaces alone separate arguments"))
        ((message-starts? "sequence of zero expressions")
         (hint "a 'begin' that gives a value needs at least one expression"))
        ((message-starts? "missing ellipsis")
         (hint "a name that has ... after it in the pattern needs one in the template too"))
        ((message-starts? "extra ellipsis")
         (hint "in a template, ... can only follow a name that has one in the pattern"))
        ((and (symbol? datum)
              (message-starts? "source expression failed to match")
              (visible-macro (failure-module failure) datum)
              (match (failure-form failure)
                (#f #t)
                (form (or (memq (form-operator form) '(eval primitive-eval macroexpand))
                          (and (eq? (form-symbol form) datum) (not (locally-bound? datum form)))))))
         (hint "'~a' is syntax, and has no value; to pass it, call it in a lambda" datum))
        (else #f)))

(define (early-closed-conditional clause)
  "Return the cond or case just before CLAUSE, if CLAUSE is indented as part of it."
  (match (and (form-parent clause) (memq clause (reverse (form-children (form-parent clause)))))
    ((_ before . _)
     (and (memq (form-operator before) '(cond case))
          (> (form-column clause) (form-column before))
          before))
    (_ #f)))

(define (explain-syntax failure)
  "Say which part of a form is wrong, and what shapes would do."
  (or (unknown-macro-hints failure)
      (and=> (misplaced-hint failure) list)
      (malformed-hints failure)
      (pattern-hints failure)
      (inlined-call-hints failure)
      '()))
