;;; What each variable in an expanded file refers to.

(define-module (conditions internal check scope)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal check expand)
  #:use-module (conditions internal check forms)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source reader)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (unit-scope
            scope-sites
            site-location
            site-module
            site-forms
            site-immediate?
            reference-name
            use?
            calls-to
            reference-module
            definitions
            defined-names
            existing-variable
            imported-from-same-file?
            known-value
            for-some-guiles?))

;; A call, a definition, or a use of a top-level variable.
(define-public-record site make-site
  (node site-node)
  (parents site-parents)     ;the nodes around it, innermost first
  (toplevel site-toplevel)
  (index site-index))        ;of that top-level form, in the order of evaluation

(define-public-record definition make-definition
  (value definition-value)   ;Tree-IL, or #f if it is unknown
  (site definition-site))

(define-plain-record scope make-scope
  (unit scope-unit)
  (sites scope-sites)
  (globals scope-globals)    ;a table of modules, each a table of lists of definitions
  (lexicals scope-lexicals)) ;a table of Tree-IL, or #f for a variable that is assigned

(define (site-location site)
  "Return the location of SITE, or of the nearest expression around it that has one."
  (or (any (compose src->location tree-il-src) (cons (site-node site) (site-parents site)))
      (syntax-location (toplevel-form (site-toplevel site)))))

(define (site-module site)
  "Return the module in which SITE is evaluated."
  (toplevel-module (site-toplevel site)))

