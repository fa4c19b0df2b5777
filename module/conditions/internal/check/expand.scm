;;; Expanding a file into Tree-IL, as the compiler does, but going on after an
;;; error.
;;;
;;; Expansion changes modules and the reader for good, so each file needs a
;;; process of its own.

(define-module (conditions internal check expand)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal check files)
  #:use-module (conditions internal check finding)
  #:use-module (conditions internal check forms)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile expansion)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source reader)
  #:use-module (conditions internal source switches)
  #:use-module (ice-9 control)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (expand-file
            import-ahead!
            name-defined-by))

;; A file, with those that it includes or loads.
(define-public-record unit make-unit
  (toplevels unit-toplevels)
  (findings unit-findings)        ;the errors of reading and expanding it
  (modules unit-modules)          ;an alist of the modules that it defines, by name
  (lost-forms unit-lost-forms)    ;data that did not expand, but may define names
  (incomplete? unit-incomplete?)) ;true if an import, or the end of a file, is missing

(define-public-record toplevel make-toplevel
  (form toplevel-form)
  (tree toplevel-tree)            ;#f if it did not expand
  (module toplevel-module))

(define max-errors-in-form 20)

(define (try thunk on-error)
  "Return the value of THUNK.  If it raises, return that of ON-ERROR for the
condition and the names of the modules that were being loaded."
  (define outer (modules-being-loaded))
  ((call/ec
    (lambda (escape)
      (with-exception-handler
          (lambda (obj)
            (let ((loading (drop-right (modules-being-loaded) (length outer))))
              (escape (lambda () (on-error (as-condition obj) loading)))))
        (lambda () (const (call-with-bounded-expansion thunk))))))))

