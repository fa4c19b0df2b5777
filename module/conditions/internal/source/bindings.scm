;;; Which binding a name in the source refers to.
;;;
;;; This knows the forms in binders.scm by their names, and expands nothing.

(define-module (conditions internal source bindings)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:export (find-binding
            find-definition
            defines-names?
            assigned?
            occurrences
            procedure-formals
            procedure-body
            procedure-binding-name
            required-formals
            defined-name
            top-level-forms
            named-let?
            let-bindings
            procedure-form?
            self-uses))

(define-public-record <binding> make-binding binding?
  ;; A `parameter' of a procedure or a named let; a `variable' with an initial value;
  ;; a `procedure'; part of a `record' type; or `other', such as a part of a pattern.
  (kind 'other binding-kind)
  (name #f binding-name)                ;the form that names it
  (binder #f binding-binder)            ;the form that binds it
  (init #f binding-init)                ;a variable's value, or a procedure's whole form
  (index #f binding-index))             ;of a required parameter, from 0

(define (items form)
  (if (list-form? form) (form-children form) '()))

(define (names? form name)
  (eq? (form-symbol form) name))

(define (occurrences name form)
  "Return the forms in FORM that are the symbol NAME, in order."
  (check-deadline)
  (reverse! (form-fold (lambda (form found) (if (names? form name) (cons form found) found))
                       '() form)))

;;; Procedures.

(define (defines-names? form)
  "Return true if FORM binds names in the scope around it."
  (definer-name? (form-operator form)))

(define (head-name form)
  "Return FORM, or its first part if it is a list that has one."
  (if (pair? (items form)) (car (items form)) form))

(define (defined-name form)
  "Return the form of the one name that FORM defines, or #f if it is no such definition."
  (match (and (defines-names? form) (not (binds-as? form 'define-record-type 'define-values))
              (form-operands form))
    ((head . _) (head-name head))
    (_ #f)))

(define (top-level-forms forms)
  "Return FORMS, with the operands in the place of each `begin' or library."
  (append-map (lambda (form)
                (if (binds-as? form 'begin) (top-level-forms (form-operands form)) (list form)))
              forms))

(define (named-let? form)
  "Return true if FORM is a `let' with a name."
  (match (and (eq? (form-operator form) 'let) (form-operands form))
    (((? form-symbol) _ . _) #t)
    (_ #f)))

(define (let-bindings form)
  "Return the bindings of FORM, if it is a `do' or of the family of `let'; or else none."
  (match (and (binds-as? form 'let 'let* 'letrec 'do 'let-syntax) (form-operands form))
    ((or #f ()) '())
    (operands (items (if (named-let? form) (second operands) (first operands))))))

(define (procedure-formals form)
  "Return the list of the forms in the formals of the procedure or named let FORM,
or #f if it is no such form."
  (match (cons (form-binder-kind form) (form-operands form))
    (('lambda formals . _) (if (list-form? formals) (form-children formals) (list #f formals)))
    (((or 'define 'define-inlinable) (? form-operator head) . _) (form-operands head))
    (_ (and (named-let? form) (map head-name (let-bindings form))))))

(define (procedure-form? form)
  "Return true if FORM makes a procedure, and is no named let."
  (and (procedure-formals form) (not (named-let? form))))

(define (required-formals form)
  "Return the forms that name the required parameters of the procedure FORM."
  (take-while (lambda (formal) (and formal (form-symbol formal))) (procedure-formals form)))

(define (procedure-body form)
  "Return the forms in the body of the procedure or named let FORM."
  (drop (form-operands form) (if (named-let? form) 2 1)))

(define (procedure-binding-name form)
  "Return the form that names the procedure or named let FORM, or #f."
  (define parent (form-parent form))
  (define (let-binding? form)
    (any (lambda (outer) (memq form (let-bindings outer))) (take-at-most 2 (form-ancestors form))))
  (if (binds-as? form 'lambda)
      (match (and parent (eq? form (last (form-children parent))) (items parent))
        ((_ (? form-symbol name) _) (and (binds-as? parent 'define) name))
        (((? form-symbol name) _) (and (let-binding? parent) name))
        (_ #f))
      (head-name (car (form-operands form)))))

(define (parameter-binding name procedure)
  (define required (required-formals procedure))
  (match (list-index (lambda (formal) (names? formal name)) required)
    (#f (any (lambda (formal)
               (let ((formal (and=> formal head-name)))
                 (and formal (names? formal name)
                      (make-binding #:kind 'parameter #:name formal #:binder procedure))))
             (procedure-formals procedure)))
    (index (make-binding #:kind 'parameter #:name (list-ref required index)
                         #:binder procedure #:index index))))

;;; Definitions and patterns.

(define (pattern-binding name pattern binder)
  (match (remove form-quoted? (occurrences name pattern))
    (() #f)
    ((found . _) (make-binding #:name found #:binder binder))))

(define (variable-binding name-form init binder)
  (make-binding #:kind (cond ((not init) 'other)
                             ((procedure-form? init) 'procedure)
                             (else 'variable))
                #:name name-form #:binder binder #:init init))

(define (definition-binding name form definer?)
  (match (and (form-operator form) (form-operands form))
    ((or #f ()) #f)
    ((head . rest)
     (case (form-binder-kind form)
       ((define define-inlinable)
        (cond ((names? head name) (variable-binding head (and (= (length rest) 1) (car rest)) form))
              ((names? (head-name head) name)
               (make-binding #:kind 'procedure #:name (head-name head) #:binder form #:init form))
              (else #f)))
       ((define-record-type)
        (and=> (find (lambda (form) (names? form name)) (record-procedure-names form))
               (lambda (found) (make-binding #:kind 'record #:name found #:binder form))))
       ((begin) (find-definition name (cons head rest) definer?))
       ((define-values) (pattern-binding name head form))
       (else (and (names? (head-name head) name)
                  (or (defines-names? form) (definer? (form-operator form)))
                  (make-binding #:name (head-name head) #:binder form)))))))

(define (record-procedure-names form)
  (match (form-operands form)
    ((_ constructor predicate . fields)
     (cons* (head-name constructor) predicate
            (append-map (lambda (field) (if (list-form? field) (form-operands field) '()))
                        fields)))
    (_ '())))

(define* (find-definition name forms #:optional (definer? (const #f)))
  "Return the binding of NAME that one of the body or top-level FORMS defines, or
#f.  Of two definitions, neither is certain.  DEFINER? tells which other operators may define."
  (match (filter-map (lambda (form) (definition-binding name form definer?)) forms)
    (() #f)
    ((binding) binding)
    ((binding . _) (make-binding #:name (binding-name binding)
                                 #:binder (binding-binder binding)))))

;;; Binding forms.

(define (let-binding name form path)
  "Return the binding of NAME in the let FORM that is seen from the end of PATH,
the list of forms that lead down from FORM."
  (define all (filter (compose pair? items) (let-bindings form)))
  (define visible
    (cond ((or (not (eq? (car path) (car (form-operands form)))) (binds-as? form 'letrec)) all)
          ((null? (cdr path)) '())
          ((binds-as? form 'let*)
           (take-while (lambda (binding) (not (eq? binding (cadr path)))) all))
          ;; The steps of a `do' see its variables, and the initial values do not.
          ((and (binds-as? form 'do) (pair? (cddr path)) (= (length (items (cadr path))) 3)
                (eq? (caddr path) (third (items (cadr path)))))
           all)
          (else '())))
  (any (lambda (binding)
         (match (items binding)
           (((? (lambda (form) (names? form name)) found) init)
            (variable-binding found init form))
           ((pattern _ . _) (pattern-binding name pattern form))
           (_ #f)))
       (reverse visible)))

(define (clause-binding name form path skipped)
  "Look in the pattern of the clause of FORM that PATH leads into.  The clauses
come after SKIPPED operands."
  (and (memq (car path) (drop (form-operands form) (min skipped (length (form-operands form)))))
       (pair? (items (car path)))
       (or (find-definition name (cdr (items (car path))))
           (pattern-binding name (car (items (car path))) form))))

(define (binding-in name form path binds? definer?)
  (define operator (form-operator form))
  (define operands (form-operands form))
  ;; The last form of a body defines nothing, nor does the one that the name is used in.
  (define (defined-in forms)
    (or (find-definition name forms)
        (and (pair? forms)
             (find-definition name (delq (car path) (drop-right forms 1)) definer?))))
  (define (in-body) (and (memq (car path) operands) (defined-in (cdr operands))))
  (cond
   ((or (not operator) (null? operands)) #f)
   ((procedure-formals form)
    (if (and (named-let? form) (not (memq (car path) (procedure-body form))))
        #f
        (or (defined-in (procedure-body form))
            (parameter-binding name form)
            (and (named-let? form) (names? (car operands) name)
                 (make-binding #:kind 'procedure #:name (car operands)
                               #:binder form #:init form)))))
   (else
    (case (binder-kind operator)
      ((let let* letrec do)
       (or (and (not (eq? (car path) (car operands))) (in-body))
           (let-binding name form path)))
      ((receive)
       (and (pair? (cdr operands)) (memq (car path) (cddr operands))
            (or (in-body) (pattern-binding name (car operands) form))))
      ((match) (clause-binding name form path 1))
      ((syntax-case) (clause-binding name form path 2))
      ((case-lambda) (clause-binding name form path 0))
      ((guard)
       (if (eq? (car path) (car operands))
           (and (pair? (items (car operands)))
                (pattern-binding name (car (items (car operands))) form))
           (in-body)))
      ((when parameterize) (in-body))
      ((if begin) #f)
      (else
       ;; Any other macro may bind a name that comes earlier in it.
       (and (or (defines-names? form) (binds? operator))
            (or (any (lambda (operand) (pattern-binding name operand form))
                     (take-while (lambda (operand) (not (eq? operand (car path)))) operands))
                (in-body))))))))

(define* (find-binding form #:key (name (form-symbol form)) (macro? (const #f))
                       (definer? (const #f)))
  "Return the local binding of NAME that is seen from FORM, or #f if there is none.
MACRO? tells which other operators may bind names inside them, and DEFINER? which may do so in
the body around them."
  (let next ((path (list form)))
    (match (form-parent (car path))
      (#f #f)
      (outer (or (binding-in name outer path macro? definer?) (next (cons outer path)))))))

(define (assigned? name forms)
  "Return true if one of FORMS has a `set!' of a variable called NAME."
  (any (lambda (use)
         (let ((parent (form-parent use)))
           (and parent (eq? (form-operator parent) 'set!) (pair? (form-operands parent))
                (eq? use (car (form-operands parent))))))
       (append-map (lambda (form) (occurrences name form)) forms)))

(define (self-uses procedure)
  "Return the forms in the body of the form PROCEDURE that are its own name."
  (match (and=> (procedure-binding-name procedure) form-symbol)
    (#f '())
    (name (remove form-quoted?
                  (append-map (lambda (form) (occurrences name form))
                              (procedure-body procedure))))))
