;;; Hints for an unbound variable.

(define-module (conditions internal hints variables)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure code)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal hints exporters)
  #:use-module (conditions internal hints macros)
  #:use-module (conditions internal hints other-schemes)
  #:use-module (conditions internal hints scoping)
  #:use-module (conditions internal hints spelling)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source excerpt)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source text)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (explain-unbound-variable
            explain-missing-export))

(define (imported-names module)
  (append-map (lambda (interface)
                (append-map own-names (cons interface (module-uses interface))))
              (module-uses module)))

;;; What the source says.

(define (before? form at)
  (location<? (make-location #:line (form-line form) #:column (form-column form)) at))

(define (local-names around at)
  "Return the unquoted names before the location AT in the top-level form AROUND, which may be #f.
Among them are its local variables."
  (let collect ((form around) (names '()))
    (cond ((or (not form) (not (before? form at)) (eq? (form-prefix form) 'quote)) names)
          ((form-symbol form) => (lambda (name) (cons name names)))
          (else (fold collect names (form-children form))))))

;;; The hints.

(define (variable-hints name module forms at spelt-right?)
  "Return the hints for NAME, which is unbound in MODULE.  It is used at the location AT among
the top-level FORMS, which are none if the source is unknown.  If it seems SPELT-RIGHT?, no import
is offered as a near name."
  (receive (before after) (span (lambda (form) (before? form at)) forms)
    (match (find (lambda (form) (eq? name (and=> (defined-name form) form-symbol))) after)
      (#f (let* ((elsewhere (import-hints name module))
                 (imported (imported-names module))
                 (own (append (local-names (and (pair? before) (last before)) at)
                              (own-names module))))
            (match (list (near-names name own) (other-scheme-hints name forms) elsewhere)
              ((_ #f ()) (did-you-mean "'~a'" (near-names name own (if spelt-right? '() imported))))
              ((near other elsewhere)
               (append (did-you-mean "'~a'" (lset-difference eq? near imported))
                       (if (null? elsewhere) other elsewhere))))))
      (later (list (hint "'~a' is not defined until line ~a" name (form-line later)))))))

(define (selection-hints name from)
  "Return the hints for NAME, which the module named FROM does not export."
  (match (loaded-module from)
    (#f '())
    (module
     (if (owns? module name)
         (list (not-exported module name))
         (did-you-mean "'~a'" (near-names name (own-names
                                                (module-public-interface module))))))))

(define (comma-hints name)
  (and (string-index (symbol->string name) #\,)
       (list (hint "the comma is read as part of this name; spaces alone separate arguments"))))

(define (export-hints failure name)
  "If FAILURE is at an export of NAME, only the module's own names can be meant."
  (and (and=> (failure-form failure) (lambda (form) (inside? form '(define-module export))))
       (did-you-mean "'~a'" (near-names name (own-names (failure-module failure))))))

;;; The headers of modules.

(define (header-note source part label)
  (make-note #:kind 'origin #:excerpt (form-excerpt source part (list (cons part label)))))

(define (header-parts source)
  "Return the operands of the forms in SOURCE that import."
  (append-map form-operands
              (filter (lambda (form) (memq (form-operator form) '(define-module use-modules)))
                      (source-forms source))))

(define (unused-definition-notes source name)
  "Return a note on the one definition in SOURCE that nothing names, and that has a word of NAME."
  (define forms (source-forms source))
  (define (words name)
    (string-split (symbol->string name) #\-))
  (define (candidate form)
    (match (and (memq (form-operator form) '(define define*)) (defined-name form))
      ((and (? identity) (= form-symbol (? symbol? other)) defined)
       (and (pair? (lset-intersection string=? (words name) (words other)))
            (every (lambda (each) (or (eq? each form) (null? (occurrences other each)))) forms)
            defined))
      (_ #f)))
  (match (filter-map candidate forms)
    ((defined) (list (header-note source defined "is neither exported nor used in this file")))
    (_ '())))

(define (undefined-export-notes failure name)
  "Return notes if an imported module exports NAME but never defines it, or else #f."
  (any (lambda (interface)
         (let ((variable (own-variable interface name))
               (module (loaded-module (module-name interface))))
           (match (and variable (not (variable-bound? variable)) module (module-filename module)
                       (and=> (find-source (module-filename module)) loaded-source-file))
             (#f #f)
             (source
              (match (append-map (cut occurrences name <>) (source-forms source))
                (((? (cut inside? <> '(define-module export)) export) . _)
                 (and (not (find-definition name (source-forms source)))
                      (cons (header-note source export "is exported here, but never defined")
                            (unused-definition-notes source name))))
                (_ #f))))))
       (module-uses (failure-module failure))))

(define (import-notes failure name)
  "Return a note on the import that leaves NAME out, if the source has one."
  (define (omits? part)
    (match (form->datum part)
      ((or ((? pair? from) . _) from)
       (and=> (and (list? from) (pair? from) (every symbol? from) (loaded-module from))
              (lambda (module) (owns? (module-public-interface module) name))))))
  (match (and (failure-source failure) (not (visible-variable (failure-module failure) name))
              (filter omits? (header-parts (failure-source failure))))
    ((part) (list (header-note (failure-source failure) part
                               (%format "is imported here without '~a'" name))))
    (_ '())))

(define (failed-import? failure)
  (match (failure-throw-arguments failure)
    (("resolve-interface" _ ((? symbol?) _) . _) #t)
    (_ #f)))

(define (explain-unbound-variable failure)
  "Say why a binding of the name is not seen from here; or else offer a near name,
the module that has the name, or its later definition."
  (let ((name (failure-property failure 'what)))
    (if (and (symbol? name) (not (failed-import? failure)))
        (or (unknown-macro-hints failure)
            (hidden-binding-hints failure name)
            (comma-hints name)
            (export-hints failure name)
            (undefined-export-notes failure name)
            (let ((distant (distant-binding-hints failure name)))
              (append distant
                      (import-notes failure name)
                      (variable-hints name (failure-module failure)
                                      (or (and=> (failure-source failure) source-forms) '())
                                      (failure-location failure) (pair? distant)))))
        '())))

(define (explain-missing-export failure)
  "Say why a module does not export the name that an import selects."
  (if (failed-import? failure)
      (apply selection-hints (third (failure-throw-arguments failure)))
      '()))