(define (site-forms site)
  "Return the form that was written at SITE, followed by those around it."
  (let ((form (toplevel-form (site-toplevel site))))
    (or (any (lambda (node)
               (match (and=> (src->location (tree-il-src node))
                             (lambda (at) (forms-around at form)))
                 ((or #f ()) #f)
                 (forms forms)))
             (cons (site-node site) (site-parents site)))
        '())))

(define (site-immediate? site)
  "Return true if SITE is evaluated whenever its top-level form is."
  (not (any (lambda (node) (or (lambda? node) (conditional? node))) (site-parents site))))

(define (reference-name node)
  "Return the name of the top-level variable that NODE uses or defines, or #f."
  (match node
    ((or ($ <toplevel-ref> _ _ name) ($ <toplevel-set> _ _ name)
         ($ <toplevel-define> _ _ name) ($ <module-ref> _ _ name) ($ <module-set> _ _ name))
     name)
    (_ #f)))

(define (use? node)
  "Return true if NODE reads or assigns a top-level variable."
  (and (reference-name node) (not (toplevel-define? node))))

(define (calls-to names scope)
  "Return the sites in SCOPE that call one of NAMES."
  (filter (lambda (site)
            (match (site-node site)
              (($ <call> _ (= reference-name name)) (memq name names))
              (_ #f)))
          (scope-sites scope)))

(define (reference-module scope node site)
  "Return the module in which NODE, a part of SITE, looks for its variable; or #f
if there is no such module."
  (define (own name)
    (assoc-ref (unit-modules (scope-unit scope)) name))
  (match node
    ((or ($ <toplevel-ref> _ name) ($ <toplevel-set> _ name) ($ <toplevel-define> _ name))
     ;; Where a macro's module lacks the name, Guile 3.0.8 leaves it to the module of the use.
     (or (and name (or (own name)
                       (and=> (resolve-module name #f #:ensure #f)
                              (lambda (module)
                                (and (module-variable module (reference-name node)) module)))))
         (site-module site)))
    ((or ($ <module-ref> _ name _ public?) ($ <module-set> _ name _ public?))
     (or (own name)
         (and=> (false-if-error #:user-code (resolve-module name #:ensure #f))
                (lambda (module)
                  (let ((interface (module-public-interface module)))
                    (if public? interface (and interface module)))))))))

(define (definitions scope module name)
  "Return the definitions of NAME in MODULE that the file has, the last one first."
  (match (hashq-ref (scope-globals scope) module)
    (#f '())
    (table (hashq-ref table name '()))))

(define (defined-names scope module)
  "Return the names that the file defines in MODULE."
  (match (hashq-ref (scope-globals scope) module)
    (#f '())
    (table (hash-map->list (lambda (name _) name) table))))

(define (existing-variable module name)
  "Return the variable that NAME already is in MODULE, if it has a value."
  (let ((variable (module-variable module name)))
    (and variable (variable-bound? variable) variable)))

(define (imported-from-same-file? scope module name)
  "Return true if MODULE imports NAME from another module that the file defines.  The
body of that one has not run, so the variable has no value yet."
  (let ((variable (module-variable module name)))
    (and variable
         (hash-fold (lambda (other _ found?)
                      (or found?
                          (any (lambda (name) (eq? (module-local-variable other name) variable))
                               (defined-names scope other))))
                    #f (scope-globals scope)))))

(define (unit-sites unit)
  (define (interesting? node)
    (or (call? node) (let? node) (letrec? node) (lexical-set? node) (reference-name node)))
  (let ((sites '()))
    (fold (lambda (toplevel index)
            (when (toplevel-tree toplevel)
              (tree-il-fold (lambda (node parents)
                              (when (interesting? node)
                                (set! sites (cons (make-site node parents toplevel index)
                                                  sites)))
                              (cons node parents))
                            (lambda (_ parents) (cdr parents))
                            '() (toplevel-tree toplevel)))
            (+ index 1))
          0 (unit-toplevels unit))
    (reverse! sites)))

(define (unit-scope unit)
  "Return the scope of UNIT: its sites, and the variables that it binds."
  (define globals (make-hash-table))
  (define lexicals (make-hash-table))
  (define scope (make-scope unit (unit-sites unit) globals lexicals))
  (define (define! module name value site)
    (unless (hashq-ref globals module)
      (hashq-set! globals module (make-hash-table)))
    (hashq-set! (hashq-ref globals module) name
                (cons (make-definition value site) (definitions scope module name))))
  (for-each
   (lambda (site)
     (match (site-node site)
       ((and node ($ <toplevel-define> _ _ name value))
        (define! (reference-module scope node site) name value site))
       ;; GOOPS defines classes and generics in this way.
       (($ <call> _ (= reference-name (or 'toplevel-define! 'define!))
           (($ <const> _ (? symbol? name)) _))
        (define! (site-module site) name #f site))
       ((or ($ <let> _ _ symbols values) ($ <letrec> _ _ _ symbols values))
        (for-each (lambda (symbol value) (hashq-set! lexicals symbol value)) symbols values))
       (($ <lexical-set> _ _ symbol) (hashq-set! lexicals symbol #f))
       ((or ($ <toplevel-set> _ _ name) ($ <module-set> _ _ name)
            ($ <call> _ (= reference-name (or 'module-set! 'module-define!))
               (_ ($ <const> _ name) _)))
        (hashq-set! lexicals name 'assigned))
       (_ #f)))
   (scope-sites scope))
  scope)

(define max-aliases 10)

(define (known-value scope node site)
  "Return what the expression NODE, a part of SITE, is sure to be: the Tree-IL
that its variable was bound to, or an imported variable.  Return #f if that is
not certain."
  (let follow ((node node) (site site) (aliases 0))
    (match node
      ((? (lambda (_) (> aliases max-aliases))) #f)
      (($ <lexical-ref> _ _ symbol)
       (follow (hashq-ref (scope-lexicals scope) symbol) site (+ aliases 1)))
      ((or ($ <toplevel-ref> _ _ name) ($ <module-ref> _ _ name))
       (let ((module (reference-module scope node site)))
         (match (and module
                     (not (hashq-ref (scope-lexicals scope) name))
                     (definitions scope module name))
           (() (existing-variable module name))
           ((definition)
            ;; Until its definition has run, the name may be an import.
            (and (or (< (site-index (definition-site definition)) (site-index site))
                     (not (any (lambda (import) (module-variable import name))
                               (module-uses module))))
                 (follow (definition-value definition) (definition-site definition)
                         (+ aliases 1))))
           (_ #f))))
      (_ node))))

(define (for-some-guiles? scope site)
  "Return true if SITE is in a branch whose test asks which Guile this is, or what it has."
  (define seen (make-hash-table))
  (define (asks? exp)
    (and exp
         (not (hashq-ref seen exp))
         (hashq-set! seen exp #t)
         (tree-il-fold
          (lambda (node found?)
            (or found?
                (match node
                  (($ <lexical-ref> _ _ symbol) (asks? (hashq-ref (scope-lexicals scope) symbol)))
                  ((= reference-name (or 'defined? 'effective-version 'major-version 'micro-version
                                         'minor-version 'provided? 'version))
                   (null? (definitions scope (site-module site) (reference-name node))))
                  (($ <toplevel-ref> _ _ name)
                   (any (compose asks? definition-value)
                        (definitions scope (site-module site) name)))
                  (_ #f))))
          (lambda (_ found?) found?) #f exp)))
  (any (lambda (node parent)
         (match parent
           (($ <conditional> _ test) (and (not (eq? node test)) (asks? test)))
           (_ #f)))
       (cons (site-node site) (site-parents site)) (site-parents site)))
