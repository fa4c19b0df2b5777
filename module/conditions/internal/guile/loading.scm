;;; The private parts of Guile that versioned imports need, to find, compile and
;;; load modules.

(define-module (conditions internal guile loading)
  #:use-module (conditions internal guile module-tree)
  #:autoload (system base compile) (compile)
  #:autoload (system base language) (language-joiner lookup-language)
  #:autoload (system vm loader) (load-thunk-from-memory)
  #:export (with-loading-lock
            load-path-of
            only-compiling?
            serve-submodules!
            import-set->interface
            forms->bytecode
            bytecode->thunk))

(define-syntax-rule (with-loading-lock body ...)
  "Evaluate BODY while no other thread loads a module."
  (call-with-module-autoload-lock (lambda () body ...)))

;; A module's file name is relative, so only the load path of that moment
;; tells which of several copies it is.
(define first-load-path %load-path)
(define load-paths (make-weak-key-hash-table))

(add-hook! module-defined-hook
           (lambda (module) (hashq-set! load-paths module %load-path)))

(define (load-path-of module)
  "Return the load path as it was when MODULE was defined, or else as early
as it is known."
  (hashq-ref load-paths module first-load-path))

(define (only-compiling?)
  "Return true if this process is `guild compile'."
  (and (loaded-module '(scripts compile))
       (member "compile" (command-line))
       #t))

(define (serve-submodules! parent find)
  "Make Guile take the module (PARENT SYMBOL) from (FIND SYMBOL), which gives
a module or #f, each time that it looks for it."
  (set-module-submodule-binder! (resolve-module (list parent) #f)
                                (lambda (_ symbol) (find symbol))))

(define (import-set->interface set)
  "Return the interface that Guile's `import' would use for the datum SET."
  (resolve-r6rs-interface set))

(define (forms->bytecode next-form)
  "Compile what the thunk NEXT-FORM returns, up to the end of file, as one
file.  A language with that reader would be shorter, but Guile would also use
it for each module that is auto-compiled meanwhile."
  (let next ((trees '()))
    (let ((form (next-form)))
      (if (eof-object? form)
          (compile ((language-joiner (lookup-language 'tree-il))
                    (reverse trees) (current-module))
                   #:from 'tree-il #:to 'bytecode #:env (current-module)
                   #:opts %auto-compilation-options)
          (next (cons (macroexpand form 'c '(compile load eval)) trees))))))

(define (bytecode->thunk bytecode)
  "Return a thunk that runs BYTECODE."
  (load-thunk-from-memory bytecode))
