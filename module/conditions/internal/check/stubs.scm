;;; Procedures that stand in for those of a file that has not run.
;;;
;;; An error about arguments holds the procedure that was called.  A stub has the
;;; name and the parameters that the compiled procedure would have, and no body.

(define-module (conditions internal check stubs)
  #:use-module (conditions internal check expand)
  #:use-module (conditions internal check files)
  #:use-module (conditions internal guile arities)
  #:use-module (conditions internal guile module-tree)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (system base compile)
  #:export (make-stub
            named-procedure))

(define (compile-stub name all-formals)
  (let ((procedure `(case-lambda* ,@(map (lambda (formals) (list formals #f)) all-formals))))
    (compile (if name `(let ((,name ,procedure)) ,name) procedure)
             #:env (make-fresh-user-module) #:optimization-level 1 #:warning-level 0)))

(define (arity-formals arity)
  ;; A macro may have given two parameters one name.
  (define seen '())
  (define (unique name)
    (if (memq name seen)
        (unique (symbol-append name '*))
        (begin (set! seen (cons name seen)) name)))
  (let* ((required (map-in-order unique (arity-required arity)))
         (optional (map-in-order unique (arity-optional arity))))
    `(,@required
      ,@(if (null? optional) '() (cons #:optional optional))
      ,@(match (arity-keywords arity)
          (#f '())
          (keywords `(#:key ,@(map (lambda (key) (list (unique (keyword->symbol key)) #f key))
                                   keywords)
                            ,@(if (arity-other-keys? arity) '(#:allow-other-keys) '()))))
      . ,(if (arity-rest arity) (unique (arity-rest arity)) '()))))

(define (make-stub name arities)
  "Return a procedure called NAME, which may be #f, that has ARITIES."
  (compile-stub name (map arity-formals arities)))

(define (without-defaults formals)
  (match formals
    (((name _ . keyword) . rest) (cons `(,name #f ,@keyword) (without-defaults rest)))
    ((first . rest) (cons first (without-defaults rest)))
    (rest rest)))

(define (formals-in-file variable name)
  "Return the parameters of the procedure NAME in the source of the module that
has it in VARIABLE, or #f."
  (any (lambda (module)
         (and (owns? module name)
              (eq? (module-local-variable module name) variable)
              (module-filename module)
              (match (filter (lambda (datum) (eq? (name-defined-by datum) name))
                             (file-data (or (%search-load-path (module-filename module))
                                            (module-filename module))))
                (((_ ((? symbol?) . formals) . _)) (without-defaults formals))
                (_ #f))))
       (loaded-modules)))

(define (named-procedure variable)
  "Return the procedure in VARIABLE.  If it is interpreted, and so has lost the
names of its parameters, try to return a stub that has them."
  (let* ((procedure (variable-ref variable))
         (name (procedure-name procedure)))
    (match (and name (interpreted? procedure) (formals-in-file variable name))
      (#f procedure)
      (formals (compile-stub name (list formals))))))
