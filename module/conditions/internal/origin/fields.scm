;;; The fields of the project's records and classes, and where each gets a value.
;;;
;;; SRFI 9, R6RS and GOOPS are each read into the one record here.

(define-module (conditions internal origin fields)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin project)
  #:use-module (conditions internal origin results)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (field-read-by
            field-at
            field-initializers
            field-assignments
            constructor-argument))

(define-public-record <slot> make-slot slot?
  (site #f slot-site)                   ;an expression for the definition of the type
  (type #f slot-type)                   ;its name
  (name #f slot-name)
  (getters '() slot-getters)            ;names
  (setters '() slot-setters)
  (constructor #f slot-constructor)     ;a name, or #f if it cannot be told what that does
  (position #f slot-position)           ;among its arguments: an index, a keyword or #f
  (default #f slot-default))            ;a form, or #f

(define (names forms)
  (filter-map form-symbol forms))

(define (srfi-9-slots site type constructor fields)
  (map (lambda (field)
         (match (map form-symbol (form-children field))
           ((name . procedures)
            (make-slot #:site site #:type type #:name name #:constructor (form-operator constructor)
                       #:getters (take-at-most 1 procedures)
                       #:setters (if (null? procedures) '() (cdr procedures))
                       #:position (list-index (cut eq? <> name) (names (form-operands constructor)))
                       #:default field))))
       (filter form-operator fields)))

(define (r6rs-slots site head clauses)
  (define type (or (form-symbol head) (form-operator head)))
  (define (clause name)
    (find (lambda (clause) (eq? (form-operator clause) name)) clauses))
  (define constructor
    (and (not (any clause '(protocol parent parent-rtd)))
         (if (form-symbol head) (symbol-append 'make- type) (second (names (form-children head))))))
  (define fields (match (clause 'fields) (#f '()) (fields (form-operands fields))))
  (map (lambda (field position)
         (match (if (form-symbol field) (list 'immutable (form-symbol field)) (form->datum field))
           ((access name . procedures)
            (let ((getter (if (null? procedures) (symbol-append type '- name) (car procedures))))
              (make-slot #:site site #:type type #:name name #:constructor constructor
                         #:position position #:getters (list getter)
                         #:setters (cond ((eq? access 'immutable) '())
                                         ((null? procedures) (list (symbol-append getter '-set!)))
                                         (else (cdr procedures))))))))
       fields (iota (length fields))))

(define (class-slots site type slots)
  (filter-map
   (lambda (slot)
     (define (option keyword)
       (keyword-operand (form-children slot) keyword))
     (define (procedures . keywords)
       (names (filter-map option keywords)))
     (and=> (or (form-symbol slot) (form-operator slot))
            (lambda (name)
              (make-slot #:site site #:type type #:name name
                         #:constructor (and (not (any option '(#:allocation #:init-thunk))) 'make)
                         #:getters (procedures #:accessor #:getter) #:setters (procedures #:setter)
                         #:position (and=> (option #:init-keyword) form->datum)
                         #:default (or (option #:init-value) (option #:init-form))))))
   slots))

(define (definition-slots site)
  (match (form-children (expression-form site))
    (((= form-symbol 'define-class) (= form-symbol (? symbol? type)) _ . slots)
     (class-slots site type slots))
    ((_ (= form-symbol (? symbol? type)) constructor (? form-symbol) . fields)
     (srfi-9-slots site type constructor fields))
    ((_ head . clauses) (r6rs-slots site head clauses))
    (_ '())))

(define (project-slots)
  (append-map (lambda (name)
                (append-map definition-slots (filter-map operator-call (definitions-by name))))
              '(define-record-type define-immutable-record-type define-class)))

(define (definitions-by name)
  ;; A type that a macro defines is not found, which does no harm.
  (project-uses name #:macros? #f))

(define (quoted-symbol expression)
  (let ((value (expression-value expression)))
    (and (symbol? value) value)))

(define (means? use name slot)
  "Return true if the expression USE means what NAME does where SLOT is defined."
  (let ((own (form-symbol (expression-form use))))
    (and own
         (if (eq? (expression-source use) (expression-source (slot-site slot)))
             (eq? own name)
             (and=> (visible-variable (expression-module use) own)
                    (cut eq? <> (visible-variable (expression-module (slot-site slot)) name)))))))

(define (has-methods? name)
  (any (lambda (form) (eq? (and=> (defined-name form) form-symbol) name))
       (forms-headed 'define-method)))

(define (field-read-by operator operands)
  "Return the slot that the expression OPERATOR reads from the first of OPERANDS, or #f."
  (define name (form-symbol (expression-form operator)))
  (match (cond ((or (not name) (local-binding operator)) '())
               ((and (eq? name 'slot-ref) (= (length operands) 2))
                (filter (lambda (slot)
                          (and (class-slot? slot)
                               (eq? (slot-name slot) (quoted-symbol (second operands)))))
                        (project-slots)))
               ((= (length operands) 1)
                (filter (lambda (slot) (any (cut means? operator <> slot) (slot-getters slot)))
                        (project-slots)))
               (else '()))
    ((slot) (and (not (and (class-slot? slot) (has-methods? name))) slot))
    (_ #f)))

(define (field-at type index)
  "Return the slot at INDEX in the record type of SRFI 9 that the expression TYPE names, or #f."
  (let ((slots (filter (lambda (slot) (means? type (slot-type slot) slot)) (project-slots))))
    (and (< index (length slots)) (list-ref slots index))))

(define (class-slot? slot)
  (eq? (form-operator (expression-form (slot-site slot))) 'define-class))

(define (slot-uses slot name)
  "Return the uses of NAME, other than in the definition of the type of SLOT."
  (remove (lambda (use)
            (memq (expression-form (slot-site slot)) (form-ancestors (expression-form use))))
          (uses-of name (slot-site slot))))

;;; Where a slot gets its first value.

(define (constructor-argument slot call)
  "Return the expression that gives SLOT its value if CALL constructs its type; `default' if it gets
none there; or #f if CALL is not known to construct one."
  (define operands (expression-operands call))
  (define position (slot-position slot))
  (cond ((not (and (slot-constructor slot) (expression-operator call))) #f)
        ((class-slot? slot)
         (and (eq? (form-operator (expression-form call)) 'make) (pair? operands)
              ;; A method of `initialize' may pass on other arguments than it got.
              (every (compose null? form-operands) (forms-headed 'next-method))
              (means? (car operands) (slot-type slot) slot)
              (match (and position (keyword-operand (map expression-form operands) position))
                (#f 'default)
                (form (subexpression call form)))))
        (else (and (means? (expression-operator call) (slot-constructor slot) slot)
                   (if position
                       (and (< position (length operands)) (list-ref operands position))
                       'default)))))

(define (field-initializers slot)
  "Return all the calls that construct the type of SLOT."
  (define (parent use)
    (subexpression use (or (form-parent (expression-form use)) (give-up))))
  (define (checked call)
    (if (constructor-argument slot call) call (give-up)))
  (cond ((or (not (slot-constructor slot))
             (pair? (append-map project-uses '(make-struct/no-tail record-constructor))))
         (give-up))
        ((class-slot? slot)
         (filter-map (lambda (use)
                       (let ((outer (form-ancestors (expression-form use))))
                         (cond ((or (eq? (form-operator (expression-form (parent use))) 'is-a?)
                                    (and (= (length outer) 3) (defines-names? (last outer))
                                         (eq? (form-operator (last outer)) 'define-method)
                                         (not (eq? (form-operator (car outer)) 'make))))
                                #f)
                               (else (checked (parent use))))))
                     (slot-uses slot (slot-type slot))))
        (else (map (lambda (use) (checked (or (operator-call use) (give-up))))
                   (slot-uses slot (slot-constructor slot))))))

;;; And its later ones.

(define (field-assignments slot)
  "Return the expressions whose values the project assigns to SLOT."
  (define (value-of call)
    (last (expression-operands call)))
  (define (assignment use)
    (let ((outer (and=> (operator-call use) (compose form-parent expression-form))))
      (and outer (eq? (form-operator outer) 'set!)
           (eq? (form-parent (expression-form use)) (car (form-operands outer)))
           (subexpression use outer))))
  ;; These put a value in a field without its setter.
  (when (pair? (append-map project-uses '(record-modifier set-field set-fields struct-set!)))
    (give-up))
  (map value-of
       (append (append-map (lambda (name)
                             (map (lambda (use) (or (operator-call use) (give-up)))
                                  (slot-uses slot name)))
                           (slot-setters slot))
               (if (class-slot? slot)
                   (append (filter-map assignment
                                       (append-map (cut slot-uses slot <>) (slot-getters slot)))
                           (filter (lambda (call)
                                     (can-give? (second (expression-operands call))
                                                (slot-name slot)))
                                   (calls-of 'slot-set!)))
                   '()))))
