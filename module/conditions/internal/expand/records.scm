;;; The expansion of R6RS's `define-record-type'.

(define-module (conditions internal expand records)
  #:use-module (srfi srfi-1)
  #:use-module ((system syntax) #:select (syntax-local-binding))
  #:export (expand-record-definition))

(define (procedural name)
  #`(@ (rnrs records procedural) #,(datum->syntax #'here name)))

(define (derived-name context . parts)
  (datum->syntax context (apply symbol-append (map syntax->datum parts))))

(define (fresh-uid form)
  "Return a name for this expansion of FORM, the same in each compilation.
Compiled files meet in one process, so a counter alone would not do."
  (let ((text (object->string (list (syntax-source form) (syntax->datum form)))))
    (module-gensym (number->string (string-hash text) 36))))

;; Guile binds no keyword of the clauses, so they are told by name.
(define (keyword-name id)
  "Return the name of ID, or #f if it is no identifier or a local variable."
  (and (identifier? id)
       (call-with-values (lambda () (syntax-local-binding id))
         (lambda (kind _)
           (and (not (eq? kind 'lexical)) (syntax->datum id))))))

(define (expand-record-definition form)
  (define (complain message subform)
    (syntax-violation 'define-record-type message form subform))

  (define (parse-names spec)
    (syntax-case spec ()
      ((name constructor predicate)
       (every identifier? #'(name constructor predicate))
       #'(name constructor predicate))
      (name
       (identifier? #'name)
       (list #'name (derived-name #'name 'make- #'name)
             (derived-name #'name #'name '?)))
      (_ (complain "expected a name, or (name constructor predicate)" spec))))

  (define (parse-clause clause clauses)
    (syntax-case clause ()
      ((keyword argument ...)
       (let ((key (keyword-name #'keyword))
             (count (length #'(argument ...))))
         (unless (case key
                   ((fields) #t)
                   ((parent protocol sealed opaque) (= count 1))
                   ((nongenerative) (<= count 1))
                   ((parent-rtd) (= count 2))
                   (else #f))
           (complain "invalid record clause" clause))
         (let ((key (if (eq? key 'parent-rtd) 'parent key)))
           (when (assq key clauses)
             (complain "repeated record clause" clause))
           (acons key #'(argument ...) clauses))))
      (_ (complain "invalid record clause" clause))))

  ;; Return (kind field accessor [mutator]).
  (define (parse-field name spec)
    (define (accessor field) (derived-name name name '- field))
    (define (mutator field) (derived-name name name '- field '-set!))
    (syntax-case spec ()
      (field (identifier? #'field) (parse-field name #'(immutable field)))
      ((kind field procedure ...)
       (every identifier? #'(kind field procedure ...))
       (let ((shape (cons (keyword-name #'kind) (length #'(procedure ...)))))
         (cond ((member shape '((immutable . 1) (mutable . 2))) spec)
               ((equal? shape '(immutable . 0))
                #`(kind field #,(accessor #'field)))
               ((equal? shape '(mutable . 0))
                #`(kind field #,(accessor #'field) #,(mutator #'field)))
               (else (complain "invalid field" spec)))))
      (_ (complain "invalid field" spec))))

  (define (field-definitions name field index)
    (syntax-case field ()
      ((_ _ accessor mutator ...)
       #`(begin
           (define accessor (#,(procedural 'record-accessor) #,name #,index))
           (define mutator (#,(procedural 'record-mutator) #,name #,index))
           ...))))

  (syntax-case form ()
    ((_ spec clause ...)
     (with-syntax (((name constructor predicate) (parse-names #'spec)))
       (let* ((clauses (fold parse-clause '() #'(clause ...)))
              (argument (lambda (key) (and=> (assq-ref clauses key) car)))
              (fields (map (lambda (spec) (parse-field #'name spec))
                           (or (assq-ref clauses 'fields) '())))
              (parent-descriptor
               (syntax-case (assq-ref clauses 'parent) ()
                 ((type descriptor) #'descriptor)
                 ((type) #'((@ (conditions internal descriptors)
                               record-constructor-descriptor)
                            type))
                 (_ #f)))
              (uid (syntax-case (assq-ref clauses 'nongenerative) ()
                     ((uid) #'uid)
                     (() (datum->syntax #'name (fresh-uid form)))
                     (_ #f))))
         (with-syntax ((((kind field . _) ...) fields))
           #`(begin
               (define name
                 (#,(procedural 'make-record-type-descriptor)
                  'name #,(argument 'parent) '#,uid #,(argument 'sealed)
                  #,(argument 'opaque) '#((kind field) ...)))
               (define (predicate obj)
                 (and ((@ (guile) record?) obj)
                      ((@ (guile) record-type-has-parent?)
                       ((@ (guile) struct-vtable) obj) name)))
               #,@(map (lambda (field index)
                         (field-definitions #'name field index))
                       fields (iota (length fields)))
               (define constructor
                 (#,(procedural 'record-constructor)
                  ((@ (conditions internal descriptors)
                      declare-constructor-descriptor!)
                   name #,parent-descriptor #,(argument 'protocol)))))))))
    (_ (complain "expected a name and record clauses" #f))))
