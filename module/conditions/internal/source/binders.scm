;;; What each of Guile's forms binds, by its usual name.

(define-module (conditions internal source binders)
  #:use-module (conditions internal source forms)
  #:export (binder-kind
            form-binder-kind
            binds-as?
            definer-name?
            binder-name?))

(define rows
  '(;; Definitions, whose first operand is a name or starts with one.
    (define define* define-public define*-public)
    (define-inlinable)
    (define-syntax define-syntax-parameter define-syntax-rule)
    (define-macro defmacro defmacro* defmacro-public)
    (define-class define-accessor define-condition-type define-enumeration define-exception-type
     define-generic define-method define-method* define-once define-stream
     define-wrapped-pointer-type)
    ;; Definitions of several names, and forms whose operands may be definitions.
    (define-record-type define-immutable-record-type)
    (define-values)
    (begin eval-when library define-library)
    ;; The first operand binds names.
    (lambda lambda* λ)
    (let let-values match-let with-syntax)
    (let* let*-values and-let* match-let*)
    (letrec letrec* match-letrec)
    (do)
    (let-syntax letrec-syntax)
    (receive)
    (guard)
    (let-optional let-optional* let-keywords let-keywords* fluid-let syntax-parameterize)
    ;; Each clause binds names.  The clauses follow no operand, one, or two.
    (case-lambda case-lambda* match-lambda match-lambda*)
    (match syntax-rules)
    (syntax-case)
    ;; These bind nothing, but the first two rows have a body.
    (parameterize with-fluids)
    (when unless)
    (if cond case and or set! while delay quasiquote unquote)))

(define kinds (make-hash-table))
(for-each (lambda (row) (for-each (lambda (name) (hashq-set! kinds name (car row))) row)) rows)

(define (binder-kind name)
  "Return the first name in the row of NAME, which stands for all that bind as it does; or #f."
  (hashq-ref kinds name))

(define (form-binder-kind form)
  "Return the kind of the operator of FORM, or #f."
  (binder-kind (form-operator form)))

(define (binds-as? form . kinds)
  "Return true if FORM is of one of KINDS."
  (memq (form-binder-kind form) kinds))

(define (definer-name? name)
  "Return true if the form NAME binds names in the scope around it."
  (memq (binder-kind name) '(define define-inlinable define-syntax define-macro define-class
                             define-record-type define-values)))

(define (binder-name? name)
  "Return true if the first operand of the form NAME is what it binds, and no expression."
  (or (definer-name? name)
      (memq (binder-kind name) '(lambda let let* letrec do let-syntax receive guard let-optional
                                 parameterize))))