(define (import-ahead! name)
  "Load the module NAME, so that the processes of several files can share it.  If
it fails, forget it, so that each of them sees the failure."
  (try (lambda () (resolve-interface name))
       (lambda (_ loading)
         (for-each (lambda (name) (register-module! name #f)) loading))))

;;; What an error says.

(define (as-condition obj)
  (define (misc-error message . irritants)
    (make-exception-from-throw 'misc-error (list #f message irritants #f)))
  (cond ((not (condition? obj)) (misc-error "non-condition object raised: ~S" obj))
        ((%exit-request? obj) (misc-error "a macro or an import called exit"))
        (else obj)))

(define (throw-of condition)
  (cons (exception-kind condition) (exception-args condition)))

(define (hidden-name condition)
  "Return (MODULE NAME) if CONDITION is about a #:hide of a name that is not there.  Guile has
them only in its message."
  (match (string-split (or (wg2:condition-ref condition 'message) "") (char-set #\` #\'))
    (("no binding " name (? (lambda (text) (string-prefix? " to hide in module " text)) text))
     (list (call-with-input-string (substring text (string-index text #\()) read)
           (string->symbol name)))
    (_ #f)))

(define (missing-import condition)
  "Return (MODULE) or (MODULE NAME) if CONDITION is about the lack of one."
  (match (throw-of condition)
    (('misc-error _ _ ("no code for module" module) . _) (list module))
    (('misc-error _ "no code for module ~S" (module) . _) (list module))
    (('unbound-variable "resolve-interface" _ (name module) . _) (list module name))
    ((= (lambda (_) (hidden-name condition)) (? pair? missing)) missing)
    (_ #f)))

(define (imports-any? name others)
  "Return true if the module NAME imports one of the names OTHERS, perhaps through other modules."
  (define seen (make-hash-table))
  (let search ((module (loaded-module name)))
    (and module (not (hashq-ref seen module)) (hashq-set! seen module #t)
         (any (lambda (import)
                (or (member (module-name import) others)
                    (search (loaded-module (module-name import)))))
              (module-uses module)))))

(define (find-datum datum form)
  (find-forms (lambda (part) (equal? (syntax->datum part) datum)) form))

(define (location-of datum form)
  "Return the location of DATUM within FORM, or else that of FORM."
  (match (find-datum datum form)
    (() (syntax-location form))
    (path (any syntax-location path))))

(define (location-in-module condition name)
  "Return the location, in the file of the module NAME, of the form that CONDITION is
about; or #f.  Guile gives some syntax errors no place."
  (match (list (wg2:condition-ref condition 'form) (module-file name))
    (((? pair? datum) (? string? file))
     (any (lambda (form) (any syntax-location (find-datum datum form))) (file-forms file)))
    (_ #f)))

(define (name-defined-by datum)
  "Return the name that DATUM defines if it is a plain definition, or else #f."
  (match datum
    (((= binder-kind 'define) target . _)
     (let unnest ((target target))
       (if (pair? target) (unnest (car target)) target)))
    (_ #f)))

(define (defines? tree name)
  (match tree
    (($ <toplevel-define> _ _ defined) (eq? defined name))
    (($ <seq> _ head tail) (or (defines? head name) (defines? tail name)))
    (_ #f)))

(define (changes-reader? datum)
  (any (lambda (name)
         (memq name '(%read-hash-procedures current-reader read-disable read-enable read-hash-extend
                      read-set!)))
       (symbols-in datum)))

(define (spoilt-path!)
  "If one of Guile's search paths has what is no string, take that out, and return an error."
  (any (lambda (name)
         (let ((path (module-ref the-root-module name)))
           (and (not (and (list? path) (every string? path)))
                (begin
                  (module-set! the-root-module name (if (list? path) (filter string? path) '()))
                  (make-exception-from-throw
                   'wrong-type-arg
                   (list #f "~A may only have strings, but now has ~S"
                         (list name (if (list? path) (car (remove string? path)) path)) #f))))))
       '(%load-path %load-compiled-path %load-extensions)))

(define (sets-load-path? datum)
  (match datum
    (('set! (or '%load-path '%load-extensions) . _) #t)
    ((? list?) (any sets-load-path? datum))
    (_ #f)))

;;; Expanding.

(define (expand-file file)
  "Return the unit of FILE.  Its macros and its imports run, but not its body."
  (define toplevels '())
  (define findings '())
  (define replaced-modules '())
  (define broken-imports '())
  (define lost '())
  (define repaired '())
  (define incomplete? #f)
  (define header-known? #t)

  (define* (found! condition location #:key import (outer '()))
    (set! findings
          (cons (make-finding #:condition (if (or (not location) (own-location condition))
                                              condition
                                              (with-location condition location))
                              #:location location #:import import #:outer-forms outer)
                findings)))

  (define (lose! form)
    (set! lost (cons (syntax->datum form) lost))
    (when (memq (form-operator form) '(define-module use-modules import include library
                                       define-library eval-when))
      (set! incomplete? #t)))

  (define (stand-in-for! modules)
    (set! incomplete? #t)
    (set! broken-imports (append modules broken-imports))
    (for-each define-module* modules))

  ;; Each of the next three notes an error in FORM, and returns true if it has
  ;; got round the error, so that FORM is worth another try.

  (define (after-failed-import condition loading form)
    (and (not (member (car loading) broken-imports))
         (begin
           ;; What an earlier import left half loaded is no fault of this one's.
           (unless (and (not (missing-import condition))
                        (imports-any? (car loading) broken-imports))
             (found! condition
                     (or (location-in-module condition (car loading))
                         (location-of (last loading) form))
                     #:import (car loading)))
           (stand-in-for! loading)
           #t)))

  (define (after-missing-import condition missing form)
    (match missing
      ((module)
       ;; The run may find it, once the header or the body has changed the path.
       (when (and header-known? (not (any (compose sets-load-path? syntax->datum toplevel-form)
                                          toplevels)))
         (found! condition (location-of module form)))
       (stand-in-for! missing))
      ((module name)
       (unless (member module broken-imports)
         (found! condition (location-of name form)))
       ;; It may be meant as a macro, so nothing is known of what it is used on.
       (module-define! (resolve-interface module) name
                       (make-syntax-transformer name 'macro
                                                (lambda (use) (lose! use) #'(identity #f))))))
    #t)

  (define (after-other-error condition form retry?)
    (define (defined-earlier? name)
      (any (lambda (toplevel) (defines? (toplevel-tree toplevel) name)) toplevels))
    (let* ((location (or (own-location condition)
                       (match (wg2:condition-ref condition 'form)
                         ((? pair? datum) (location-of datum form))
                         (_ #f))))
           (path (if location (forms-around location form) '())))
      (unless (or (if (pair? path) (memq (car path) repaired) retry?)
                  ;; It may be within the use of a macro that a missing import has.
                  (and (pair? broken-imports) (not location)
                       (eq? (exception-kind condition) 'syntax-error))
                  ;; A macro needs a procedure that only the interpreter would have.
                  (and (eq? (exception-kind condition) 'unbound-variable)
                       (defined-earlier? (wg2:condition-ref condition 'what))))
        (found! condition (or location (syntax-location form))
                #:outer (if (pair? path) (cdr path) '())))
      (match path
        ((part parent . outer)
         (lose! part)
         (replace-form! part #f parent)
         (set! repaired (append (cons parent outer) repaired))
         #t)
        (_ #f))))

  (define (expand form)
    (define module (current-module))
    (let retry ((errors 0))
      ;; A library that failed half way has made itself the current module.
      (set-current-module module)
      (try (lambda () (macroexpand form 'c '(compile load eval)))
           (lambda (condition loading)
             (if (and (< errors max-errors-in-form)
                      (cond ((pair? loading) (after-failed-import condition loading form))
                            ((missing-import condition)
                             => (lambda (what) (after-missing-import condition what form)))
                            (else (after-other-error condition form (positive? errors)))))
                 (retry (+ errors 1))
                 (begin (lose! form) #f))))))

  ;; The module may be loaded already.  Its old definitions would hide mistakes.  SRFI 1 has to
  ;; stay, as this file looks its names up when it first needs them.
  (define (start-module! name)
    (unless (or (assoc name replaced-modules) (equal? name '(srfi srfi-1)))
      (set! replaced-modules (acons name (loaded-module name) replaced-modules))
      (register-module! name #f)))

  (define (expand-toplevel form files)
    (define datum (syntax->datum form))
    ;; What Guile's own boot file loads would replace the expander.
    (match (and (not (eq? (current-module) the-root-module))
                (named-file datum (car files)))
      (#f
       (and=> (declared-module datum) start-module!)
       (let ((tree (expand form)))
         (and=> (spoilt-path!)
                (lambda (condition)
                  (set! header-known? #f)
                  (found! condition (syntax-location form))))
         (set! toplevels (cons (make-toplevel form tree (current-module)) toplevels))))
      ((? (lambda (file) (member (file-identity file) (map file-identity files))) file)
       (found! (make-exception-from-throw
                'misc-error (list #f "~S is read again and again, from within itself"
                                  (list file) #f))
               (syntax-location form)))
      (file (save-module-excursion (lambda () (expand-forms (cons file files)))))))

  ;; FILES are the one to read, and those that led to it.
  (define (expand-forms files)
    (define (reading port thunk)
      (try thunk
           (lambda (condition _)
             (set! incomplete? #t)
             ;; Guile then interprets the file, and reads each form after the last has run.
             (unless (any (compose changes-reader? syntax->datum toplevel-form)
                          (remove (lambda (toplevel)
                                    (eq? (form-operator (toplevel-form toplevel)) 'eval-when))
                                  toplevels))
               (found! condition (or (own-location condition)
                                     (make-location #:file (car files)
                                                    #:line (if port (+ (port-line port) 1) 1)))))
             the-eof-object)))
    (let ((port (reading #f (lambda () (open-source-file (car files))))))
      (when (port? port)
        (let next ()
          (let ((form (reading port (lambda () (read-form port)))))
            (unless (eof-object? form)
              (expand-toplevel form files)
              (next))))
        (close-port port))))

  (with-fluids ((current-reader #f)
                (%file-port-name-canonicalization #f))
    (save-module-excursion
     (lambda ()
       (set-current-module (resolve-module '(guile-user)))
       (set! header-known? (follow-header! file))
       (expand-forms (list file)))))
  (let ((modules (map (match-lambda ((name . _) (cons name (resolve-module name #f))))
                      replaced-modules)))
    ;; Only its macros are defined, so no one must import it.
    (for-each (match-lambda ((name . old) (register-module! name old))) replaced-modules)
    (make-unit (reverse toplevels) (reverse findings) modules lost
               (or incomplete? (not header-known?)))))
