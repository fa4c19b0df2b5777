;;; What `guild check' needs of Guile's syntax objects, module registry and collector.

(define-module (conditions internal guile expansion)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module ((system foreign) #:select (int pointer->procedure size_t))
  #:use-module ((system syntax internal) #:select (syntax? syntax-expression))
  #:use-module ((system vm vm) #:select (call-with-stack-overflow-handler))
  #:export (unwrap
            call-with-bounded-expansion
            grow-heap!
            modules-being-loaded
            register-module!))

(define (unwrap form)
  "Return the pair or the atom inside FORM, as the reader made it.  The elements
of a pair are still wrapped, and changing one changes FORM."
  (if (syntax? form) (syntax-expression form) form))

(define max-stack-words (* 4 1024 1024))

(define (call-with-bounded-expansion thunk)
  "Call THUNK, and raise an error if a macro recurs until the stack is very deep."
  (call-with-stack-overflow-handler
   max-stack-words thunk
   (lambda () (error "a macro or an import seems to recur with no end"))))

(define (grow-heap!)
  "Make room for the garbage of expansion.  Each new process would otherwise spend a
quarter of its time in collections, while its heap grows."
  ((pointer->procedure int (dynamic-func "GC_expand_hp" (dynamic-link)) (list size_t))
   (* 24 1024 1024)))

(define (modules-being-loaded)
  "Return the names of the modules whose files are being loaded, innermost first."
  (map (match-lambda
         ((directory . name)
          (map string->symbol (string-split (string-append directory name) #\/))))
       autoloads-in-progress))

(define (register-module! name module)
  "Make NAME stand for MODULE from now on; or if that is #f, for a module that has
yet to be defined.  Those who imported the old one keep it."
  (let ((old (resolve-module name #f))
        (new (or module (make-module))))
    (unless module
      (set-module-name! new name)
      (set-module-kind! new 'directory))
    (set-module-submodules! new (module-submodules old))
    (module-define-submodule! (resolve-module (drop-right name 1) #f) (last name) new)))
