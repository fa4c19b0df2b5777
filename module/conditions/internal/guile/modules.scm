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
current module, let (rnrs) win over the core, and that module over (rnrs),
without a warning.  Any other program is as it was."
  (let ((program (resolve-module '(guile-user)))
        (ours (module-public-interface (current-module))))
    (define (rnrs? interface)
      (eq? (car (module-name interface)) 'rnrs))
    (define (settle module name old _ new . rest)
      (and (memq ours (module-uses module))
           (cond ((and (rnrs? new) (eq? old ours))
                  (module-variable old name))
                 ((or (and (rnrs? new) (eq? old the-scm-module))
                      (and (rnrs? old) (eq? new ours)))
                  (module-variable new name))
                 (else #f))))
    (set-module-duplicates-handlers!
     program
     (cons settle (or (module-duplicates-handlers program)
                      (default-duplicate-binding-procedures))))))
