;;; Turning import sets with version references into ones that Guile takes.

(define-module (conditions internal import expand)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile loading)
  #:use-module (conditions internal import choosing)
  #:use-module (conditions internal import copies)
  #:use-module (conditions internal import doubling)
  #:use-module (conditions internal import provided)
  #:use-module (conditions internal import sets)
  #:use-module (conditions internal runtime)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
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

(define (imports-macros? set)
  (any (lambda (variable)
         (and (variable-bound? variable) (macro? (variable-ref variable))))
       (interface-variables
        (import-set->interface (match set (('for inner _ ...) inner) (_ set))))))

(define (expand-import-set form set)
  "Return a pair of a form that provides the library of SET, or #f, and the
set for Guile."
  (define copy #f)
  (define (provide name reference)
    (and (not (null? reference))
         (let ((constraint (constraint-of reference form set)))
           (set! copy (choose-copy name reference constraint))
           (let ((alias (provided-name name (copy-version copy))))
             (provide-as! alias (copy-version copy) (load-copy copy))
             alias))))
  (let ((datum (map-library provide (syntax->datum set))))
    (cons (and copy
               (let ((name (copy-name copy))
                     (version (copy-version copy)))
                 (with-syntax (((argument ...)
                                (as-guile-syntax
                                 (list (provided-name name version) name version
                                       (and (imports-macros? datum) (place-of copy))
                                       (assq-ref (or (syntax-source form) '())
                                                 'filename)))))
                   #'((@ (conditions internal import runtime) provide-version)
                      'argument ...))))
          (as-guile-syntax datum))))

(define (expand-import-sets form sets)
  "Load what SETS, a list of parts of FORM, choose.  Return the forms that do
the same when compiled code runs, and the sets for Guile to import after them."
  (let ((results (with-loading-lock
                  (map-in-order (lambda (set) (expand-import-set form set)) sets))))
    (values (filter-map car results) (map cdr results))))
