;;; What can be known of a macro without running it: its value, its definition in
;;; the source, and its patterns.

(define-module (conditions internal source macros)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source form-text)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source text)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (visible-macro
            locally-bound?
            standard-macro?
            macro-definition
            macro-patterns))

(define (visible-macro module name)
  "Return the macro that NAME is in MODULE, or #f."
  (let ((value (visible-value module name #f)))
    (and (macro? value) value)))

(define (let-syntax-binding name form)
  (any (lambda (outer)
         (and (binds-as? outer 'let-syntax)
              (find (lambda (binding) (eq? (form-operator binding) name)) (let-bindings outer))))
       (form-ancestors form)))

(define (local-binder name form)
  "Return the form that binds NAME around FORM, or #f."
  (or (let-syntax-binding name form)
      (and=> (find-binding form #:name name) binding-binder)))

(define (locally-bound? name form)
  "Return true if a form around FORM binds NAME."
  (and (local-binder name form) #t))

(define (standard-macro? module name from)
  "Return true if NAME, in MODULE, is the macro that the module called FROM has."
  (let ((macro (visible-macro module name))
        (from (loaded-module from)))
    (and macro from (eq? macro (visible-macro from name)))))

;;; Definitions.

(define (definition-in source name)
  (match (filter (lambda (form) (find-definition name (list form)))
                 (top-level-forms (source-forms source)))
    ((definition) definition)
    (_ #f)))

(define (imported-definition macro)
  (define name (macro-name macro))
  (any (lambda (module)
         (check-deadline)
         (and (owns? module name)
              (eq? (visible-value module name #f) macro)
              (string? (module-filename module))
              (and=> (and=> (find-source (module-filename module))
                            (lambda (file) (read-source file #f)))
                     (lambda (source) (definition-in source name)))))
       (if name (loaded-modules) '())))

(define (macro-definition name form source module)
  "Return the form that defines the macro NAME which FORM uses in MODULE, or #f.  FORM is in
SOURCE; either may be #f."
  (or (and form (local-binder name form))
      (and source (definition-in source name))
      (and=> (visible-macro module name) imported-definition)))

;;; Patterns.

(define (clause-patterns clauses)
  (filter-map (lambda (clause)
                (match (form-children clause)
                  (((? (lambda (head) (eq? (form-kind head) 'list)) pattern) _ . _) pattern)
                  (_ #f)))
              clauses))

(define (transformer-patterns transformer)
  (match (cons (form-operator transformer) (form-operands transformer))
    (('syntax-rules (? form-symbol) . _) '())  ;it has an ellipsis of its own
    (('syntax-rules _ . clauses) (clause-patterns clauses))
    (('lambda formals _ ... body)
     (match (cons (form-operator body) (form-operands body))
       (('syntax-case (= form-symbol (? symbol? input)) _ . clauses)
        (if (eq? input (form-operator formals)) (clause-patterns clauses) '()))
       (_ '())))
    (_ '())))

(define (definition-patterns definition)
  (match (form-children definition)
    (((= form-symbol 'define-syntax-rule) pattern . _) (list pattern))
    ((or ((= form-symbol (or 'define-syntax 'define-syntax-parameter)) _ transformer)
         (_ (? form-operator transformer)))
     (transformer-patterns transformer))
    (_ '())))

(define (recorded-patterns macro name)
  "Return the patterns that `syntax-rules' keeps with MACRO, or #f."
  (let ((transformer (macro-transformer macro)))
    (match (and (procedure? transformer) (procedure-property transformer 'patterns))
      ((? list? patterns)
       (filter-map (lambda (pattern) (datum->form (cons name pattern))) patterns))
      (_ #f))))

(define (macro-patterns name form source module)
  "Return the patterns of that macro, as forms."
  (or (and (not (and form (locally-bound? name form)))
           (and=> (visible-macro module name) (lambda (macro) (recorded-patterns macro name))))
      (and=> (macro-definition name form source module) definition-patterns)
      '()))
