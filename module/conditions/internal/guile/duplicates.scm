;;; Exports that give way to those of any other module.
;;;
;;; When two imports have one name, Guile warns and takes the later one.  So adding
;;; an export would break a program that gets the same name from its own module.

(define-module (conditions internal guile duplicates)
  #:export (yield-to-other-imports!))

(define (yield-to-other-imports! weak)
  "Where the current module exports a name of the interface WEAK, let any other import
of that name win silently.  This holds in scripts, and in modules that import the
current one in their `define-module'."
  (define ours (module-public-interface (current-module)))
  (define (yield _module name old _old-value new . _)
    (and (module-local-variable weak name)
         (cond ((eq? old ours) (module-variable new name))
               ((eq? new ours) (module-variable old name))
               (else #f))))
  (define (add-handler! module)
    (let ((handlers (or (module-duplicates-handlers module)
                        (default-duplicate-binding-procedures))))
      (unless (memq yield handlers)
        (set-module-duplicates-handlers! module (cons yield handlers)))))
  ;; A program may read its handlers' names and set them again, so ours needs a name
  ;; that Guile knows.  Running `replace' twice does no harm.
  (set-procedure-property! yield 'name 'replace)
  (add-handler! (resolve-module '(guile-user)))
  (add-hook! module-defined-hook
             (lambda (module)
               (when (memq ours (module-uses module))
                 (add-handler! module)))))
