;;; Reading a module's source with other names for the modules in it.
;;;
;;; Forms are changed in place, so that they keep their source positions.

(define-module (conditions internal import renaming)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal import copies)
  #:use-module (conditions internal import sets)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (renaming-reader))

(define (for-each-pair proc obj)
  (when (pair? obj)
    (proc obj)
    (for-each-pair proc (cdr obj))))

(define (read-all file)
  (call-with-source file
    (lambda (port)
      (unfold eof-object? identity (lambda (_) (read port)) (read port)))))

(define (renaming-reader copy rename note)
  "Return a procedure that reads the next form of COPY from a port, with each
module NAME replaced by (RENAME NAME).  Included files are put in line.  NOTE
is told of (defines NAME), (includes FILE) and (imports NAME REFERENCE)."
  (define directory (copy-directory copy))
  (define files (list (copy-source copy))) ; being read, innermost first
  (define chooses-versions? #f)            ; whether `import' is ours by now

  (define (renamed name)
    (when (equal? name '(conditions import))
      (set! chooses-versions? #t))
    (rename name))

  (define (name! pair)
    (when (module-name? (car pair))
      (set-car! pair (renamed (car pair)))))

  (define (interface! pair)
    (match (car pair)
      (((? pair?) . options) (name! (car pair)) (data! options))
      (_ (name! pair))))

  (define (module-options! options)
    (for-each-pair (match-lambda
                     (((or #:use-module #:use-syntax #:autoload
                           ':use-module ':use-syntax ':autoload)
                       . (? pair? rest))
                      (interface! rest))
                     (_ #f))
                   options))

  (define (library-name name reference)
    "Return NAME renamed and with its REFERENCE, or #f if it stays."
    (let ((new (renamed name)))
      (and (not (equal? new name))
           (append new (list reference)))))

  (define (import-sets! sets ours?)
    (define (replace name reference)
      (if (and ours? (not (null? reference)))
          (begin (note (list 'imports name reference)) #f)
          (library-name name reference)))
    (for-each-pair (lambda (pair) (set-car! pair (map-library replace (car pair))))
                   sets))

  (define (library! form name version)
    (set-car! (cdr form) (or (library-name name version) (cadr form)))
    (elements! (cddr form)))

  (define (included file)
    "Return the renamed forms of FILE, or #f to leave it to Guile."
    (let ((forms (and (regular-file? file)
                      (not (member (canonicalize-path file) files))
                      (begin (note (list 'includes file))
                             (false-if-error #:user-code (read-all file))))))
      (when forms
        (set! files (cons (canonicalize-path file) files))
        (for-each code! forms)
        (set! files (cdr files)))
      forms))

  (define (include! form names wrap)
    (let ((contents (map-in-order included names)))
      (when (every identity contents)
        (match (wrap (concatenate contents))
          ((head . tail) (set-car! form head) (set-cdr! form tail))))))

  (define (beside name)
    (if (absolute-file-name? name) name (in-vicinity (dirname (car files)) name)))

  (define (own-file name)
    (search-path (list directory) name %load-extensions))

  (define (as-begin forms)
    (cons #'begin forms))

  (define (code! form)
    (match form
      (((or 'quote 'quasiquote 'export 're-export '@ '@@) _ ...) (data! form))
      (('define-module (? module-name? name) . options)
       (note (list 'defines name))
       (name! (cdr form))
       (module-options! options))
      (('use-modules . interfaces) (for-each-pair interface! interfaces))
      (('import . sets) (import-sets! sets chooses-versions?))
      (((or 'library 'define-library) (= parse-library-name (name . version))
        body ...)
       ;; Without a body, it is a test in cond-expand.
       (unless (null? body)
         (note (list 'defines name)))
       (library! form name version))
      (('module-version-case name . clauses)
       (name! (match name (('module (? pair?)) (cdr name)) (_ (cdr form))))
       (elements! clauses))
      (((or 'include 'include-ci) (? string? names) ..1)
       (include! form (map beside names) as-begin))
      (('include-library-declarations (? string? names) ..1)
       (include! form (map beside names)
                 (lambda (forms) (list #'cond-expand (cons 'guile forms)))))
      (((or 'include-from-path 'load-from-path 'primitive-load-path)
        (? string? (= own-file (? string? file))))
       (set-car! (cdr form) file)
       (when (eq? (car form) 'include-from-path)
         (include! form (list file) as-begin)))
      (((or 'resolve-module 'resolve-interface 'require-module-version) name _ ...)
       (elements! (cdr form))
       (set-car! (cdr form)
                 (list #'(@ (conditions internal import runtime) own-name)
                       directory name)))
      (((or 'define 'define* 'define-public 'lambda 'lambda*) (? pair? formals)
        . body)
       (for-each-pair (lambda (pair) (data! (car pair))) formals)
       (elements! body))
      (('case key (? pair? clauses) ...)
       (code! key)
       (for-each elements! (map cdr clauses)))
      ((? pair?)
       (mention form)
       (elements! form))
      (_ #f)))

  (define (elements! forms)
    (for-each-pair (lambda (pair) (code! (car pair))) forms))

  (define (mention form)
    "Tell RENAME of a list that looks like a module name, since a macro may use it so."
    (when (and (module-name? form) (pair? (cdr form)))
      (rename form)))

  ;; Quoted data is searched too, since define-macro returns code in that form.
  (define (data! form)
    (match form
      (((or '@ '@@) (? module-name?) (? symbol?)) (name! (cdr form)))
      (((or 'unquote 'unquote-splicing) code) (code! code))
      (('quote (? module-name? name)) (rename name))
      ((? pair?)
       (mention form)
       (for-each-pair (lambda (pair) (data! (car pair))) form))
      (_ #f)))

  (lambda (port)
    (let ((form ((or (fluid-ref current-reader) read) port)))
      (code! form)
      form)))
