;;; The expansions of `define-condition-type' and `condition', for every
;;; dialect.  Each procedure takes the whole form, for its error messages.
;;;
;;; An expansion names Guile's procedures with `@', or else users' code would
;;; look them up in this module.

(define-module (conditions internal expand conditions)
  #:export (expand-srfi-35-definition
            expand-r6rs-definition
            expand-any-definition
            expand-srfi-35-condition
            expand-draft-condition
            expand-flat-condition
            expand-any-condition))

(define (runtime name)
  #`(@ (conditions internal runtime) #,(datum->syntax #'here name)))

;;; Definitions.

(define (field-spec? spec)
  (syntax-case spec ()
    ((field accessor) (and (identifier? #'field) (identifier? #'accessor)))
    (_ #f)))

(define (definitions form type parent constructor predicate specs)
  (define (docstring template . names)
    (apply simple-format #f template (map syntax->datum names)))

  (define (accessor-definition spec index)
    (syntax-case spec ()
      ((field accessor)
       #`(define (accessor condition)
           #,(docstring "Return field ~a of a ~a condition." #'field type)
           (#,(runtime 'field-from-end) condition #,type #,index 'accessor)))))

  (for-each (lambda (spec)
              (unless (field-spec? spec)
                (syntax-violation 'define-condition-type
                                  "expected (field accessor)" form spec)))
            specs)
  (with-syntax ((((field _) ...) specs))
    #`(begin
        (define #,type
          (#,(runtime 'make-type) '#,type #,parent '(field ...)
           #,(and constructor #t)))
        #,@(if constructor
               (list #`(define #,constructor
                         (#,(runtime 'type-constructor) #,type '#,constructor)))
               '())
        (define (#,predicate obj)
          #,(docstring "Return true if OBJ is a ~a condition." type)
          (and ((@ (guile) struct?) obj)
               (or ((@ (guile) eq?) ((@ (guile) struct-vtable) obj) #,type)
                   (#,(runtime 'instance?) obj #,type))))
        #,@(map accessor-definition specs
                (map 1+ (reverse (iota (length specs))))))))

(define (expand-srfi-35-definition form)
  (syntax-case form ()
    ((_ type parent predicate spec ...)
     (and (identifier? #'type) (identifier? #'predicate))
     (definitions form #'type #'parent #f #'predicate #'(spec ...)))
    (_ (syntax-violation
        'define-condition-type
        "expected a name, a parent, a predicate, and (field accessor) ..."
        form))))

(define (r6rs-definition? form)
  (syntax-case form ()
    ((_ type parent constructor predicate spec ...)
     (and-map identifier? #'(type constructor predicate)))
    (_ #f)))

(define (expand-r6rs-definition form)
  (syntax-case form ()
    ((_ type parent constructor predicate spec ...)
     (r6rs-definition? form)
     (definitions form #'type #'parent #'constructor #'predicate #'(spec ...)))
    (_ (syntax-violation
        'define-condition-type
        "expected a name, a parent, a constructor, a predicate, and \
(field accessor) ..."
        form))))

(define (expand-any-definition form)
  (if (r6rs-definition? form)
      (expand-r6rs-definition form)
      (expand-srfi-35-definition form)))

;;; Conditions.

(define (binding? binding)
  (syntax-case binding ()
    ((field value) (identifier? #'field))
    (_ #f)))

(define (clause? clause)
  (syntax-case clause ()
    ((type binding ...) (and-map binding? #'(binding ...)))
    (_ #f)))

(define (expand-clauses form builder advice)
  (define (complain subform)
    (syntax-violation
     'condition
     (string-append "expected clauses like (type (field value) ...)" advice)
     form subform))

  (syntax-case form ()
    ((_ clause ...)
     (begin
       (for-each (lambda (clause) (unless (clause? clause) (complain clause)))
                 #'(clause ...))
       (with-syntax ((((type (field value) ...) ...) #'(clause ...)))
         #`(#,(runtime builder) '((field ...) ...)
            #,@(apply append #'((type value ...) ...))))))
    (_ (complain #f))))

(define combining-advice
  "; to combine conditions, write make-compound-condition")

(define (expand-srfi-35-condition form)
  (expand-clauses form 'sharing-clauses->condition combining-advice))

(define (expand-draft-condition form)
  (expand-clauses form 'complete-clauses->condition combining-advice))

(define (flat-condition? form)
  (syntax-case form ()
    ((_ (type ...) binding ...) (and-map binding? #'(binding ...)))
    (_ #f)))

(define (expand-flat-condition form)
  (syntax-case form ()
    ((_ (type ...) (field value) ...)
     (flat-condition? form)
     #`(#,(runtime 'flat-clauses->condition) ((@ (guile) list) type ...)
        #,@(apply append #'(('field value) ...))))
    (_ (syntax-violation
        'condition "expected (condition (type ...) (field value) ...)" form))))

(define (expand-any-condition form)
  (syntax-case form ()
    ((_ (first second rest ...) binding ...)
     (and (and-map identifier? #'(first second rest ...))
          (flat-condition? form))
     (expand-flat-condition form))
    (_ (expand-clauses
        form 'sharing-clauses->condition
        (string-append "; for one type in the flat form, write \
(condition (type (field value) ...))" combining-advice)))))
