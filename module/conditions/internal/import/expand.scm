;;; Turning import sets with version references into ones that Guile takes.

(define-module (conditions internal import expand)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile loading)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal import choosing)
  #:use-module (conditions internal import copies)
  #:use-module (conditions internal import doubling)
  #:use-module (conditions internal import macro-use)
  #:use-module (conditions internal import provided)
  #:use-module (conditions internal import sets)
  #:use-module (conditions internal runtime)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-11)
  #:export (as-guile-syntax
            expand-import-sets))

(define (as-guile-syntax obj)
  "Return OBJ as syntax in which `import' and `library' are Guile's."
  (datum->syntax #'here (syntax->datum obj)))

(define (constraint-of reference form set)
  (call-with-guard
   (lambda (obj)
     (lambda ()
       (syntax-violation 'import (wg2:condition-ref obj 'message) form set)))
   (lambda () (reference->constraint reference))))

(define (check-library-name form set)
  "Raise a syntax error if the library of SET has a version that is written as
part of its name, as in (json 4)."
  (match (misplaced-version (library-of (syntax->datum set)))
    (#f #t)
    ((name . parts)
     (unless (names-a-module? name parts)
       (syntax-violation
        'import
        (simple-format #f "a version reference is one list or one string, as in ~s"
                       (append name (list (or (intended-reference parts) "^1.2"))))
        form set)))))

(define (names-a-module? name parts)
  "Return true if PARTS continue NAME after all, as in (graphics 3d) or, which
R7RS allows, (chapter 1)."
  (match (take-while (lambda (part) (or (symbol? part) (exact-integer? part))) parts)
    (() #f)
    (more (let ((name (append name (map string->symbol (map part->string more)))))
            (or (loaded-module name) (%search-load-path (module-stem name)))))))

(define (imported-names set)
  "Return the names of the macros that SET imports, and its other names."
  (let-values (((macros others)
                (partition (match-lambda
                             ((_ . variable)
                              (and (variable-bound? variable)
                                   (macro? (variable-ref variable)))))
                           (interface-bindings
                            (import-set->interface
                             (match set (('for inner _ ...) inner) (_ set)))))))
    (values (map car macros) (map car others))))

(define (providing-form copy alias reference set importer)
  "Return the form that provides COPY as ALIAS when the compiled file IMPORTER
runs.  SET imports from ALIAS."
  (define (call procedure . arguments)
    (as-guile-syntax `((@ (conditions internal import runtime) ,procedure)
                       ,@(map (lambda (argument) `',argument) arguments))))
  (let-values (((macros others) (imported-names set)))
    (let ((symbols (source-symbols importer))
          (name (copy-name copy))
          (version (copy-version copy)))
      (cond ((may-use-macros? symbols macros others)
             (call 'provide-version alias name version (place-of copy) importer))
            ((may-test-version? symbols)
             (call 'provide-version alias name version #f importer))
            (else (call 'provide-reference alias name reference version))))))

(define (expand-import-set form set)
  "Return a pair of a form that provides the library of SET, or #f, and the
set for Guile."
  (check-library-name form set)
  (match (parse-library-name (library-of (syntax->datum set)))
    ((name . (? (negate null?) reference))
     (let* ((copy (choose-copy name reference (constraint-of reference form set)))
            (alias (provided-name name (copy-version copy) reference))
            (datum (map-library (const alias) (syntax->datum set))))
       (provide-as! alias (copy-version copy) (load-copy copy))
       (cons (providing-form copy alias reference datum
                             (assq-ref (or (syntax-source form) '()) 'filename))
             (as-guile-syntax datum))))
    (_ (cons #f (as-guile-syntax (map-library (const #f) (syntax->datum set)))))))

(define (expand-import-sets form sets)
  "Load what SETS, a list of parts of FORM, choose.  Return the forms that do
the same when compiled code runs, and the sets for Guile to import after them."
  (let ((results (with-loading-lock
                  (map-in-order (lambda (set) (expand-import-set form set)) sets))))
    (values (filter-map car results) (map cdr results))))
