;;; Looking at the modules that are loaded, without loading any or running a
;;; binder.

(define-module (conditions internal guile module-tree)
  #:export (loaded-modules
            own-names
            owns?
            visible-value))

(define (loaded-modules)
  "Return the named modules that have been loaded."
  (define seen (make-hash-table))
  (let collect ((parent (resolve-module '() #f)) (found '()))
    (hash-fold (lambda (name module found)
                 ;; The name of an anonymous module starts with a space.
                 (if (or (string-prefix? " " (symbol->string name))
                         (hashq-ref seen module))
                     found
                     (begin
                       (hashq-set! seen module #t)
                       (collect module (if (module-public-interface module)
                                           (cons module found)
                                           found)))))
               found (module-submodules parent))))

(define (own-names module)
  "Return the names that have a value in MODULE itself."
  (hash-fold (lambda (name variable names)
               (if (variable-bound? variable) (cons name names) names))
             '() (module-obarray module)))

(define (owns? module name)
  "Return true if NAME has a value in MODULE itself."
  (and=> (hashq-ref (module-obarray module) name) variable-bound?))

(define (visible-value module name default)
  "Return the value that NAME has in MODULE, or DEFAULT if it has none."
  (let ((variable (let search ((module module) (outer '()))
                    (and (not (memq module outer))
                         (or (hashq-ref (module-obarray module) name)
                             ;; Of two imports, this has the one that was chosen.
                             (hashq-ref (module-import-obarray module) name)
                             (or-map (lambda (interface) (search interface (cons module outer)))
                                     (module-uses module)))))))
    (if (and variable (variable-bound? variable)) (variable-ref variable) default)))
