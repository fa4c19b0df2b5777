;;; A record's accessor on a value that is not of its type.

(define-module (conditions internal hints records)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal origin calls)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin kinds)
  #:use-module (conditions internal origin notes)
  #:use-module (conditions internal origin results)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:export (explain-wrong-record))

(define (accessed-type operator)
  "Return the name of the record type of which OPERATOR reads or sets a field, or #f."
  (receive (binding definition-site) (definition-of operator)
    (and binding
         (eq? (binding-kind binding) 'record)
         (match (form-operands (binding-binder binding))
           ((type _ _ . fields)
            (and (memq (form-parent (binding-name binding)) fields)
                 (or (form-symbol type) (form-operator type))))
           (_ #f)))))

(define (type-name value)
  (and (record? value) (record-type-name (record-type-descriptor value))))

(define (notes failure call accessor operand type value template)
  (define name (form-symbol (expression-form accessor)))
  (define twice? (eq? (type-name value) type))
  (define text
    (%format template name (with-article (symbol->string type))
             (if twice? (%format "another ~a" type) (describe-value value))))
  `(,(make-note #:excerpt (expression-excerpt call operand text) #:text text
                #:who (and (memq (failure-who failure) '(struct-vtable #f)) name))
    ,@(if twice?
          (list (hint "~a was defined twice, as by a reload, and this record is of the other \
definition" type))
          '())))

(define (explain-wrong-record failure)
  "Name the type that an accessor expects, and trace the value that it got."
  (define value (bad-value failure))
  (define call (and (known? value) (accessor-call failure)))
  (define (type-of operator)
    (and (failure-who failure)
         (memq (failure-who failure) (list 'struct-vtable (form-symbol (expression-form operator))))
         (accessed-type operator)))
  (match (and call (expression-operator call) (expression-operands call))
    ((operand . others)
     (let ((operator (expression-operator call)))
       (cond ((and (can-give? operand value) (type-of operator))
              => (lambda (type)
                   (append (notes failure call operator operand type value
                                  "'~a' expects ~a, but got ~a")
                           (origin-notes operand value))))
             ((and (memq (guiles-operator call) '(map for-each filter-map append-map))
                   (= (length others) 1)
                   (type-of operand))
              => (lambda (type)
                   (append (notes failure call operand (car others) type value
                                  "'~a' expects ~a, but this list has ~a")
                           (origin-notes (car others) (expression-value (car others))))))
             (else '()))))
    (_ '())))

(define (accessor-call failure)
  "Return the failing expression.  An accessor that is used as a value has a frame
of its own, in the definition of its type; then return the one that called it."
  (let ((expression (failing-expression failure)))
    (if (and expression
             (any (lambda (form) (binds-as? form 'define-record-type))
                  (cons (expression-form expression)
                        (form-ancestors (expression-form expression)))))
        (frame-expression (cdr (expression-frames expression)) (expression-module expression))
        expression)))
