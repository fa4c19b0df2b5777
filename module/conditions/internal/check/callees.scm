;;; What the operator of a call is known to be.
;;;
;;; An imported procedure of the project's is known by its source.  Its definition is expanded
;;; again, in its own module, when it is first called.

(define-module (conditions internal check callees)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal check files)
  #:use-module (conditions internal check forms)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal guile expansion)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal origin mutators)
  #:use-module (conditions internal origin signatures)
  #:use-module (ice-9 and-let-star)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (make-resolver
            home-of
            project-forms))

(define (extended-generic? procedure)
  (define (goops name)
    ((module-ref (loaded-module '(oop goops)) name) procedure))
  (and (loaded-module '(oop goops))
       (goops 'generic-capability?)
       (pair? ((module-ref (loaded-module '(oop goops)) 'generic-function-methods)
               (goops 'primitive-generic-generic)))))

(define (assigned-names datum names)
  (match datum
    (('set! (? symbol? name) . rest) (assigned-names rest (cons name names)))
    ((first . rest) (assigned-names rest (assigned-names first names)))
    (_ names)))

(define (definition-expression form)
  "Return the name that FORM defines and an expression for its value, if that is a procedure or a
quoted constant."
  (match (unwrap form)
    ((definer target . body)
     (match (list (unwrap definer) (unwrap target))
       (((and kind (or 'define 'define* 'define-public 'define*-public))
         ((= unwrap (? symbol? name)) . formals))
        (values name
                (datum->syntax #f `((@ (guile) ,(if (memq kind '(define define-public))
                                                    'lambda
                                                    'lambda*))
                                    ,formals . ,body)
                               #:source form)))
       (((or 'define 'define-public) (? symbol? name))
        (values name (match (unwrap body)
                       ((value) (and (memq (form-operator value) '(lambda lambda* quote)) value))
                       (_ #f))))
       (_ (values #f #f))))
    (_ (values #f #f))))

(define (project-forms module)
  "Return the forms in the file of MODULE if that is the project's, and otherwise none."
  (match (and=> (module-filename module) find-source)
    ((? string? (? project-file? (? (negate installed-file?) file))) (file-forms (short-name file)))
    (_ '())))

(define (known-expressions module)
  "Return a table of the expressions for the procedures and constants that MODULE's file defines
once and never changes.  It is empty unless the file is the project's."
  (define table (make-hash-table))
  (let* ((forms (project-forms module))
         (data (syntax->datum forms))
         (changes? (any (lambda (name) (memq name pair-mutators)) (symbols-in data))))
    (for-each (lambda (form)
                (receive (name expression) (definition-expression form)
                  (when name
                    (hashq-set! table name
                                (and (not (hashq-get-handle table name))
                                     (not (and changes? (eq? (form-operator expression) 'quote)))
                                     expression)))))
              forms)
    (for-each (lambda (name) (hashq-remove! table name)) (assigned-names data '())))
  table)

(define (home-of variable name module)
  "Return the module that defines VARIABLE as NAME, given that MODULE sees it; or #f."
  (let search ((module module) (depth 0))
    (cond ((> depth 4) #f)
          ((and (eq? (module-local-variable module name) variable)
                (not (any (lambda (import) (eq? (module-variable import name) variable))
                          (module-uses module)))
                (eq? module (loaded-module (module-name module))))
           module)
          (else (any (lambda (import)
                       (and (eq? (module-variable import name) variable)
                            (and=> (loaded-module (module-name import))
                                   (lambda (source) (search source (+ depth 1))))))
                     (module-uses module))))))

(define (expand-in module expression)
  (save-module-excursion
   (lambda ()
     (set-current-module module)
     (false-if-error #:user-code
                     (call-with-bounded-expansion (lambda () (macroexpand expression)))))))

(define (make-resolver scope)
  "Return a procedure for the references to top-level variables, in SCOPE and in the Tree-IL that
the procedure itself returns.  For one of those it returns a signature; or the Tree-IL of its value;
or the variable, if only that is known; or #f."
  (define sites (make-hash-table))
  (define modules (make-hash-table))      ;for the nodes that are not in SCOPE
  (define expressions (make-hash-table))
  (define variables (make-hash-table))

  (define (definition variable name module)
    (and-let* ((home (home-of variable name module))
               (expression (hashq-ref (remembered expressions home (known-expressions home))
                                      name))
               (tree (expand-in home expression))
               ;; Another module may have assigned it.
               ((match (cons tree (variable-ref variable))
                  (((? lambda?) . (? procedure? value)) (eq? (procedure-name value) name))
                  ((($ <const> _ constant) . value) (equal? constant value))
                  (_ #f))))
      (tree-il-fold (lambda (node _) (when (use? node) (hashq-set! modules node home)))
                    noop #f tree)
      tree))

  (define (imported variable name module)
    (remembered variables variable
                (let ((value (variable-ref variable)))
                  (or (and (or (procedure? value) (pair? value))
                           (match (signature-of name value)
                             (#f (definition variable name module))
                             (signature (and (not (extended-generic? value)) signature))))
                      variable))))

  (define (resolve node)
    (match (hashq-ref sites node)
      (#f (and-let* ((module (match node
                               (($ <module-ref> _ name) (loaded-module name))
                               (($ <toplevel-ref> _ name)
                                (or (and=> name loaded-module) (hashq-ref modules node)))))
                     (variable (existing-variable module (reference-name node))))
            (imported variable (reference-name node) module)))
      (site (match (known-value scope node site)
              ((? variable? variable)
               (imported variable (reference-name node) (reference-module scope node site)))
              (tree tree)))))

  (for-each (lambda (site) (hashq-set! sites (site-node site) site)) (scope-sites scope))
  resolve)
