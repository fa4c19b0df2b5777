;;; Loading the project's files as explained code.
;;;
;;; This is all that a run needs when the cache is fresh.  The compiler is autoloaded.

(define-module (conditions internal explain loader)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal explain build-directories)
  #:use-module (conditions internal explain cache)
  #:use-module (conditions internal guile core-format)
  #:use-module (conditions internal guile load-hook)
  #:use-module (conditions internal source reader)
  #:use-module (ice-9 match)
  #:autoload (conditions internal explain dependencies) (find-dependencies)
  #:autoload (conditions internal explain evaluate) (compile-port evaluate-port with-frame-of)
  #:autoload (conditions internal explain warnings) (hold-warnings! review-warnings! show-warnings)
  #:export (explain-loads!
            load-script
            finish-loads
            current-expansion
            use-guiles-evaluator!
            own-compiler?))

;;; What has been loaded.

;; A later file may use the macros of those that were loaded into the same module.  For each
;; module this has a digest of all those, and then the digest of each.
(define digests-by-module (make-weak-key-hash-table))

(define (module-digests module)
  (hashq-ref digests-by-module module '("")))

(define (note-module-file! module file)
  (let ((dependencies (cons (file-dependency file) (loaded-dependencies file))))
    (match (cons (digest dependencies) (module-digests module))
      ((new all . each)
       (unless (member new each)
         (hashq-set! digests-by-module module (cons* (digest dependencies all) new each)))))))

;; While a form is being expanded, a box for that form; or else #f.
(define current-expansion (make-fluid #f))

(define warned? #f)
(define fresh? #f)
(define trusted? #t)
(define compile-scripts? #t)

;;; Loading.

(define (open-named-as-guile-does file)
  (with-fluids ((%file-port-name-canonicalization 'relative))
    (open-source file)))

(define (context port module)
  (object->string (list (port-filename port) (read-options) (read-hash-characters)
                        (car (module-digests module)))))

(define (read-hash-characters)
  (map car (fluid-ref %read-hash-procedures)))

(define (compile-entry file port)
  "Return an entry for FILE, which is open on PORT, or #f if it cannot be compiled."
  (let ((itself (file-dependency file))
        (path %load-path))
    (compile-port port
                  (lambda (bytecode explained? forms tree modules warnings)
                    (unless (null? warnings)
                      (set! warned? #t)
                      (false-if-error (hold-warnings! file warnings (car modules))))
                    (make-entry bytecode explained?
                                (cons itself (find-dependencies file forms tree modules path)))))))

(define (whole-file-thunk file)
  "Return a thunk that runs FILE, or #f if it cannot be compiled before it runs."
  (let* ((port (open-named-as-guile-does file))
         (file (canonicalize-path file))
         (context (context port (current-module)))
         (path %load-path))
    (define (entry->thunk entry)
      (bytecode->thunk (entry-bytecode entry) (entry-explained? entry) (load-time file)))
    (define (finish entry thunk)
      (and thunk (note-loaded! file (entry-dependencies entry) path) thunk))
    (note-source! (port-filename port) file)
    (let ((thunk (or (and=> (and (not fresh?) (read-entry file context))
                            (lambda (entry)
                              (and=> (and (not warned?) (take-warnings file))
                                     (lambda (text) (display text (current-warning-port))))
                              (finish entry (false-if-error (entry->thunk entry)))))
                     (and=> (call-as-tool (lambda () (compile-entry file port)))
                            (lambda (entry)
                              (write-entry file context entry)
                              (finish entry (entry->thunk entry)))))))
      (close-port port)
      thunk)))

(define (run-port file port how)
  (let* ((module (current-module))
         (compile? (or (eq? how 'load-from-path) (and (eq? how 'load) compile-scripts?)))
         (regular? (eq? (stat:type (stat port)) 'regular))
         (thunk (and compile? regular? (whole-file-thunk file))))
    (when regular?
      (note-source! (port-filename port) (canonicalize-path file))
      (note-module-file! module (canonicalize-path file)))
    (cond (thunk (seek port 0 SEEK_END)
                 (call-with-values thunk
                   (lambda results
                     (when warned?
                       (call-as-tool (lambda () (review-warnings!))))
                     (apply values results))))
          (else ((call-as-tool (lambda () evaluate-port)) port)))))

(define (load-port file port how)
  "Load FILE, which is open on PORT.  If a form that is being expanded asked for it, that
form gets a frame, as it has when its compiled code asks."
  (match (fluid-ref current-expansion)
    (#f (run-port file port how))
    (expansion (with-fluids ((current-expansion #f))
                 (call-as-program
                  (call-as-tool
                   (lambda ()
                     (with-frame-of (variable-ref expansion)
                                    (lambda () (run-port file port how))))))))))

(define (load-script file)
  "Load FILE as `guile' loads a script."
  (let* ((name (if (absolute-file-name? file) file (in-vicinity (getcwd) file)))
         (port (begin (unless (file-exists? file)
                        (open-input-file file))
                      (open-named-as-guile-does name))))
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
    (call-as-tool (lambda () (show-warnings)))))

(define (use-guiles-evaluator!)
  "Note that our compiler must not be used, even for single forms."
  (set! trusted? #f))

(define (own-compiler?)
  "Return true unless use-guiles-evaluator! was called."
  trusted?)
