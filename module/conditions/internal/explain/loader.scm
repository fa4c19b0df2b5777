;;; Loading the project's files as explained code.
;;;
;;; This is all that a run needs when the cache is fresh.  The compiler is autoloaded.

(define-module (conditions internal explain loader)
  #:use-module (conditions internal explain build-directories)
  #:use-module (conditions internal explain cache)
  #:use-module (conditions internal explain sources)
  #:use-module (conditions internal fallback)
  #:use-module (conditions internal guile load-hook)
  #:use-module (ice-9 match)
  #:autoload (conditions internal explain dependencies) (find-dependencies)
  #:autoload (conditions internal explain evaluate) (call-from-form compile-port evaluate-port)
  #:autoload (conditions internal explain warnings) (hold-warnings! show-warnings)
  #:export (explain-loads!
            load-script
            finish-loads
            current-expansion
            project-file?
            known-dependencies))

;;; Whose a file is.

(define (real-directory name)
  (and name (file-exists? name) (string-append (canonicalize-path name) "/")))

(define library-prefixes
  (let ((ours (real-directory (and=> (%search-load-path "conditions/internal/explain/loader")
                                     (lambda (file)
                                       (dirname (dirname (dirname (dirname file)))))))))
    (filter identity
            (cons (real-directory (and=> (%search-load-path "ice-9/boot-9")
                                         (lambda (file) (dirname (dirname file)))))
                  (map (lambda (name) (and ours (string-append ours name)))
                       '("conditions/" "conditions.scm"))))))

(define (project-file? file)
  "Return true if FILE exists, and is neither Guile's nor ours."
  (and=> (false-if-error (canonicalize-path file))
         (lambda (file)
           (not (or-map (lambda (prefix) (string-prefix? prefix file)) library-prefixes)))))

;;; What has been loaded.

(define dependencies (make-hash-table))             ;of each file, by its canonical name
(define files-by-module (make-weak-key-hash-table)) ;whose macros a later file may use

(define (known-dependencies file)
  "Return the dependencies of FILE, a canonical name, if it was loaded as a whole."
  (hash-ref dependencies file '()))

;; While a form is being expanded, a box for that form; or else #f.
(define current-expansion (make-fluid #f))

(define warned? #f)
(define fresh? #f)
(define compile-scripts? #t)

;;; Loading.

(define (open-source file)
  (with-fluids ((%file-port-name-canonicalization 'relative))
    (open-input-file file #:guess-encoding #t #:encoding "UTF-8")))

(define (context port module)
  (object->string (list (port-filename port) (read-options) (read-hash-characters)
                        (hashq-ref files-by-module module '()))))

(define (read-hash-characters)
  (map car (fluid-ref %read-hash-procedures)))

(define (whole-file-thunk file)
  "Return a thunk that runs FILE, or #f if it cannot be compiled before it runs."
  (let* ((port (open-source file))
         (file (canonicalize-path file))
         (context (context port (current-module))))
    (define (finish thunk needed)
      (close-port port)
      (hash-set! dependencies file needed)
      thunk)
    (note-source! (port-filename port) file)
    (or (match (and (not fresh?) (read-entry file context))
          ((bytecode . needed)
           (and=> (and (not warned?) (take-warnings file))
                  (lambda (text) (display text (current-warning-port))))
           (and=> (false-if-error (bytecode->thunk bytecode))
                  (lambda (thunk) (finish thunk needed))))
          (#f #f))
        (let ((itself (file-dependency file))
              (earlier (hashq-ref files-by-module (current-module) '()))
              (path %load-path))
          (compile-port port
                        (lambda (bytecode forms tree modules warnings)
                          (unless (string-null? warnings)
                            (set! warned? #t)
                            (false-if-error (hold-warnings! file warnings tree (car modules))))
                          (let ((needed (cons itself (find-dependencies file forms tree modules
                                                                        earlier path))))
                            (write-entry file context bytecode needed)
                            (finish (bytecode->thunk bytecode) needed))))))))

(define (run-port file port how)
  (let* ((module (current-module))
         (compile? (or (eq? how 'load-from-path) (and (eq? how 'load) compile-scripts?)))
         (regular? (eq? (stat:type (stat port)) 'regular))
         (thunk (and compile? regular? (whole-file-thunk file))))
    (when regular?
      (let ((file (canonicalize-path file))
            (earlier (hashq-ref files-by-module module '())))
        (note-source! (port-filename port) file)
        (unless (member file earlier)
          (hashq-set! files-by-module module (cons file earlier)))))
    (cond (thunk (seek port 0 SEEK_END)
                 (thunk))
          (else (evaluate-port port)))))

(define (load-port file port how)
  "Load FILE, which is open on PORT.  If a form that is being expanded asked for it, that
form gets a frame, as it has when its compiled code asks."
  (match (fluid-ref current-expansion)
    (#f (run-port file port how))
    (expansion (with-fluids ((current-expansion #f))
                 (call-from-form (variable-ref expansion)
                                 (lambda () (run-port file port how)))))))

(define (load-script file)
  "Load FILE as `guile' loads a script."
  (let* ((name (if (absolute-file-name? file) file (in-vicinity (getcwd) file)))
         (port (begin (unless (file-exists? file)
                        (open-input-file file))
                      (open-source name))))
    (save-module-excursion
     (lambda ()
       (with-fluids ((current-reader #f)
                     (%file-port-name-canonicalization 'relative))
         (run-port name port 'load))))
    (close-port port)))

(define* (explain-loads! #:key recompile? interpret-scripts?)
  "From now on, load the project's files as explained code.  RECOMPILE? ignores the cache.
INTERPRET-SCRIPTS? gives a script, and what `load' loads, the meaning that it has when Guile
does not compile it."
  (set! fresh? recompile?)
  (set! compile-scripts? (not interpret-scripts?))
  (set! %load-compiled-path (without-build-directories %load-compiled-path))
  (intercept-loads! project-file? load-port cache-directory))

(define (finish-loads)
  "Show the compiler's warnings, now that the program has ended."
  (when warned?
    (show-warnings)))
