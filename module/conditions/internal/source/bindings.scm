;;; Which binding a name in the source refers to.
;;;
;;; This knows the usual binding forms by their names, and expands nothing.

(define-module (conditions internal source bindings)
  #:use-module (conditions internal base cache)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (find-binding
            find-definition
            definer-name?
            defines-names?
            binder-name?
            assigned?
            occurrences
            procedure-formals
            procedure-body
            procedure-binding-name
            required-formals))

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

(define definers
  '(define define* define-public define*-public define-inlinable))

;; Guile's other forms that define the name at their head.
(define other-definers
  '(define-accessor define-class define-condition-type define-enumeration define-exception-type
    define-generic define-macro define-method define-method* define-once define-stream
    define-syntax define-syntax-parameter define-syntax-rule define-wrapped-pointer-type
    defmacro defmacro* defmacro-public))

(define (definer-name? name)
  "Return true if NAME is that of one of Guile's forms that bind names in the scope around them."
  (and (or (memq name definers) (memq name other-definers)
           (memq name '(define-immutable-record-type define-record-type define-values)))
       #t))

(define (defines-names? form)
  "Return true if FORM is the use of such a form."
  (definer-name? (form-operator form)))

(define (binder-name? name)
  "Return true if NAME is that of one of Guile's forms whose first operand binds names."
  (or (definer-name? name)
      (memq name '(and-let* do fluid-let guard lambda lambda* let let* let*-values let-keywords
                   let-keywords* let-optional let-optional* let-syntax let-values letrec letrec*
                   letrec-syntax match-let match-let* match-letrec parameterize receive
                   syntax-parameterize with-fluids with-syntax λ))))

(define (procedure-formals form)
  "Return the list of the forms in the formals of the procedure or named let FORM,
or #f if it is no such form."
  (match (cons (form-operator form) (form-operands form))
    (((or 'lambda 'lambda* 'λ) formals . _)
     (if (list-form? formals) (form-children formals) (list #f formals)))
    (((? (lambda (operator) (memq operator definers))) (? form-operator head) . _)
     (form-operands head))
    (('let (? form-symbol) bindings . _)
     (map (lambda (binding) (if (pair? (items binding)) (car (items binding)) binding))
          (items bindings)))
    (_ #f)))

(define (required-formals form)
  "Return the forms that name the required parameters of the procedure FORM."
  (take-while (lambda (formal) (and formal (form-symbol formal))) (procedure-formals form)))

(define (procedure-body form)
  "Return the forms in the body of the procedure or named let FORM."
  (drop (form-operands form) (if (eq? (form-operator form) 'let) 2 1)))

(define (procedure-binding-name form)
  "Return the form that names the procedure or named let FORM, or #f."
  (match (cons (form-operator form) (form-operands form))
    (('let name . _) name)
    (((or 'lambda 'lambda* 'λ) . _)
     (match (and=> (form-parent form) items)
       (((? form-symbol definer) (? form-symbol name) (? (lambda (last) (eq? last form))))
        (and (memq (form-symbol definer) definers) name))
       (((? form-symbol name) (? (lambda (last) (eq? last form))))
        (and (memq (and=> (and=> (form-parent (form-parent form)) form-parent) form-operator)
                   '(let let* letrec letrec*))
             (eq? (form-parent (form-parent form))
                  (car (form-operands (form-parent (form-parent (form-parent form))))))
             name))
       (_ #f)))
    ((_ head . _) (car (form-children head)))))

(define (parameter-binding name procedure)
  (define required (required-formals procedure))
  (match (list-index (lambda (formal) (names? formal name)) required)
    (#f (any (lambda (formal)
               (let ((formal (and formal (if (pair? (items formal)) (car (items formal)) formal))))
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
  (make-binding #:kind (if (and init (procedure-formals init) (not (eq? (form-operator init) 'let)))
                           'procedure
                           (if init 'variable 'other))
                #:name name-form #:binder binder #:init init))

(define (definition-binding name form definer?)
  (define operator (form-operator form))
  (define (named? form) (names? form name))
  (match (and operator (form-operands form))
    ((or #f ()) #f)
    ((head . rest)
     (cond ((memq operator definers)
            (cond ((named? head)
                   (variable-binding head (and (= (length rest) 1) (car rest)) form))
                  ((and (pair? (items head)) (named? (car (items head))))
                   (make-binding #:kind 'procedure #:name (car (items head))
                                 #:binder form #:init form))
                  (else #f)))
           ((memq operator '(define-record-type define-immutable-record-type))
            (and=> (find named? (record-procedure-names form))
                   (lambda (found) (make-binding #:kind 'record #:name found #:binder form))))
           ((memq operator '(begin eval-when library define-library))
            (find-definition name (cons head rest) definer?))
           ((eq? operator 'define-values) (pattern-binding name head form))
           ((or (memq operator other-definers) (definer? operator))
            (let ((defined (if (pair? (items head)) (car (items head)) head)))
              (and (named? defined) (make-binding #:name defined #:binder form))))
           (else #f)))))

(define (record-procedure-names form)
  (match (form-operands form)
    ((_ constructor predicate . fields)
     (cons* (if (pair? (items constructor)) (car (items constructor)) constructor)
            predicate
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
  (define operator (form-operator form))
  (define list-of-bindings (car (form-operands form)))
  (define all (filter (compose pair? items) (items list-of-bindings)))
  (define visible
    (cond ((not (eq? (car path) list-of-bindings)) all)
          ((memq operator '(letrec letrec* match-letrec)) all)
          ((null? (cdr path)) '())
          ((memq operator '(let* let*-values and-let* match-let*))
           (take-while (lambda (binding) (not (eq? binding (cadr path)))) all))
          ;; The steps of a `do' see its variables, and the initial values do not.
          ((and (eq? operator 'do) (pair? (cddr path)) (= (length (items (cadr path))) 3)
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
    (if (and (eq? operator 'let) (not (memq (car path) (procedure-body form))))
        #f
        (or (defined-in (procedure-body form))
            (parameter-binding name form)
            (and (eq? operator 'let) (names? (car operands) name)
                 (make-binding #:kind 'procedure #:name (car operands)
                               #:binder form #:init form)))))
   (else
    (case operator
      ((let let* letrec letrec* let-values let*-values and-let* do match-let match-let*
        match-letrec with-syntax)
       (or (and (not (eq? (car path) (car operands))) (in-body))
           (let-binding name form path)))
      ((receive)
       (and (pair? (cdr operands)) (memq (car path) (cddr operands))
            (or (in-body) (pattern-binding name (car operands) form))))
      ((match syntax-rules) (clause-binding name form path 1))
      ((syntax-case) (clause-binding name form path 2))
      ((match-lambda match-lambda* case-lambda case-lambda*) (clause-binding name form path 0))
      ((guard)
       (if (eq? (car path) (car operands))
           (and (pair? (items (car operands)))
                (pattern-binding name (car (items (car operands))) form))
           (in-body)))
      ((when unless parameterize with-fluids) (in-body))
      ((if cond case and or begin set! while delay quasiquote unquote eval-when library
        define-library)
       #f)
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

(define assigned-names
  (memoize 5000
           (lambda (form)
             (check-deadline)
             (form-fold (lambda (form names)
                          (match (and (eq? (form-operator form) 'set!) (form-operands form))
                            ((variable . _) (cons (form-symbol variable) names))
                            (_ names)))
                        '() form))))

(define (assigned? name forms)
  "Return true if one of FORMS has a `set!' of a variable called NAME."
  (and (memq name (names-assigned-among forms)) #t))

(define names-assigned-among
  (let ((among (memoize 100 (lambda (forms) (append-map assigned-names forms)))))
    (lambda (forms)
      (if (= (length forms) 1) (assigned-names (car forms)) (among forms)))))
