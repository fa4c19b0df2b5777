;;; Finding names that will be unbound, and macros that are used too early.

(define-module (conditions internal check names)
  #:use-module (conditions internal check expand)
  #:use-module (conditions internal check finding)
  #:use-module (conditions internal check forms)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal fallback)
  #:use-module ((conditions internal report failure) #:select (hint make-note))
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-11)
  #:export (unresolved-sites
            name-findings))

(define (use? node)
  (and (reference-name node) (not (toplevel-define? node))))

(define (macro-definition? definition)
  (match (definition-value definition)
    (($ <primcall> _ 'make-syntax-transformer) #t)
    (_ #f)))

(define (site-problem scope site)
  "Return what is wrong with the variable that SITE uses: no-module, unbound,
too-early or macro.  Return #f if nothing is."
  (let* ((node (site-node site))
         (name (reference-name node))
         (module (reference-module scope node site)))
    (match (and module (definitions scope module name))
      (#f 'no-module)
      (() (and (not (existing-variable module name))
               (not (imported-from-same-file? scope module name))
               'unbound))
      (all
       (and (not (any (lambda (import) (existing-variable import name)) (module-uses module)))
            (if (every macro-definition? all)
                'macro
                (and (< (site-index site) (site-index (definition-site (last all))))
                     (site-immediate? site)
                     (not (existing-variable module name))
                     ;; The optimizer moves a module's procedures to the front.
                     (not (and (module-declarative? module)
                               (lambda? (definition-value (last all)))))
                     'too-early)))))))

(define (unresolved-sites scope)
  "Return a pair of a site and its problem for each use of a variable that neither
the file nor its imports explain."
  (filter-map (lambda (site)
                (and (use? (site-node site))
                     (and=> (site-problem scope site) (lambda (problem) (cons site problem)))))
              (scope-sites scope)))

;;; Names that may be defined in ways that we cannot see.

(define (calls-to names scope)
  (filter (lambda (site)
            (match (site-node site)
              (($ <call> _ (= reference-name name)) (memq name names))
              (_ #f)))
          (scope-sites scope)))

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
           (calls-to '(eval compile module-define! module-add! define!) scope))))

(define (lost-names unit)
  "Return the names that the forms of UNIT which did not expand may define."
  (append-map (match-lambda
                (((or 'let 'let* 'letrec 'letrec* 'lambda 'if 'cond 'case 'do 'set! 'when
                      'unless)
                  . _)
                 '())
                (datum (or (and=> (defined-name datum) list) (symbols-in datum))))
              (unit-lost-forms unit)))

(define (may-be-defined unit scope)
  "Return a predicate for the names that may have a value after all."
  (let ((imports (late-imports scope)))
    (if (or (unit-incomplete? unit) (memq #f imports) (defines-unseen-names? scope))
        (const #t)
        (let ((names (append (tested-names scope) (optional-names scope) (lost-names unit))))
          (lambda (name)
            (or (memq name names)
                (any (lambda (interface) (module-variable interface name)) imports)))))))

;;; Findings.

(define (unbound-finding name source module notes)
  (throw-finding source module 'unbound-variable
                 (list #f "Unbound variable: ~S" (list name) #f) notes))

(define (name-source site)
  "Return the source of the name at SITE.  A macro such as `defmacro' loses it, but
the name may still be there in the text of the macro's use."
  (define name (reference-name (site-node site)))
  (match (site-forms site)
    (() (site-source site))
    ((form . _) (or (any form-source (find-forms (lambda (part) (eq? (unwrap part) name)) form))
                    (site-source site)))))

(define max-other-lines 8)

(define (other-uses source sites)
  "Return a list of the note on the lines of SITES, but for that of SOURCE."
  (define (same-file? other)
    (equal? (assq-ref other 'filename) (assq-ref source 'filename)))
  (define (line-of source)
    (+ (assq-ref source 'line) 1))
  (match (delete (line-of source)
                 (delete-duplicates (map line-of (filter same-file? (map site-source sites)))))
    (() '())
    (lines
     (list (make-note
            #:kind 'note
            #:text (simple-format
                    #f "it is also used on line~a ~a~a" (if (null? (cdr lines)) "" "s")
                    (string-join (map number->string
                                      (take (sort lines <) (min (length lines) max-other-lines)))
                                 ", ")
                    (if (> (length lines) max-other-lines) ", ..." "")))))))

(define (site-finding scope site problem other-sites)
  (define node (site-node site))
  (define name (reference-name node))
  (define source (name-source site))
  (define notes (other-uses source other-sites))
  (define (throws key . arguments)
    (throw-finding source (site-module site) key arguments notes))
  (match problem
    ('no-module
     (throws 'misc-error #f "~A ~S"
             (list "no code for module"
                   (if (module-ref? node) (module-ref-mod node) (module-set-mod node)))
             #f))
    ('macro
     (match (existing-variable (reference-module scope node site) name)
       (#f (unbound-finding name source (site-module site) notes))
       ((= variable-ref macro)
        (throws 'wrong-type-arg #f "Wrong type to apply: ~S" (list macro) (list macro)))))
    (_ (match node
         (($ <module-ref> _ from _ #t)
          (throws 'unbound-variable "resolve-interface" "no binding `~A' in module ~A"
                  (list name from) #f))
         (_ (unbound-finding name source (reference-module scope node site) notes))))))

(define (export-findings scope excused?)
  "Return a finding for each name that is exported, but has no definition."
  (define (exported site)
    (match (call-args (site-node site))
      ((($ <call> _ (= reference-name 'current-module)) ($ <const> _ (? list? names))) names)
      (arguments
       (let next ((arguments arguments))
         (match arguments
           ((($ <const> _ (or #:exports #:replacements)) ($ <const> _ names) . rest)
            (append names (next rest)))
           ((_ . rest) (next rest))
           (() '()))))))
  (define (finding site name)
    (let ((module (site-module site))
          (form (toplevel-form (site-toplevel site))))
      (and (null? (definitions scope module name))
           (not (existing-variable module name))
           (not (excused? name))
           (match (find-forms (lambda (part) (eq? (unwrap part) name)) form)
             (() #f)
             (path (unbound-finding name (any form-source path) module
                                    (list (hint "'~a' is exported, but never defined"
                                                name))))))))
  (append-map (lambda (site)
                (filter-map (match-lambda ((or (name . _) name) (finding site name)))
                            (exported site)))
              (calls-to '(define-module* module-export!) scope)))

(define (name-findings unit scope unresolved)
  "Return the findings for the UNRESOLVED sites of UNIT, one for each name, and
for its exports."
  (define excuse (delay (may-be-defined unit scope)))
  (define (excused? name)
    ((force excuse) name))
  (define (name-of entry)
    (reference-name (site-node (car entry))))
  (define (used? name)
    (any (lambda (entry) (eq? (name-of entry) name)) unresolved))
  (append (export-findings scope (lambda (name) (or (used? name) (excused? name))))
          (let next ((entries (filter (lambda (entry)
                                        (or (eq? (cdr entry) 'macro)
                                            (not (excused? (name-of entry)))))
                                      unresolved)))
            (match entries
              (() '())
              (((and first (site . problem)) . rest)
               (let-values (((same others)
                             (partition (lambda (entry) (eq? (name-of entry) (name-of first)))
                                        rest)))
                 (cons (site-finding scope site problem (map car same)) (next others))))))))
