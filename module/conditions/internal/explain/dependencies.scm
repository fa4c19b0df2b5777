;;; The files on which the compiled form of a file depends.
;;;
;;; Any module that it imports, however indirectly, may have lent it a macro, or a
;;; procedure that a macro calls.  The search stops at a file that has a digest.

(define-module (conditions internal explain dependencies)
  #:use-module (conditions internal compiler analysis)
  #:use-module (conditions internal explain cache)
  #:use-module (conditions internal explain loader)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (find-dependencies))

(define (for-each-list proc datum)
  (let walk ((datum datum))
    (when (pair? datum)
      (proc datum)
      (let next ((rest datum))
        (when (pair? rest)
          (walk (car rest))
          (next (cdr rest)))))))

(define (module-file-name name)
  (and (every symbol? name) (string-join (map symbol->string name) "/")))

(define (find-dependencies file forms tree modules path)
  "Return the dependencies of FILE, other than itself.  Its FORMS were expanded to TREE in
MODULES.  PATH was the load path before that."
  (define seen (make-hash-table))
  (define found '())
  (define (first-time? key)
    (and (not (hash-ref seen key)) (hash-set! seen key #t)))
  (define* (add-file! name #:optional (sought ""))
    (when (and name (file-exists? name))
      (let ((name (canonicalize-path name)))
        (when (first-time? (string-append sought ":" name))
          (let ((digest (loaded-digest name path)))
            (set! found (cons (file-dependency name sought path digest) found))
            (unless digest
              (for-each (compose add-file! dependency-file) (loaded-dependencies name))))))))
  (define (add-sought! name)
    (add-file! (%search-load-path name) name))
  (define (add-imports! module)
    (for-each (compose add-module! module-name) (module-uses module)))
  (define (add-module! name)
    (when (first-time? name)
      (let* ((sought (module-file-name name))
             (source (and sought (%search-load-path sought))))
        (when (and source (not (string-prefix? (%library-dir) source)))
          (add-sought! sought))
        (when (or (not source)
                  (and (project-file? source)
                       (not (loaded-digest (canonicalize-path source) path))))
          (and=> (resolve-module name #f #:ensure #f) add-imports!)))))
  ;; What an `include' brought has places in its file.  But a macro may drop the places.
  (define (add-source! name)
    (when (and (string? name) (first-time? name))
      (let ((source (or (and (not (absolute-file-name? name)) (%search-load-path name)) name)))
        (when (project-file? source)
          (add-file! source)))))
  (define add-mentioned!
    (match-lambda
      (((or '@ '@@) ((? symbol? name) ...) _) (add-module! name))
      (('include-from-path (? string? name)) (add-sought! name))
      (((or 'include 'include-ci 'include-library-declarations) (? string? names) ...)
       (for-each (lambda (name)
                   (add-file! (if (absolute-file-name? name)
                                  name
                                  (in-vicinity (dirname file) name))))
                 names))
      (_ #f)))
  (first-time? (string-append ":" file))
  (for-each add-imports! modules)
  (for-each-list add-mentioned! (syntax->datum forms))
  (for-each-node (lambda (node) (add-source! (assq-ref (or (tree-il-src node) '()) 'filename)))
                 tree)
  found)
