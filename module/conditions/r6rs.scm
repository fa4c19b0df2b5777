;;; R6RS conditions.  It stands in for (rnrs conditions), and for the parts
;;; of (rnrs) that define the &i/o types.

(define-module (conditions r6rs)
  #:use-module (conditions internal core)
  #:use-module (conditions internal support)
  #:autoload (conditions internal expand conditions) (expand-r6rs-definition)
  #:re-export-and-replace ((r6rs:condition . condition)
                           simple-conditions
                           condition?)
  #:replace (define-condition-type))

(re-export-module '(conditions internal dialects standard-types))
(re-export-module '(conditions internal dialects r6rs-records))

(define-syntax define-condition-type
  (lambda (form)
    "(define-condition-type type parent constructor predicate
  (field accessor) ...)
Define a condition type with its procedures.  CONSTRUCTOR takes the value
of each field, inherited ones first."
    (expand-r6rs-definition form)))

;; Guile runs an R6RS program in (guile-user), which has the core bindings,
;; and warns of each that (rnrs) overrides.  In a program that imports this
;; module, let (rnrs) win as before, but without the warning.
(let ((program (resolve-module '(guile-user)))
      (interface (module-public-interface (current-module))))
  (define (prefer-rnrs module name old _ new . rest)
    (and (eq? old the-scm-module)
         (eq? (car (module-name new)) 'rnrs)
         (memq interface (module-uses module))
         (module-variable new name)))
  (set-module-duplicates-handlers!
   program
   (cons prefer-rnrs (or (module-duplicates-handlers program)
                         (default-duplicate-binding-procedures)))))
