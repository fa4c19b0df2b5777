;;; What a name means in a module, without loading a module or running a binder.

(define-module (conditions internal guile bindings)
  #:use-module (srfi srfi-1)
  #:export (visible-variable
            name-in-module
            own-variables))

(define (variables-named name module)
  "Return the variables that MODULE has or imports as NAME."
  (let ((own (hashq-ref (module-obarray module) name)))
    (if (and own (variable-bound? own))
        (list own)
        (append-map (lambda (interface) (variables-named name interface))
                    (module-uses module)))))

(define (visible-variable module name)
  "Return the variable that NAME refers to in MODULE, or #f.  Of two that are
imported, the later wins, as it does by default."
  (let ((variables (variables-named name module)))
    (and (pair? variables)
         (last (or (let ((others (delq (hashq-ref (module-obarray the-root-module) name)
                                       variables)))
                     (and (pair? others) others))
                   variables)))))

(define (name-in-module module variable)
  "Return the name under which MODULE itself defines VARIABLE, or #f."
  (hash-fold (lambda (name own found) (if (eq? own variable) name found))
             #f (module-obarray module)))

(define (own-variables module)
  "Return an alist of the names that MODULE itself defines, and their values."
  (hash-fold (lambda (name variable alist)
               (if (variable-bound? variable) (acons name (variable-ref variable) alist) alist))
             '() (module-obarray module)))
