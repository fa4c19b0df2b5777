;;; What can be known of a macro without running it: its value, its definition in
;;; the source, and its patterns.

(define-module (conditions internal source macros)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal source form-text)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal failure code)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source text)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (visible-macro
            locally-bound?
            standard-macro?
            top-level-forms
            defines-macro?
            macro-definition
            macro-patterns))

(define (visible-macro module name)
  "Return the macro that NAME is in MODULE, or #f."
  (let ((value (visible-value module name #f)))
    (and (macro? value) value)))

(define (let-syntax-binding name form)
  (any (lambda (outer)
         (match (and (memq (form-operator outer) '(let-syntax letrec-syntax))
                     (form-operands outer))
           ((bindings . _)
            (find (lambda (binding) (eq? (form-operator binding) name))
                  (form-children bindings)))
           (_ #f)))
       (form-ancestors form)))

(define (local-binder name form)
  "Return the form that binds NAME around FORM, or #f."
  (or (let-syntax-binding name form)
      (and=> (find-binding form #:name name) binding-binder)))

(define (locally-bound? name form)
  "Return true if a form around FORM binds NAME."
  (and (local-binder name form) #t))

(define (standard-macro? module name home)
  "Return true if NAME, in MODULE, is the macro that the module called HOME has."
  (let ((macro (visible-macro module name))
        (home (loaded-module home)))
    (and macro home (eq? macro (visible-macro home name)))))

;;; Definitions.

(define (top-level-forms source)
  "Return the top-level forms of SOURCE, with those of its libraries."
  (let splice ((forms (source-forms source)))
    (append-map (lambda (form)
                  (if (memq (form-operator form) '(begin eval-when library define-library))
                      (splice (form-operands form))
                      (list form)))
                forms)))

(define (defines-macro? form name)
  "Return true if FORM is a definition of the hygienic macro NAME."
  (match (cons (form-operator form) (form-operands form))
    (((or 'define-syntax 'define-syntax-rule 'define-syntax-parameter) head . _)
     (eq? name (or (form-symbol head) (form-operator head))))
    (_ #f)))

(define (definition-in source name)
  (match (filter (lambda (form) (find-definition name (list form))) (top-level-forms source))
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

(define (macro-definition failure name form)
  "Return the form that defines the macro NAME which FORM uses, or #f.  FORM is in
the source of FAILURE, or is #f."
  (or (and form (local-binder name form))
      (and=> (failure-source failure) (lambda (source) (definition-in source name)))
      (and=> (visible-macro (failure-module failure) name) imported-definition)))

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

(define (macro-patterns failure name form)
  "Return the patterns of the macro NAME which FORM uses, as forms."
  (or (and (not (and form (locally-bound? name form)))
           (and=> (visible-macro (failure-module failure) name)
                  (lambda (macro) (recorded-patterns macro name))))
      (and=> (macro-definition failure name form) definition-patterns)
      '()))
