;;; Looking at the modules that are loaded, without loading any or running a
;;; binder.

(define-module (conditions internal guile module-tree)
  #:use-module (srfi srfi-1)
  #:export (loaded-modules
            own-names
            owns?
            visible-value
            loaded-module
            name-in-module
            own-variables
            visible-variable
            own-variable))

(define (loaded-module name)
  "Return the module called NAME if it has been defined, or else #f."
  (let ((module (resolve-module name #f #:ensure #f)))
    (and module (module-public-interface module) module)))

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

(define (name-in-module module variable)
  "Return the name under which MODULE itself defines VARIABLE, or #f."
  (hash-fold (lambda (name own found) (if (eq? own variable) name found))
             #f (module-obarray module)))

(define (own-variables module)
  "Return an alist of the names that MODULE itself defines, and their values."
  (hash-fold (lambda (name variable alist)
               (if (variable-bound? variable) (acons name (variable-ref variable) alist) alist))
             '() (module-obarray module)))

(define (variables-named name module outer)
  (cond ((memq module outer) '())
        ((or (hashq-ref (module-obarray module) name)
             ;; Of two imports, this has the one that was chosen.
             (hashq-ref (module-import-obarray module) name))
         => list)
        (else (append-map (lambda (interface) (variables-named name interface (cons module outer)))
                          (module-uses module)))))

(define (visible-variable module name)
  "Return the variable that NAME refers to in MODULE, if it has a value; or #f.  Of two that are
imported, the later wins, as it does by default, and any wins over the core's."
  (let* ((all (filter variable-bound? (variables-named name module '())))
         (others (delq (hashq-ref (module-obarray the-root-module) name) all)))
    (and (pair? all) (car (last-pair (if (null? others) all others))))))

(define (visible-value module name default)
  "Return the value that NAME has in MODULE, or DEFAULT if it has none."
  (let ((variable (visible-variable module name)))
    (if variable (variable-ref variable) default)))

(define (own-variable module name)
  "Return the variable NAME of MODULE itself, with a value or without; or #f."
  (hashq-ref (module-obarray module) name))
