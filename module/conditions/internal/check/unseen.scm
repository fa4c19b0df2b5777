;;; Names that may be defined in ways that a check cannot see.

(define-module (conditions internal check unseen)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal check expand)
  #:use-module (conditions internal check files)
  #:use-module (conditions internal check forms)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal source binders)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (may-be-defined))

(define (constants site)
  "Return the constants within the expression at SITE."
  (tree-il-fold (lambda (node found) (if (const? node) (cons (const-exp node) found) found))
                (lambda (_ found) found) '() (site-node site)))

(define (tested-names scope)
  "Return the names that the file asks about, or defines, by quoting them."
  (append-map (lambda (site) (symbols-in (constants site)))
              (calls-to '(defined? module-defined? module-bound? module-variable
                          module-local-variable module-define! module-add!)
                        scope)))

(define (autoloads scope)
  "Return a list of (MODULE NAME ...) for each autoload in the file."
  (define (pairs arguments)
    (match arguments
      (((? list? module) (? list? names) . rest) (cons (cons module names) (pairs rest)))
      (_ '())))
  (append-map (lambda (site)
                (match (map (match-lambda (($ <const> _ value) value) (_ #f))
                            (call-args (site-node site)))
                  ((= (lambda (arguments) (memq #:autoloads arguments)) (_ arguments . _))
                   (pairs arguments))
                  ((_ . arguments) (pairs arguments))
                  (_ '())))
              (calls-to '(define-module* module-autoload!) scope)))

(define (interface-or-false name)
  (false-if-error #:user-code (resolve-interface name)))

(define (optional-names scope)
  "Return the names that the file autoloads from modules that it may do without."
  (append-map (match-lambda
                ((module . names)
                 (match (interface-or-false module)
                   (#f names)
                   (interface (filter (lambda (name) (module-variable interface name))
                                      names)))))
              (autoloads scope)))

(define (late-imports scope)
  "Return the interfaces that the file may import while it runs.  One is #f if we
cannot tell what it holds."
  (define (made-by-import? site)
    (any (match-lambda
           (($ <let> _ _ _ (($ <call> _ (= reference-name 'resolve-r6rs-interface)))) #t)
           (_ #f))
         (site-parents site)))
  (match (filter (lambda (site) (and (not (made-by-import? site)) (touches-own-module? site)))
                 (calls-to '(module-use! module-use-interfaces!) scope))
    (() '())
    (_ (match (map (lambda (site)
                     (match (call-args (site-node site))
                       ((($ <const> _ name)) (interface-or-false name))
                       (_ #f)))
                   (calls-to '(resolve-interface) scope))
         (() '(#f))
         (interfaces interfaces)))))

(define (inner-imports scope)
  "Return the interfaces that an import inside a procedure or a branch adds when it runs, as
late-imports does."
  (append-map (lambda (site)
                (let ((constants (constants site)))
                  (if (or (memq #:prefix constants) (memq #:renamer constants)
                          (memq #:select constants))
                      '(#f)
                      (match (filter (match-lambda (((? symbol?) ..1) #t) (_ #f)) constants)
                        (() '(#f))
                        (names (map interface-or-false names))))))
              (remove site-immediate?
                      (calls-to '(process-use-modules resolve-r6rs-interface) scope))))

(define (touches-own-module? site)
  "Return true if the definition or expression around SITE mentions its module."
  (define own-name (module-name (site-module site)))
  (tree-il-fold (lambda (node found?)
                  (or found?
                      (memq (reference-name node) '(current-module interaction-environment))
                      (and (const? node) (equal? (const-exp node) own-name))))
                (lambda (_ found?) found?) #f
                (last (cons (site-node site) (remove seq? (site-parents site))))))

(define (runs-on-loading? scope)
  "Return a predicate for the sites that loading the file may reach."
  (define (procedure-around site)
    (let next ((nodes (reverse (site-parents site))))
      (match nodes
        ((($ <toplevel-define> _ _ name) (? lambda?) . _) name)
        (((? toplevel-define?) ($ <primcall> _ 'make-syntax-transformer) . _) 'a-macro)
        (((? seq?) . rest) (next rest))
        (_ #f))))
  (define uses (make-hash-table))
  (define reached (make-hash-table))
  (for-each (lambda (site)
              (when (use? (site-node site))
                (let ((user (procedure-around site)))
                  (hashq-set! uses user (cons (reference-name (site-node site))
                                              (hashq-ref uses user '()))))))
            (scope-sites scope))
  (let reach ((name #f))
    (unless (hashq-ref reached name)
      (hashq-set! reached name #t)
      (for-each reach (hashq-ref uses name '()))))
  (lambda (site) (hashq-ref reached (procedure-around site))))

(define (has-foreign-names? scope module)
  "Return true if MODULE has values that the file does not define, as it has once
an extension was loaded during expansion."
  (any identity
       (module-map (lambda (name variable)
                     (and (variable-bound? variable)
                          (not (macro? (variable-ref variable)))
                          (null? (definitions scope module name))))
                   module)))

(define (defining-procedures module-name)
  "Return the names of the procedures in a module of the project that may define names in the
module of their caller."
  (define definitions
    (filter-map (lambda (datum)
                  (and=> (name-defined-by datum) (lambda (name) (cons name (symbols-in datum)))))
                (match (module-file module-name)
                  ((or #f (? library-file?)) '())
                  (file (file-data file)))))
  (define (users-of names)
    (let ((more (filter-map (match-lambda
                              ((name . symbols)
                               (and (not (memq name names))
                                    (any (lambda (symbol) (memq symbol names)) symbols)
                                    name)))
                            definitions)))
      (if (null? more) names (users-of (append more names)))))
  (lset-union eq?
              (lset-intersection eq? (users-of '(current-module interaction-environment))
                                 (users-of '(eval module-add! module-define! module-use!)))
              (lset-intersection eq? (map car definitions)
                                 (users-of '(define! eval-string primitive-eval primitive-load)))))

(define (calls-defining-import? scope reached?)
  (any (lambda (module)
         (any (lambda (interface)
                (any reached? (calls-to (filter (lambda (name) (module-variable interface name))
                                                (defining-procedures (module-name interface)))
                                        scope)))
              (remove (lambda (interface) (eq? (module-kind interface) 'autoload))
                      (module-uses module))))
       (delete-duplicates (map site-module (scope-sites scope)) eq?)))

(define (defines-unseen-names? scope)
  "Return true if running the file may define names that its text does not."
  (define reached? (runs-on-loading? scope))
  (or (any (lambda (site) (not (has-foreign-names? scope (site-module site))))
           (calls-to '(load-extension dynamic-call %init-rdelim-builtins %init-rw-builtins)
                     scope))
      (any reached? (calls-to '(load-in-vicinity primitive-load primitive-load-path
                                load-from-path load-compiled primitive-eval eval-string)
                              scope))
      (any (lambda (site)
             (and (reached? site)
                  (touches-own-module? site)
                  (match (call-args (site-node site))
                    ((_ ($ <const> _ (? symbol?)) _) #f)
                    (_ #t))))
           (calls-to '(eval compile module-define! module-add! define!) scope))
      (calls-defining-import? scope reached?)))

(define (lost-names unit)
  "Return the names that the forms of UNIT which did not expand may define."
  (append-map (match-lambda
                (((= binder-kind (or 'let 'let* 'letrec 'lambda 'do 'if 'when)) . _) '())
                (datum (or (and=> (name-defined-by datum) list) (symbols-in datum))))
              (unit-lost-forms unit)))

(define (may-be-defined unit scope)
  "Return a predicate for the names that may have a value after all."
  (let ((imports (append (late-imports scope) (inner-imports scope))))
    (if (or (unit-incomplete? unit) (memq #f imports) (defines-unseen-names? scope))
        (const #t)
        (let ((names (append (tested-names scope) (optional-names scope) (lost-names unit))))
          (lambda (name)
            (or (memq name names)
                (any (lambda (interface) (module-variable interface name)) imports)))))))
