;;; Every use of a name in the project that `guild explain' has loaded.
;;;
;;; To say that a value can only have come from here, all the other uses must be seen.  So whatever
;;; hides one, such as a macro or a file that has changed, makes the search give up.

(define-module (conditions internal origin project)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal failure code)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source text)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (call-searching
            give-up
            project-uses
            calls-of
            uses-of
            operator-call
            forms-headed
            assigned-by-name?
            assigned-in-project?))

(define search-tag (make-prompt-tag 'search))
(define script-module (make-fluid #f))

(define seconds-allowed 1/4)

(define (call-searching expression thunk)
  "Return the value of THUNK, a search that starts from EXPRESSION; or #f if it gives up."
  (and (pair? (noted-files))
       (call-with-prompt search-tag
         (lambda ()
           (with-fluids ((script-module (or (fluid-ref script-module)
                                            (if (module-filename (expression-module expression))
                                                (resolve-module '(guile-user))
                                                (expression-module expression)))))
             (false-if-error (call-with-deadline seconds-allowed thunk))))
         (const #f))))

(define (give-up)
  "End the innermost search."
  (abort-to-prompt search-tag))

(define (project-files)
  (map (lambda (file)
         (make-expression #:source (or (loaded-source-file file) (give-up))
                          #:module (or (module-of-file file) (fluid-ref script-module))))
       (noted-files)))

(define (in-header? form)
  (any (lambda (outer)
         (memq (form-operator outer) '(define-module export import re-export use-modules)))
       (form-ancestors form)))

(define (in-macro? form)
  (any (lambda (outer) (binds-as? outer 'define-syntax 'define-macro 'let-syntax))
       (form-ancestors form)))

(define (file-occurrences file name)
  (define source (expression-source file))
  (check-deadline)
  ;; Most files need not even be parsed.
  (if (string-contains (source-text source) (symbol->string name))
      (append-map (lambda (form) (occurrences name form)) (source-forms source))
      '()))

(define* (uses-in file name #:optional (macros? #t))
  "Return the uses of NAME that have no local binding in the source of the expression FILE."
  (filter-map (lambda (form)
                (let ((use (subexpression file form #:frames '() #:call #f)))
                  (cond ((in-header? form) #f)
                        ((in-macro? form) (and macros? (give-up)))
                        (else (and (not (form-quoted? form)) (not (local-binding use)) use)))))
              (file-occurrences file name)))

(define* (project-uses name #:key (macros? #t))
  "Return an expression for each use of the top-level NAME.  Without MACROS?, those in macros are
left out, where they would end the search."
  (append-map (lambda (file) (uses-in file name macros?)) (project-files)))

(define (forms-headed name)
  "Return the project's lists that start with NAME, whatever that means there."
  (append-map (lambda (file)
                (filter-map (lambda (form)
                              (let ((parent (form-parent form)))
                                (and parent (eq? form (car (form-children parent))) parent)))
                            (file-occurrences file name)))
              (project-files)))

(define (assigns-by-name? form)
  "Return true if the symbol FORM names a variable of some module, in order to assign it."
  (match (map form-operator (take-at-most 2 (form-ancestors form)))
    (((or '@ '@@) 'set!) #t)
    ((_ (or 'module-set! 'module-define!)) (form-quoted? form))
    (_ #f)))

(define (assigned-by-name? name)
  "Return true if the project assigns a variable called NAME through its module."
  (any (lambda (file) (any assigns-by-name? (file-occurrences file name))) (project-files)))

(define (assigned-in-project? name expression)
  "Return true if any file of the project around EXPRESSION may assign a variable called NAME."
  (define (assigns? file)
    (let ((uses (file-occurrences file name)))
      (or (any assigns-by-name? uses)
          (and (pair? uses) (assigned? name (source-forms (expression-source file)))))))
  (and (pair? (noted-files))
       (not (call-searching expression (lambda () (not (any assigns? (project-files))))))))

(define (operator-call use)
  "Return the call of which the expression USE is the operator, or #f."
  (let* ((form (expression-form use))
         (parent (form-parent form)))
    (and parent (list-form? parent) (eq? form (car (form-children parent)))
         (subexpression use parent))))

(define (calls-of . names)
  "Return the calls of Guile's procedures NAMES.  Give up if one is used in another way."
  (append-map (lambda (name)
                (filter guiles-operator
                        (map (lambda (use) (or (operator-call use) (give-up)))
                             (project-uses name))))
              names))

(define (names-for variable name module)
  "Return the names under which MODULE sees VARIABLE, which is defined as NAME."
  (filter (lambda (name) (eq? (visible-variable module name) variable))
          (delete-duplicates
           (cons name (filter-map (lambda (interface)
                                    (and (not (eq? interface the-scm-module))
                                         (name-in-module interface variable)))
                                  (module-uses module))))))

(define (uses-of name site)
  "Return the uses of the top-level NAME that is defined in the file of the expression SITE."
  (let ((variable (visible-variable (expression-module site) name))
        (files (project-files)))
    (unless (any (lambda (file) (eq? (expression-source file) (expression-source site))) files)
      (give-up))
    (append-map (lambda (file)
                  (append-map (lambda (name) (uses-in file name))
                              (cond ((eq? (expression-source file) (expression-source site))
                                     (list name))
                                    (variable (names-for variable name (expression-module file)))
                                    (else '()))))
                files)))
