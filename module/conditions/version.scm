;;; Versions and constraints on them, and code that depends on a version.

(define-module (conditions version)
  #:use-module (conditions internal core)
  #:use-module (conditions internal runtime)
  #:use-module (conditions internal base support)
  #:autoload (conditions internal import provided) (imported-versions)
  #:re-export (string->version
               version->string
               find-version
               package-version-compare
               version-compare
               version<? version<=? version=? version>=? version>?
               version-constraint
               r6rs-version-constraint
               string->version-constraint
               version-constraint?
               version-constraint->datum
               version-constraint->string
               version-constraint-and
               version-constraint-or
               version-constraint-not
               version-constraint-empty?
               version-constraint-subset?
               version-constraint=?
               version-satisfies?
               best-version
               require-version)
  #:export (require-module-version
            version-case
            module-version-case))

(define (module-name? obj)
  (and (pair? obj) (list? obj) (and-map symbol? obj)))

(define (declared-version who name)
  "Load the module NAME, and return the version that it declares, or #f."
  (check-argument who module-name? name "a module name")
  (let ((module (resolve-module name #:ensure #f)))
    (unless (and module (module-public-interface module))
      (fail who '(nonexistent) name "there is no module ~S" name))
    ;; An R6RS library without a version has the empty one.
    (let ((version (module-version module)))
      (and (pair? version) version))))

(define (require-module-version name constraint)
  "Load the module NAME, and raise a version-skew error unless it declares
a version that satisfies CONSTRAINT."
  (%require-module-version name (declared-version 'require-module-version name)
                           constraint))

;;; The macros.

(define (checking who form subform thunk)
  "Call THUNK, and turn an error in it into a syntax error in SUBFORM."
  (call-with-guard
   (lambda (obj)
     (and (condition-of-type? obj
                              '(domain nonexistent implementation-restriction))
          (lambda ()
            (syntax-violation who (wg2:condition-ref obj 'message)
                              form subform))))
   thunk))

(define (parse-clauses who form clauses)
  "Return CLAUSES as pairs of a compiled constraint, or #t, and a body."
  (syntax-case clauses (else)
    (() '())
    (((else body ...)) (list (cons #t #'(body ...))))
    (((datum body ...) . rest)
     (acons (checking who form #'datum
                      (lambda () (version-constraint (syntax->datum #'datum))))
            #'(body ...)
            (parse-clauses who form #'rest)))
    ((clause . _)
     (syntax-violation who "expected (constraint form ...)" form #'clause))))

(define (version-in-use name)
  "Return the version of the module NAME that the current module imported by
reference, or else the one that Guile's module declares, or #f."
  (let ((versions (imported-versions (current-module) name)))
    (cond ((null? versions) (declared-version 'module-version-case name))
          ((null? (cdr versions)) (car versions))
          (else (fail 'module-version-case '(domain value) name
                      "several versions of ~S are imported here: ~A" name
                      (string-join (map version->string versions) ", "))))))

(define-syntax version-case
  (lambda (form)
    "(version-case version (constraint body ...) ... [(else body ...)])
Evaluate the BODY of the first clause whose CONSTRAINT, a literal datum or
string, VERSION satisfies."
    (define (branch clause)
      (syntax-case clause (else)
        ((else e e* ...) clause)
        ((datum e e* ...)
         #'(((@ (conditions version) version-satisfies?) value 'datum)
            e e* ...))
        (_ (syntax-violation 'version-case "a clause needs a body"
                             form clause))))
    (syntax-case form ()
      ((_ version clause clause* ...)
       (begin
         (parse-clauses 'version-case form #'(clause clause* ...))
         #`((lambda (value) (cond #,@(map branch #'(clause clause* ...))))
            version))))))

(define-syntax module-version-case
  (lambda (form)
    "(module-version-case name (constraint form ...) ... [(else form ...)])
Expand into the FORMs of the first clause whose CONSTRAINT is satisfied by
the version of the module NAME: the one that was imported here by reference,
or else the one that it declares.  They may be definitions and imports.  A
module that has no version satisfies none."
    (define (select name clauses)
      (let ((clauses (parse-clauses 'module-version-case form clauses))
            (version (checking 'module-version-case form name
                               (lambda () (version-in-use (syntax->datum name))))))
        (or (or-map (lambda (clause)
                      (and (or (eq? (car clause) #t)
                               (and version
                                    (version-satisfies? version (car clause))))
                           #`(begin #,@(cdr clause))))
                    clauses)
            (syntax-violation
             'module-version-case
             (if version
                 (string-join (cons (string-append "no clause is for version "
                                                   (version->string version))
                                    (filter identity
                                            (map %constraint-advice (map car clauses))))
                              "; ")
                 "the module declares no version, and there is no else clause")
             form name))))
    (syntax-case form ()
      ((_ (keyword (part ...)) clause ...)
       (eq? (syntax->datum #'keyword) 'module)
       (select #'(part ...) #'(clause ...)))
      ((_ name clause ...)
       (select #'name #'(clause ...))))))
