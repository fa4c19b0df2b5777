;;; A form of the source, with what is known of its meaning and its value.
;;;
;;; Values come from the snapshots of frames, from constants, and from a few of
;;; Guile's own accessors.  None of the user's code is run.

(define-module (conditions internal origin expressions)
  #:use-module (conditions internal base cache)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal failure code)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile inlinable)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source excerpt)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal source tokens)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:export (unknown
            known?
            frame-expression
            failing-expression
            subexpression
            expression-operator
            expression-operands
            expression-snapshot
            running-procedure
            expression-excerpt
            local-binding
            global-value
            guiles-operator
            definition-of
            binding-value
            may-be-assigned?
            expression-value
            plain-key?
            users-macro?))

(define-public-record <expression> make-expression expression?
  (form #f expression-form)
  (source #f expression-source)
  (module #f expression-module)
  ;; The frame that evaluates it, and then its callers; or none, if that has returned.
  (frames '() expression-frames)
  (call #f expression-call))            ;in that case, the call that led to it, or #f

(define unknown (make-symbol "unknown"))

(define (known? value)
  "Return true unless VALUE is the one that stands for no knowledge."
  (not (eq? value unknown)))

;;; Making expressions.

(define (frame-expression frames script-module)
  "Return the expression that the first of FRAMES is evaluating, or #f.
SCRIPT-MODULE is that of a file which defines none."
  (let* ((frame (and (pair? frames) (car frames)))
         (source (and frame (frame-source-file frame)))
         (form (and source (form-at-location source (frame-location frame)))))
    (and form
         (not (form-quoted? form))
         (make-expression #:form form #:source source #:frames frames
                          #:module (or (module-of-file (source-file-name source)) script-module)))))

(define (failing-expression failure)
  "Return the expression at the place of FAILURE, if a frame is there; or #f."
  (let ((frames (find-tail (lambda (frame)
                             (eq? (frame-location frame) (failure-location failure)))
                           (take-at-most 50 (failure-frames failure)))))
    (and frames (frame-expression frames (stack-module (failure-stack failure))))))

(define* (subexpression expression form #:key (frames (expression-frames expression))
                        (call (expression-call expression)))
  "Return an expression for FORM, which is in the same file as EXPRESSION."
  (make-expression #:form form #:source (expression-source expression)
                   #:module (expression-module expression) #:frames frames #:call call))

(define (expression-operator expression)
  "Return the first part of EXPRESSION, or #f if it is not a list."
  (let ((form (expression-form expression)))
    (and (eq? (form-kind form) 'list)
         (pair? (form-children form))
         (subexpression expression (car (form-children form))))))

(define (expression-operands expression)
  "Return the parts of EXPRESSION after its first."
  (map (lambda (form) (subexpression expression form))
       (form-operands (expression-form expression))))

(define (expression-snapshot expression)
  "Return the snapshot of the frame that evaluates EXPRESSION, or #f."
  (match (expression-frames expression)
    (() #f)
    ((frame . _) (frame-snapshot frame))))

(define (running-procedure expression)
  "Return the form of the procedure whose frame is at EXPRESSION, or #f.  A named
let has a frame only if it is not a loop."
  (define name (frame-name (car (expression-frames expression))))
  (find (lambda (form)
          (and (procedure-formals form)
               (or (not (named-let? form))
                   (eq? name (form-symbol (procedure-binding-name form))))))
        (form-ancestors (expression-form expression))))

(define (expression-excerpt expression part label)
  "Return an excerpt of EXPRESSION, in which the expression PART has LABEL."
  (form-excerpt (expression-source expression) (expression-form expression)
                (list (cons (expression-form part) label))))

;;; Names.

(define (module-value module name)
  (visible-value module name unknown))

(define (macro-in? module name)
  (and (macro? (module-value module name)) (not (inlined-procedure? module name))))

(define (users-macro? module name)
  "Return true if NAME is a macro of the user's in MODULE, and no inlined procedure."
  (and (macro-in? module name) (owner (visible-variable module name)) #t))

(define (binding-seen-from form name module)
  (find-binding form #:name name
                #:macro? (lambda (operator) (macro-in? module operator))
                #:definer? (lambda (operator) (users-macro? module operator))))

(define (inlined-procedure? module name)
  "Return true if the macro NAME is from define-inlinable, as SRFI 9's accessors are."
  (match (owner (visible-variable module name))
    (#f #f)
    ((module . name) (inlinable? module name))))

(define (local-binding expression)
  "Return the binding of EXPRESSION if it is a local variable, or else #f."
  (let* ((form (expression-form expression))
         (name (form-symbol form)))
    (and name (binding-seen-from form name (expression-module expression)))))

(define (global-value expression)
  "Return the present value of EXPRESSION if it is a top-level name, or `unknown'."
  (let ((name (form-symbol (expression-form expression))))
    (if (and name (not (local-binding expression)))
        (module-value (expression-module expression) name)
        unknown)))

(define (guiles-operator expression)
  "Return the name at the head of EXPRESSION if Guile or this library defines it."
  (let* ((operator (expression-operator expression))
         (name (and operator (form-symbol (expression-form operator))))
         (variable (and name (visible-variable (expression-module expression) name))))
    (and variable
         (not (owner variable))
         (not (local-binding operator))
         name)))

(define (users-module? module)
  (let ((file (module-filename module)))
    (if (string? file)
        (not (library-file? file))
        (equal? (module-name module) '(guile-user)))))

(define owners (make-cache 1000 #:by-identity? #t))

(define (owner variable)
  "Return a pair of the user's module that defines VARIABLE, and its name there; or #f."
  (owners variable (const #t)
          (lambda ()
            (and (not (name-in-module the-root-module variable))
                 (any (lambda (module)
                        (let ((name (name-in-module module variable)))
                          (and name (users-module? module) (cons module name))))
                      (cons (current-module) (loaded-modules)))))))

(define (definition-of expression)
  "Return the binding of the name EXPRESSION, and an expression that is in the
same file as that binding; or #f and #f."
  (define name (form-symbol (expression-form expression)))
  (define (in source module name)
    (match (and source (find-definition name (source-forms source)))
      (#f (values #f #f))
      (binding (values binding (make-expression #:form (binding-binder binding)
                                                #:source source #:module module)))))
  (cond ((not name) (values #f #f))
        ((local-binding expression) => (lambda (binding) (values binding expression)))
        ((find-definition name (source-forms (expression-source expression)))
         (in (expression-source expression) (expression-module expression) name))
        (else
         (match (and=> (visible-variable (expression-module expression) name) owner)
           (((? module-filename module) . name)
            (in (and=> (find-source (module-filename module)) loaded-source-file) module name))
           (_ (values #f #f))))))

;;; Values.

(define (look-up name alist)
  (match (assq name alist)
    (#f unknown)
    ((_ . value) value)))

(define (argument-value current name-form)
  "Return the argument for the parameter NAME-FORM of the procedure that runs at the
expression CURRENT, or `unknown'."
  (let* ((procedure (running-procedure current))
         (index (and procedure (list-index (lambda (formal) (eq? formal name-form))
                                           (required-formals procedure))))
         (snapshot (expression-snapshot current))
         (arguments (and index (snapshot-explained? snapshot) (snapshot-arguments snapshot))))
    (if (and arguments (< index (length arguments))
             (not (assigned? (form-symbol name-form) (list procedure)))
             ;; The frame may be that of a procedure which a macro wrote.
             (equal? (take-at-most (+ index 1) (snapshot-parameters snapshot))
                     (map form-symbol (take (required-formals procedure) (+ index 1)))))
        (list-ref arguments index)
        unknown)))

(define (visible-in-frame? expression name-form)
  "Return true if the variable that NAME-FORM binds is the one of its name in the frame of
EXPRESSION."
  (let* ((module (expression-module expression))
         (current (frame-expression (expression-frames expression) module)))
    (and current
         (eq? name-form (and=> (binding-seen-from (expression-form current) (form-symbol name-form)
                                                  module)
                               binding-name)))))

(define (binding-value expression name-form)
  "Return the value of the local variable that NAME-FORM binds, in the frame of
EXPRESSION; or `unknown'.  If another of its name hides it, only a parameter is known."
  (let ((snapshot (expression-snapshot expression)))
    (cond ((not snapshot) unknown)
          ((visible-in-frame? expression name-form)
           (look-up (form-symbol name-form) (snapshot-variables snapshot)))
          ((frame-expression (expression-frames expression) (expression-module expression))
           => (lambda (current) (argument-value current name-form)))
          (else unknown))))

(define (given-to-users-macro? name forms module)
  "Return true if NAME is an operand in FORMS of a macro that is not known to leave it alone."
  (any (lambda (use)
         (let* ((parent (form-parent use))
                (operator (and parent (form-operator parent))))
           (and operator (not (eq? use (car (form-children parent))))
                (users-macro? module operator))))
       (append-map (lambda (form) (occurrences name form)) forms)))

(define (may-be-assigned? expression name-form forms)
  "Return true if the variable that NAME-FORM binds, whose scope is in FORMS, may be assigned.
The compiler knows for a variable of the frame of EXPRESSION; the text may hide it in a macro."
  (define name (form-symbol name-form))
  (define module (expression-module expression))
  (define snapshot (expression-snapshot expression))
  (if (and snapshot (snapshot-explained? snapshot) (assq name (snapshot-variables snapshot))
           (visible-in-frame? expression name-form))
      (and (memq name (snapshot-assigned snapshot)) #t)
      (or (assigned? name forms) (given-to-users-macro? name forms module))))

(define (passed-value expression binding)
  "Return the value of BINDING if it is a parameter of the procedure that has returned to the call
of EXPRESSION, and nothing can have changed it; or `unknown'."
  (let* ((call (expression-call expression))
         (procedure (binding-binder binding))
         (index (binding-index binding))
         (name (and call index (procedure-form? procedure) (procedure-binding-name procedure))))
    (if (and name (eq? (form-symbol name) (form-operator (expression-form call)))
             (< index (length (expression-operands call)))
             (null? (self-uses procedure))
             (not (may-be-assigned? expression (binding-name binding) (list procedure))))
        (expression-value (list-ref (expression-operands call) index))
        unknown)))

(define (variable-value expression)
  (define name (form-symbol (expression-form expression)))
  (define module (expression-module expression))
  (define snapshot (expression-snapshot expression))
  (match (local-binding expression)
    (#f (let ((value (module-value module name)))
          ;; It may have changed since the raise, unless it was kept or is never set.
          (cond ((macro? value) unknown)
                ((procedure? value) value)
                ((and (not snapshot) (null? (noted-files))) unknown)
                ((and snapshot (eq? module (snapshot-module snapshot)) (owns? module name))
                 (look-up name (snapshot-globals snapshot)))
                ((let ((forms (source-forms (expression-source expression))))
                   (or (assigned? name forms) (given-to-users-macro? name forms module)))
                 unknown)
                (else value))))
    (binding (if snapshot
                 (binding-value expression (binding-name binding))
                 (passed-value expression binding)))))

(define (constant-value form)
  "Return an object that is equal to the constant FORM, or `unknown'."
  (if (form-fold (lambda (form inexact?)
                   (let ((text (token-text (form-token form))))
                     (or inexact?
                         (string-index text #\\)
                         (and (eq? (form-kind form) 'vector) (not (string=? text "#(")))
                         (and (eq? (form-kind form) 'atom)
                              (symbol? (form->datum form))
                              (or (string-prefix? "#" text) (string-index text #\|))))))
                 #f form)
      unknown
      (form->datum form)))

(define (has-unquote? form)
  (form-fold (lambda (form found?)
               (or found? (memq (form-prefix form) '(unquote unquote-splicing))))
             #f form))

(define (accessor name)
  "Return Guile's procedure NAME if it only reads its arguments, or else #f."
  (and (memq name '(car cdr caar cadr cdar cddr caddr cdddr length vector-length string-length
                    vector-ref list-ref assq assv assoc assq-ref assv-ref assoc-ref hash-ref
                    hashq-ref hashv-ref + - 1+ 1-))
       (module-ref the-root-module name)))

(define (plain-key? obj)
  "Return true if equal? on OBJ is sure to end, and to run none of the user's code."
  (or (and (symbol? obj) (known? obj)) (string? obj) (number? obj) (char? obj) (keyword? obj)))

(define (field-value expression)
  "Return the value of EXPRESSION if it reads a field of a known record of SRFI 9's."
  (receive (binding _) (definition-of (expression-operator expression))
    (match (and binding (eq? (binding-kind binding) 'record)
                (cons (form-children (form-parent (binding-name binding)))
                      (map expression-value (expression-operands expression))))
      (((field (? (lambda (getter) (eq? getter (binding-name binding)))) . _) (? record? record))
       (let ((type (record-type-descriptor record)))
         (if (and (eq? (record-type-name type)
                       (form-symbol (car (form-operands (binding-binder binding)))))
                  (memq (form-symbol field) (record-type-fields type)))
             ((record-accessor type (form-symbol field)) record)
             unknown)))
      (_ unknown))))

(define (expression-value expression)
  "Return the value of EXPRESSION, or `unknown'.  That of a constant is a copy."
  (define form (expression-form expression))
  (cond ((form-quoted? form) (if (has-unquote? form) unknown (constant-value form)))
        ((form-symbol form) (variable-value expression))
        ((memq (form-kind form) '(atom string vector)) (constant-value form))
        ((eq? (form-kind form) 'quote)
         (if (string=? (token-text (form-token form)) "'")
             (constant-value (car (form-children form)))
             unknown))
        ((and (accessor (form-operator form)) (guiles-operator expression))
         (let ((arguments (map expression-value (expression-operands expression))))
           ;; A struct could reach one of the user's methods.
           (match (and (every (lambda (value) (and (known? value) (not (struct? value))))
                              arguments)
                       (or (not (memq (form-operator form) '(assoc assoc-ref hash-ref)))
                           (plain-key? ((if (eq? (form-operator form) 'assoc) first second)
                                        arguments)))
                       (false-if-error #:user-code
                         (list (apply (accessor (form-operator form)) arguments))))
             (#f unknown)
             ((value) value))))
        ((and (form-operator form) (= (length (form-operands form)) 1)) (field-value expression))
        (else unknown)))
