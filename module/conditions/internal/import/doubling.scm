;;; Loading a copy beside the one that Guile gives.
;;;
;;; Such a copy is "doubled": it gets a private module name, and so has its own
;;; macros, types and state.
;;;
;;; The module (shapes util) of the directory /opt/a is loaded, from renamed
;;; source, as (from:/opt/a shapes/util).  Macros put such names in users'
;;; compiled files, so their form never changes.  They are flat, so that
;;; Guile asks for each module, and for no directory above it.

(define-module (conditions internal import doubling)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile loading)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal import cache)
  #:use-module (conditions internal import copies)
  #:use-module (conditions internal import renaming)
  #:use-module (conditions internal import sets)
  #:use-module (conditions internal import siblings)
  #:use-module (conditions internal runtime)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (doubled?
            load-copy
            private-name
            directory-behind
            serve-directory!))

;;; Private names.

(define (namespace directory)
  (string->symbol (string-append "from:" directory)))

(define (private-name directory name)
  (list (namespace directory) (string->symbol (module-stem name))))

(define served (make-hash-table))

(define (directory-behind directory)
  "Return where the private names of DIRECTORY are loaded from, or #f."
  (hash-ref served directory))

(define (serve-directory! directory actual)
  "Load the modules with the private names of DIRECTORY from ACTUAL, which
differs if they have moved since some code was compiled."
  (unless (directory-behind directory)
    (hash-set! served directory actual)
    (serve-submodules!
     (namespace directory)
     (lambda (symbol)
       (let ((name (map string->symbol (string-split (symbol->string symbol) #\/))))
         (or (hash-ref modules (cons actual name))
             (and=> (copy-in actual name) load-copy)))))))

;;; Which module a copy is.

(define modules (make-hash-table))

(define (key copy)
  (cons (copy-directory copy) (copy-name copy)))

(define (doubled? copy)
  "Return true if COPY is, or would be, loaded under a private name."
  (match (hash-ref modules (key copy))
    (#f (not (shared? copy)))
    (module (not (eq? module (loaded-module (copy-name copy)))))))

(define (load-copy copy)
  "Return the module that COPY defines.  It is loaded the first time."
  (or (and (not (copy-source copy)) (resolve-module (copy-name copy)))
      (hash-ref modules (key copy))
      (and (sharable? copy)
           (or (and (not (shared? copy)) (false-if-error (load-doubled copy)))
               (load-shared copy)))
      (load-doubled copy)))

(define (load-shared copy)
  "Let Guile load COPY.  Return #f if it turns out to have the compiled file of another copy."
  (resolve-interface (copy-name copy))
  ;; Code that was compiled elsewhere may know it by its private name.
  (serve-directory! (copy-directory copy) (copy-directory copy))
  (let ((module (loaded-module (copy-name copy))))
    (and (guile-gives? copy)
         (begin (hash-set! modules (key copy) module)
                module))))

;;; Doubling.

(define (cannot-double copy cause . args)
  (apply fail 'import '(unsupported) (copy-name copy)
         (string-append "cannot load ~A beside another copy of ~S: " cause
                        "; put its directory first on the load path")
         (copy-source copy) (copy-name copy) args))

(define (check-definitions copy)
  "Raise an error unless the file of COPY defines just its own module.  Any other
would keep its name, and overwrite the module of another version."
  (let ((names (map car (source-notes 'defines copy))))
    (when (eq? (car (copy-name copy)) 'conditions)
      (cannot-double copy "it is part of the library that does the loading"))
    (unless (member (copy-name copy) names)
      (cannot-double copy "no define-module or library form in it has that name"))
    (match (delete (copy-name copy) names)
      (() #t)
      ((other _ ...) (cannot-double copy "it also defines ~S" other)))))

(define (check-uses copy module)
  "Raise an error if MODULE imports a sibling that was not renamed, since that
would come from another version."
  (for-each (lambda (interface)
              (let ((own (sibling (copy-directory copy) (module-name interface))))
                (when (and own (doubled? own))
                  (cannot-double copy "it imports ~S by a computed name"
                                 (copy-name own)))))
            (append (module-uses module)
                    (module-uses (module-public-interface module)))))

(define (inputs-of copy)
  "Return a datum of all that the compiled code of COPY depends on."
  (define (chosen name reference)
    (false-if-error #:user-code
                    (best-copy (all-copies name) (reference->constraint reference))))
  (define (visit copy inputs)
    (cond ((assoc (key copy) inputs) inputs)
          ((not (copy-source copy)) (acons (key copy) (copy-version copy) inputs))
          (else
           (fold visit
                 (acons (key copy)
                        (cons* (doubled? copy) (copy-version copy)
                               (map file-stamp
                                    (cons (copy-source copy)
                                          (map car (source-notes 'includes copy)))))
                        inputs)
                 (append (filter-map (match-lambda
                                       ((name) (sibling (copy-directory copy) name)))
                                     (source-notes 'uses copy))
                         (filter-map (lambda (import) (apply chosen import))
                                     (source-notes 'imports copy)))))))
  (visit copy '()))

(define (in-fresh-module thunk)
  (save-module-excursion
   (lambda ()
     (set-current-module (make-fresh-user-module))
     (with-fluids ((current-reader #f))
       (thunk)))))

(define (call-with-forms copy proc)
  "Call PROC on a thunk that returns the next renamed form of COPY."
  (define directory (copy-directory copy))
  (define (rename name)
    (if (or (equal? name (copy-name copy))
            (and=> (sibling directory name) doubled?))
        (private-name directory name)
        name))
  (let ((read-form (renaming-reader copy rename (const #f))))
    (call-with-source (copy-source copy)
      (lambda (port)
        (in-fresh-module (lambda () (proc (lambda () (read-form port)))))))))

(define innermost-copy (make-fluid #f))

(define (compile-copy copy inputs)
  "Return a thunk for the compiled COPY.  Some code only runs interpreted, so
a failure gives #f, unless it is that of another copy that this one loads."
  (define source (copy-source copy))
  (simple-format (current-warning-port) ";;; compiling ~a\n" source)
  (call-with-guard
   (lambda (obj)
     (and (eq? (fluid-ref innermost-copy) copy)
          (not (%exit-request? obj))
          (lambda ()
            (simple-format (current-warning-port)
                           ";;; WARNING: compilation of ~a failed:\n;;; " source)
            (print-exception (current-warning-port) #f
                             (exception-kind obj) (exception-args obj))
            #f)))
   (lambda ()
     (let ((bytecode (call-with-forms copy forms->bytecode)))
       (cache-bytecode! source inputs bytecode)
       (bytecode->thunk bytecode)))))

(define (interpret next-form)
  (let ((form (next-form)))
    (unless (eof-object? form)
      (primitive-eval form)
      (interpret next-form))))

(define (run-copy copy)
  (let* ((inputs (inputs-of copy))
         (thunk (or (cached-thunk (copy-source copy) inputs)
                    (and %load-should-auto-compile (compile-copy copy inputs)))))
    (when %load-hook
      (%load-hook (copy-source copy)))
    (if thunk
        (in-fresh-module thunk)
        (call-with-forms copy interpret))))

(define (load-doubled copy)
  (let ((directory (copy-directory copy))
        (module (make-module))
        (loaded? #f))
    (check-definitions copy)
    (serve-directory! directory directory)
    (unless (equal? (directory-behind directory) directory)
      (cannot-double copy "compiled code uses that directory's name for ~A"
                     (directory-behind directory)))
    (set-module-name! module (private-name directory (copy-name copy)))
    (dynamic-wind
      ;; The copy's own define-module finds it here.
      (lambda () (hash-set! modules (key copy) module))
      (lambda ()
        (with-fluids ((innermost-copy copy))
          (run-copy copy))
        (unless (module-public-interface module)
          (cannot-double copy "running it did not define that module"))
        (check-uses copy module)
        (set! loaded? #t)
        module)
      (lambda ()
        (unless loaded?
          (hash-remove! modules (key copy)))))))
