;;; What Guile's module system keeps to itself.

(define-module (conditions internal guile modules)
  #:export (replacement?
            mark-replacement!
            prefer-rnrs-in-programs!))

(define (replacement? interface name)
  "Return true if INTERFACE exports NAME as #:replace does."
  (hashq-ref (module-replacements interface) name))

(define (mark-replacement! interface name)
  "Make INTERFACE export NAME as #:replace does."
  (hashq-set! (module-replacements interface) name #t))

(define (prefer-rnrs-in-programs!)
  "Guile runs an R6RS program in (guile-user), which has the core bindings,
and warns of each that (rnrs) overrides.  In a program that imports the
current module, let (rnrs) win as before, but without the warning."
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
                           (default-duplicate-binding-procedures))))))
