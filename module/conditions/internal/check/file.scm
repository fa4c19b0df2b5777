;;; All the findings in one file.

(define-module (conditions internal check file)
  #:use-module (conditions internal check calls)
  #:use-module (conditions internal check expand)
  #:use-module (conditions internal check finding)
  #:use-module (conditions internal check forms)
  #:use-module (conditions internal check names)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal core)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal report index) (guile-macros)
  #:export (file-findings))

(define (expects-error? form)
  "Return true if FORM is written so that what it holds may fail."
  (match (syntax->datum form)
    (((or 'false-if-exception 'test-error 'test-raises 'pass-if-exception 'assert-raises)
      . _)
     #t)
    (('catch ('quote (or 'unbound-variable 'wrong-number-of-args 'keyword-argument-error))
       . _)
     #t)
    (_ #f)))

(define (near-macro? name module)
  "Return true if NAME may be a misspelling of a macro in MODULE."
  (define (macros module)
    (filter identity
            (module-map (lambda (name variable)
                          (and (variable-bound? variable) (macro? (variable-ref variable))
                               name))
                        module)))
  (pair? (%near-names name (append-map macros (cons module (module-uses module))))))

(define (may-be-macro? name module unit)
  "Return true if NAME, which has no value in MODULE, may be meant as a macro."
  (or (unit-incomplete? unit)
      (any (lambda (datum) (and (not (defined-name datum)) (memq name (symbols-in datum))))
           (unit-lost-forms unit))
      (any (lambda (prefix) (string-prefix? prefix (symbol->string name)))
           '("def" "let-" "with-"))
      (near-macro? name module)
      (memq name guile-macros)))

(define (unknown-macro-uses unit unresolved)
  "Return the forms that were expanded as calls, but may be meant as uses of macros.
What they hold is not known to be code, so it has no findings."
  (define answers (make-hash-table))
  (define (macro-name? name site)
    (cdr (or (hashq-get-handle answers name)
             (hashq-create-handle! answers name (may-be-macro? name (site-module site) unit)))))
  (filter-map (match-lambda
                ((site . problem)
                 (let ((name (reference-name (site-node site))))
                   (and (or (eq? problem 'macro) (macro-name? name site))
                        (find (lambda (form) (eq? (form-operator form) name))
                              (site-forms site))))))
              unresolved))

(define (source<? a b)
  (define (numbers source)
    (map (lambda (key) (or (and source (assq-ref source key)) +inf.0)) '(line column)))
  (match (append (numbers a) (numbers b))
    ((line column other-line other-column)
     (or (< line other-line) (and (= line other-line) (< column other-column))))))

(define (declare-definitions! unit scope)
  "Give a value to each name that UNIT defines, so that hints can offer it."
  (for-each (lambda (module)
              (for-each (lambda (name)
                          (unless (existing-variable module name)
                            (module-define! module name #f)))
                        (defined-names scope module)))
            (delete-duplicates (map toplevel-module (unit-toplevels unit)) eq?)))

(define (file-findings file)
  "Return the findings in FILE, in the order of their places."
  (let* ((unit (expand-file file))
         (scope (unit-scope unit))
         (unresolved (unresolved-sites scope))
         (macro-uses (unknown-macro-uses unit unresolved)))
    (define (macro-use? form)
      (memq form macro-uses))
    (define (excused? site)
      (match (site-forms site)
        (() #f)
        ((form . outer)
         (any (lambda (around)
                (or (expects-error? around)
                    (and (not (operator-of? form around)) (macro-use? around))))
              outer))))
    (let ((findings
           (append (remove (lambda (finding) (any macro-use? (finding-outer-forms finding)))
                           (unit-findings unit))
                   (name-findings unit scope (remove (compose excused? car) unresolved))
                   (filter-map (lambda (site)
                                 (let ((finding (call-finding scope site)))
                                   (and finding (not (excused? site)) finding)))
                               (scope-sites scope)))))
      (declare-definitions! unit scope)
      (stable-sort findings
                   (lambda (a b) (source<? (finding-source a) (finding-source b)))))))
