;;; Finding names that will be unbound, and macros that are used too early.

(define-module (conditions internal check names)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal check expand)
  #:use-module (conditions internal check files)
  #:use-module (conditions internal check finding)
  #:use-module (conditions internal check forms)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal check unseen)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source reader)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-11)
  #:export (unresolved-sites
            name-findings))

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

;;; Findings.

(define (unbound-finding name location module notes)
  (throw-finding location module 'unbound-variable
                 (list #f "Unbound variable: ~S" (list name) #f) notes))

(define (find-name name form)
  (find-forms (lambda (part) (eq? (unwrap part) name)) form))

(define (name-location site)
  "Return the location of the name at SITE.  A macro such as `defmacro' loses it, but
the name may still be there in the text of the macro's use."
  (define name (reference-name (site-node site)))
  (match (site-forms site)
    (() (site-location site))
    ((form . _) (or (any syntax-location (find-name name form))
                    (site-location site)))))

(define max-other-lines 8)

(define (other-uses location sites)
  "Return a list of the note on the lines of SITES, but for that of LOCATION."
  (define (line-in-file other)
    (and (equal? (location-file other) (location-file location)) (location-line other)))
  (match (delete (location-line location)
                 (delete-duplicates (filter-map (compose line-in-file site-location) sites)))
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

(define (macros-module site)
  "Return the module of another file whose macro wrote the name at SITE, or #f."
  (match (site-node site)
    ((or ($ <toplevel-ref> _ name) ($ <module-ref> _ name _ #f))
     (and name (not (equal? name (module-name (site-module site))))
          (match (site-forms site)
            (((= form-operator (or '@ '@@)) . _) #f)
            (_ (resolve-module name #f #:ensure #f)))))
    (_ #f)))

(define (location-in-macro name module)
  "Return the location of NAME in the one macro of the project's MODULE that has it, or #f."
  (match (module-file (module-name module))
    ((or #f (? library-file?)) #f)
    (file (match (filter-map (lambda (form)
                               (and (eq? (binder-kind (form-operator form)) 'define-syntax)
                                    (any syntax-location (find-name name form))))
                             (file-forms (file-identity file)))
            ((location) location)
            (_ #f)))))

(define (unbound-in-macro-finding site module)
  "Return the finding for SITE, whose name a macro from MODULE wrote."
  (define name (reference-name (site-node site)))
  (define use (match (site-forms site)
                (() (syntax-location (toplevel-form (site-toplevel site))))
                (forms (any syntax-location forms))))
  (match (location-in-macro name module)
    (#f (unbound-finding name use (site-module site)
                         (list (hint "a macro from ~s has this name" (module-name module)))))
    (location
     (unbound-finding name location module
                      (list (make-note #:kind 'note #:text "the macro is used here"
                                       #:about use))))))

(define (site-finding scope site problem other-sites)
  (define node (site-node site))
  (define name (reference-name node))
  (define location (name-location site))
  (define notes (other-uses location other-sites))
  (define (throws key . arguments)
    (throw-finding location (site-module site) key arguments notes))
  (match problem
    ('no-module
     (throws 'misc-error #f "~A ~S"
             (list "no code for module"
                   (if (module-ref? node) (module-ref-mod node) (module-set-mod node)))
             #f))
    ('macro
     (match (existing-variable (reference-module scope node site) name)
       (#f (unbound-finding name location (site-module site) notes))
       ((= variable-ref macro)
        (throws 'wrong-type-arg #f "Wrong type to apply: ~S" (list macro) (list macro)))))
    (_ (match node
         (($ <module-ref> _ from _ #t)
          (throws 'unbound-variable "resolve-interface" "no binding `~A' in module ~A"
                  (list name from) #f))
         (_ (match (and (eq? problem 'unbound) (macros-module site))
              (#f (unbound-finding name location (reference-module scope node site) notes))
              (module (unbound-in-macro-finding site module))))))))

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
           (match (find-name name form)
             (() #f)
             (path (unbound-finding name (any syntax-location path) module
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
                 (cons (match (remove (lambda (entry) (for-some-guiles? scope (car entry)))
                                      (cons first same))
                         (() (as-warning (site-finding scope site problem (map car same))))
                         (((site . problem) . same)
                          (site-finding scope site problem (map car same))))
                       (next others))))))))
