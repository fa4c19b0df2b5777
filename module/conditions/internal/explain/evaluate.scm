;;; From source forms to explained code: a whole file, or one form after another.

(define-module (conditions internal explain evaluate)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal compiler compile)
  #:use-module (conditions internal compiler guile warnings)
  #:use-module (conditions internal compiler inlining)
  #:use-module (conditions internal compiler lost-locations)
  #:use-module (conditions internal compiler primitives)
  #:use-module (conditions internal core)
  #:use-module (conditions internal explain autoloads)
  #:use-module (conditions internal explain loader)
  #:use-module (conditions internal explain substitution)
  #:use-module (conditions internal guile core-format)
  #:use-module (conditions internal guile load-hook)
  #:use-module ((conditions internal runtime) #:select (call-with-handler))
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source reader)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (compile-port
            evaluate-port
            evaluate-form
            with-frame-of
            form->thunk))

(define (watching-expansion box thunk handler)
  "Call THUNK, which expands the form in BOX.  HANDLER gets what is raised meanwhile, unless
that comes from another file of the project, which the form is loading."
  (call-with-handler (lambda (obj)
                       (if (and (eq? (fluid-ref current-expansion) box)
                                (not (%exit-request? obj)))
                           (handler obj)
                           (raise-exception obj #:continuable? #t)))
    (lambda ()
      (with-fluids ((current-expansion box))
        (call-as-macro thunk)))))

(define (with-locations tree form)
  (call-as-tool (lambda () (or (false-if-error (restore-locations! tree form)) tree))))

(define (explained-bytecode tree module whole-file?)
  (tree->bytecode tree module #:whole-file? whole-file? #:instrument insert-substitutes))

;;; Whole files.

(define (expand-port port box)
  "Return the forms on PORT, their Tree-IL, and the modules that they enter, last first."
  (save-module-excursion
   (lambda ()
     (let next ((forms '()) (trees '()) (modules (list (current-module))))
       (let ((form (read-form port)))
         (variable-set! box form)
         (if (eof-object? form)
             (list forms (if (null? trees) (make-void #f) (list->seq #f (reverse trees)))
                   modules)
             (let ((tree (with-locations
                          (macroexpand (without-inlining form) 'c '(compile load eval)) form)))
               (call-as-tool (lambda () (quieten-autoloads! (current-module))))
               (next (cons form forms) (cons tree trees)
                     (cons (current-module) (delq (current-module) modules))))))))))

(define (compile-port port receive)
  "Compile the file on PORT, and return what RECEIVE does for its bytecode, whether our back end
made that, and its forms, Tree-IL, modules and warnings.
Return #f if it cannot be compiled, in which case Guile would interpret it."
  (define tag (make-prompt-tag))
  (define box (make-variable #f))
  (match (call-with-prompt tag
           (lambda ()
             (watching-expansion box (lambda () (expand-port port box))
                                 (lambda (_) (abort-to-prompt tag))))
           (const #f))
    ((forms tree (and modules (module . _)))
     (let* ((explained (false-if-error (explained-bytecode tree module #t)))
            (bytecode (or explained
                          (false-if-error #:user-code (tree->plain-bytecode tree module)))))
       (and bytecode
            (receive bytecode (->bool explained) forms tree modules
                     (or (false-if-error #:user-code (tree-warnings tree module)) '())))))
    (#f #f)))

;;; Single forms.

;; The collector aborts after a few thousand pieces of compiled code.
(define pieces-left 800)

(define (tree->thunk tree)
  "Return a thunk that runs TREE, or #f.  As in Guile's interpreter, its constants are the
very objects in TREE, which may be mutable, or such as no file could hold."
  (define constants '())
  (define count 0)
  (define vector (gensym))
  (define fetch
    (match-lambda
      (($ <const> src (? (negate (lambda (obj) (or (number? obj) (boolean? obj)))) obj))
       (set! constants (cons obj constants))
       (set! count (+ count 1))
       (make-primcall src 'vector-ref (list (make-lexical-ref #f '_ vector)
                                            (make-const #f (- count 1)))))
      (node node)))
  (and (positive? pieces-left) (own-compiler?)
       (let* ((fluid (make-module-ref #f '(conditions internal compiler primitives)
                                      'current-constants #t))
              (tree (make-let #f '(_) (list vector)
                              (list (make-primcall #f 'fluid-ref (list fluid)))
                              (post-order fetch tree))))
         (set! pieces-left (- pieces-left 1))
         (and=> (false-if-error (bytecode->thunk (explained-bytecode tree (current-module) #f)
                                                 #t (time-now)))
                (lambda (thunk)
                  (lambda ()
                    (fluid-set! current-constants (list->vector (reverse constants)))
                    (thunk)))))))

(define (with-frame-of form thunk)
  "Return a thunk that calls THUNK from a frame that has the place of FORM."
  (or (and=> (syntax-src form)
             (lambda (src) (tree->thunk (make-call src (make-const #f thunk) '()))))
      thunk))

(define (find-subform datum form)
  "Return the part of the syntax FORM that spells DATUM, or #f."
  (if (equal? (syntax->datum form) datum)
      form
      (syntax-case form ()
        ((part ...) (any (lambda (part) (find-subform datum part)) #'(part ...)))
        (_ #f))))

(define (located obj form)
  "Return OBJ, which was raised as FORM was expanded, with a place.  An error such as a
missing module has neither one of its own, nor a frame in FORM."
  (match (and (condition? obj)
              (not (wg2:condition-ref obj 'position))
              (or (match (wg2:condition-ref obj 'what)
                    ((? pair? name) (and=> (find-subform name form) syntax-location))
                    (_ #f))
                  (syntax-location form)))
    (#f obj)
    (at (with-location obj (short-location (real-location at))))))

(define (form->thunk form)
  "Expand and compile FORM, and return a thunk that runs it."
  (let ((tree (watching-expansion (make-variable form)
                                  (lambda () ((module-transformer (current-module)) form))
                                  (lambda (obj)
                                    (raise-exception (located obj form) #:continuable? #t)))))
    (or (and (macroexpanded? tree) (tree->thunk (with-locations tree form)))
        (lambda () (primitive-eval tree)))))

(define (evaluate-form form)
  "Evaluate FORM in the current module, to the same effect as primitive-eval."
  ((call-as-tool (lambda () (form->thunk form)))))

(define (evaluate-port port)
  "Evaluate each form on PORT in turn, and return the values of the last."
  (evaluate-each evaluate-form port))
