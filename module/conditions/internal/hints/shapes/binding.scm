;;; Which part is wrong in a form that binds or defines names.

(define-module (conditions internal hints shapes binding)
  #:use-module (conditions internal hints shapes faults)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source form-text)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (let-fault
            let-values-fault
            parameterize-fault
            do-fault
            lambda-fault
            case-lambda-fault
            receive-fault
            define-fault
            define-values-fault
            record-type-fault))

;;; Lists of bindings.

(define (texts forms)
  (string-join (map (lambda (form) (form->text form 30)) forms)))

(define (bindings-fault bindings check)
  "Return a fault unless BINDINGS is a list of lists that each pass CHECK."
  (match (and (list-form? bindings) (form-children bindings))
    (#f (fault bindings "a list of bindings belongs here"))
    (((? form-symbol) _)
     (fault bindings "each binding needs parentheses of its own: (~a)" bindings))
    (all (any (lambda (binding)
                (if (list-form? binding)
                    (check binding)
                    (fault binding "~a is not a binding, which has parentheses of its own"
                           binding)))
              all))))

(define (value-fault binding)
  (match (form-children binding)
    (() (fault binding "this binding is empty"))
    (((? list-form? inner))
     (and (= (length (form-children inner)) 2)
          (fault binding "this binding has one pair of parentheses too many")))
    ((name) (fault binding "~a has no value" name))
    ((_ _) #f)
    ((name value extra . rest)
     (cond ((and (> (form-line extra) (form-line binding))
                 (<= (form-column extra) (form-column binding)))
            (fault binding "a ) is missing after the value of ~a, so it takes in line ~a"
                   name (form-line extra)))
           ((form-symbol value)
            (fault binding "~a has ~a values; a call needs parentheses: (~a (~a))" name
                   (+ 2 (length rest)) name (texts (cons* value extra rest))))
           (else (fault extra "~a takes one value, and this is another" name))))))

(define (variable-fault binding)
  (or (value-fault binding) (name-fault (car (form-children binding)) "a variable")))

(define (binding-names bindings)
  (map (compose car form-children) (form-children bindings)))

(define (swallowed-body-fault form bindings body)
  "A last binding that starts a line to the left of the first is meant as the body."
  (match (and (null? body) (list-form? bindings) (form-children bindings))
    ((first . rest)
     (any (lambda (other)
            (and (> (form-line other) (form-line first))
                 (< (form-column other) (form-column first))
                 (fault other "this is inside the bindings of the '~a', which lack a )"
                        (form-operator form))))
          rest))
    (_ #f)))

(define (binding-form-fault form operands check distinct?)
  (match operands
    (() (missing-fault form "bindings"))
    ((bindings . body)
     (or (swallowed-body-fault form bindings body)
         (bindings-fault bindings check)
         (and distinct? (duplicate-fault (binding-names bindings) "'~a' is bound twice"))
         (body-fault form body)))))

(define (let-fault form)
  "Check a let, a named let, a let*, a letrec or a letrec*."
  (match (cons (form-operator form) (form-operands form))
    (('let (? form-symbol name) (? (negate list-form?) value) . _)
     (fault name "the bindings need two pairs of parentheses: ((~a ~a))" name value))
    (('let (? form-symbol) . operands) (binding-form-fault form operands variable-fault #t))
    ((operator (? form-symbol name) (? list-form?) _ . _)
     (fault name "only 'let' can have a name, and '~a' cannot" operator))
    ((operator . operands)
     (binding-form-fault form operands variable-fault (not (eq? operator 'let*))))))

(define (parameterize-fault form)
  "Check a parameterize or a with-fluids."
  (binding-form-fault form (form-operands form) value-fault #f))

(define (let-values-fault form)
  "Check a let-values or a let*-values."
  (match (form-operands form)
    (((and bindings (= form-children ((and names (= form-children ((? form-symbol) ...))) _)))
      . _)
     (=> otherwise)
     (if (and (list-form? names) (pair? (form-children names)))
         (fault bindings "each binding needs parentheses of its own: (~a)" bindings)
         (otherwise)))
    (operands
     (binding-form-fault form operands
                         (lambda (binding)
                           (or (value-fault binding)
                               (formals-fault (car (form-children binding)) #f)))
                         #f))))

(define (do-fault form)
  "Check a do loop."
  (define (check binding)
    (match (form-children binding)
      ((or (name _) (name _ _)) (name-fault name "a variable"))
      ((name _ _ extra . _)
       (fault extra "~a takes a first value and a step, and this is one more" name))
      (_ (variable-fault binding))))
  (match (form-operands form)
    (() (missing-fault form "variables"))
    (((and bindings (= form-children ((? form-symbol) _ _))) . _)
     (fault bindings "each variable needs parentheses of its own: (~a)" bindings))
    ((bindings . rest)
     (or (bindings-fault bindings check)
         (duplicate-fault (binding-names bindings) "'~a' is bound twice")
         (match rest
           (() (missing-fault form "test"))
           ((ending . _)
            (and (or (not (list-form? ending)) (null? (form-children ending)))
                 (fault ending "a list of the test and the results belongs here"))))))))

;;; Procedures.

(define (parameters-fault parameters starred)
  "Check the forms PARAMETERS.  STARRED is the name of the form that would take
optional ones, #t if this is such a form, or #f if there is none."
  (define (parameter-name parameter)
    (if (form-operator parameter) (car (form-children parameter)) parameter))
  (or (let next ((rest parameters) (section #f))
        (match rest
          (() #f)
          (((? dot?) last) (name-fault last "the rest parameter"))
          (((and marker (= form-keyword (? keyword? keyword))) . rest)
           (cond ((not (memq keyword '(#:optional #:key #:rest #:allow-other-keys)))
                  (fault marker "a keyword parameter is a plain name after #:key~a"
                         (if (symbol? starred) (simple-format #f ", in a '~a'" starred) "")))
                 ((symbol? starred) (fault marker "~a needs '~a'" marker starred))
                 ((not starred) (name-fault marker "a variable"))
                 ((and (eq? keyword #:optional) (eq? section #:key))
                  (fault marker "#:optional must come before #:key"))
                 (else (next rest keyword))))
          (((? form-operator parameter) . rest)
           (match (cons section (form-operands parameter))
             ((or (#:optional _) (#:key _) (#:key _ (? form-keyword))) (next rest section))
             (((or #:optional #:key) . _)
              (fault parameter "a parameter with a default is (NAME VALUE)"))
             ((#f _) (=> otherwise)
              (if starred
                  (fault parameter "a default value needs #:optional or #:key before it~a"
                         (if (symbol? starred) (simple-format #f ", in a '~a'" starred) ""))
                  (otherwise)))
             (_ (name-fault parameter "a parameter"))))
          ((parameter . rest) (or (name-fault parameter "a parameter") (next rest section)))))
      (duplicate-fault (map parameter-name parameters) "'~a' is a parameter twice")))

(define (formals-fault formals starred)
  (cond ((list-form? formals) (parameters-fault (form-children formals) starred))
        ((form-symbol formals) #f)
        (else (fault formals "a list of parameters belongs here"))))

(define (starred-operator form)
  (case (form-operator form)
    ((lambda λ) 'lambda*)
    ((case-lambda) 'case-lambda*)
    ((define define-public) 'define*)
    (else #t)))

(define (lambda-fault form)
  "Check a lambda or a lambda*."
  (match (form-operands form)
    (() (missing-fault form "parameters"))
    ((formals . body)
     (or (and (null? body) (missing-fault form "body"))
         (formals-fault formals (starred-operator form))
         (body-fault form body)))))

(define (case-lambda-fault form)
  "Check a case-lambda or a case-lambda*."
  (any (lambda (clause)
         (match (and (list-form? clause) (form-children clause))
           ((or #f ()) (and (not (eq? (form-kind clause) 'string))
                            (fault clause "a clause is a list of parameters and a body")))
           ((_) (fault clause "this clause has no body"))
           ((formals . _) (formals-fault formals (starred-operator form)))))
       (form-operands form)))

(define (receive-fault form)
  "Check a receive."
  (match (form-operands form)
    ((formals _ . body) (or (formals-fault formals #f) (body-fault form body)))
    (_ (missing-fault form "expression and body"))))

;;; Definitions.

(define (parameter-list? form body)
  "Return true if FORM looks like the parameters of BODY, and not like a call."
  (and (list-form? form)
       (every form-symbol (form-children form))
       (or (null? (form-children form))
           (any (lambda (part) (pair? (occurrences (form-operator form) part))) body))))

(define (define-fault form)
  "Check a define, a define* or a define-public."
  (match (form-operands form)
    (() (missing-fault form "name"))
    (((? list-form? head) . body)
     (match (form-children head)
       (() (fault head "the name of the procedure is missing"))
       (((? form-operator)) (fault head "this has one pair of parentheses too many"))
       (((? form-operator inner) . _)
        (fault inner "a definition with nested parentheses needs \
(use-modules (ice-9 curried-definitions))"))
       ((name . parameters)
        (or (name-fault name "what is defined")
            (parameters-fault parameters (starred-operator form))
            (body-fault form body)))))
    ((name . values)
     (or (name-fault name "what is defined")
         (match values
           ((or () (_)) #f)
           (((and value (? (lambda (value) (eq? (form-operator value) 'lambda)))) extra . _)
            (fault extra "this is outside the 'lambda' of line ~a, which is closed too early"
                   (form-line value)))
           ((value extra . _)
            (cond ((and (> (form-line extra) (form-line form))
                        (<= (form-column extra) (form-column form)))
                   (fault extra "this is inside the definition of ~a, which lacks a )" name))
                  ((parameter-list? value (cddr (form-operands form)))
                   (fault value "a variable has one value; a procedure starts (~a (~a) ...)"
                          (form-operator form) (texts (cons name (form-children value)))))
                  (else (fault extra "~a takes one value, and this is another" name)))))))))

(define (define-values-fault form)
  "Check a define-values."
  (match (form-operands form)
    ((formals _) (formals-fault formals #f))
    ((_ _ extra . _) (fault extra "one expression gives all the values, as (values 1 2) does"))
    (_ (missing-fault form "expression"))))

(define (field-fault field)
  (match (and (list-form? field) (form-children field))
    (#f (fault field "a field is a list of its name and its accessor"))
    (() (fault field "this field is empty"))
    ((name) (fault field "the field ~a has no accessor" name))
    ((_ _ _ extra . _)
     (fault extra "a field has an accessor and a modifier at most, and this is one more"))
    (parts (any (lambda (part) (name-fault part "each part of a field")) parts))))

(define (record-type-fault form)
  "Check the define-record-type of SRFI 9."
  (match (form-operands form)
    (() (missing-fault form "name"))
    ((name . rest)
     (or (name-fault name "the type")
         (match rest
           (() (missing-fault form "constructor"))
           (((? (negate form-operator) constructor) . _)
            (fault constructor "the constructor is a list of its name and the fields it takes"))
           ((_) (missing-fault form "predicate"))
           ((_ (? (negate form-symbol) predicate) . _)
            (fault predicate "the name of a predicate belongs before this"))
           ((constructor _ . fields)
            (or (any field-fault fields)
                (duplicate-fault (map (compose car form-children) fields)
                                 "'~a' is a field twice")
                (any (lambda (argument)
                       (and (not (memq (form-symbol argument) (map form-operator fields)))
                            (if (null? fields)
                                (fault argument "~a is not a field; there are none" argument)
                                (fault argument "~a is not a field; the fields are ~a" argument
                                       (map form-operator fields)))))
                     (form-operands constructor)))))))))
