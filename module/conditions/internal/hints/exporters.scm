;;; Which modules export a name: those that are loaded, and all of Guile's.

(define-module (conditions internal hints exporters)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal hints index)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (not-exported
            import-hints
            exported-macro?))

(define (rank name)
  (or (list-index (lambda (first) (eq? first (car name))) '(#f srfi ice-9))
      (cond ((memq (car name) '(rnrs scheme)) 4)
            ((assoc name guile-exports) 3)
            (else 0))))

(define (exporters name)
  "Return the names of the modules that export NAME, likeliest first."
  (stable-sort
   (delete-duplicates
    (append (filter-map (match-lambda ((module . names) (and (memq name names) module)))
                        guile-exports)
            (filter-map (lambda (module)
                          (let ((module-name (module-name module)))
                            (and (owns? (module-public-interface module) name)
                                 (not (memq 'internal module-name))
                                 ;; These are commands of guild.
                                 (not (eq? (car module-name) 'scripts))
                                 (not (assoc module-name guile-exports))
                                 (not (equal? module-name '(guile)))
                                 module-name)))
                        (loaded-modules))))
   (lambda (a b)
     (or (< (rank a) (rank b))
         (and (= (rank a) (rank b)) (< (length a) (length b)))))))

(define (not-exported module name)
  "Return the hint that MODULE keeps NAME to itself."
  (hint "~s defines '~a', but does not export it" (module-name module) name))

(define (import-hints name module)
  "Return the hints on how MODULE could import NAME."
  (define imported (map module-name (module-uses module)))
  (define (keeps-to-itself? other)
    (and (member (module-name other) imported)
         (not (equal? (module-name other) '(guile)))
         (not (assoc (module-name other) guile-exports))
         (owns? other name)))
  (match (delete (module-name module) (exporters name))
    ;; Then the error was in some other module, which the stack no longer tells.
    ((? (const (visible-variable module name))) '())
    (() (match (find keeps-to-itself? (loaded-modules))
          (#f '())
          (other (list (not-exported other name)))))
    ((first . others)
     (list (hint
            (if (member first imported)
                "'~a' is in ~s, but the import omits or renames it~a"
                "'~a' needs (use-modules ~s)~a")
            name first
            (match (list-head others (min 2 (length others)))
              (() "")
              (others (string-append "; it is also in "
                                     (string-join (map object->string others) " and ")))))))))

(define (exported-macro? name)
  "Return true if one of the modules exports a macro called NAME."
  (or (memq name guile-macros)
      (any (lambda (module)
             (let ((interface (module-public-interface module)))
               (and (owns? interface name) (macro? (visible-value interface name #f)))))
           (loaded-modules))))
