;;; What the checks of Guile's special forms share.
;;;
;;; A check takes a form that the expander refused, and returns a fault or #f.

(define-module (conditions internal hints shapes faults)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source form-text)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source tokens)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (fault
            name-fault
            duplicate-fault
            missing-fault
            body-fault))

(define-public-record fault make-fault
  (form fault-form)    ;the part that is wrong
  (text fault-text))

(define (fault form template . arguments)
  "Return the fault of FORM that TEMPLATE describes.  ARGUMENTS may be forms."
  (make-fault form (apply %format template
                          (map (lambda (argument)
                                 (if (form? argument) (form->text argument 40) argument))
                               arguments))))

(define (name-fault form role)
  "Return a fault unless FORM, which has ROLE, is a name."
  (cond ((form-symbol form) #f)
        ((and (eq? (form-kind form) 'quote) (equal? (token-text (form-token form)) "'"))
         (fault form "~a takes no quote" role))
        (else (fault form "~a must be a name, and ~a is not one" role form))))

(define (duplicate-fault names template)
  "Return a fault for the first of the forms NAMES that repeats an earlier one.
TEMPLATE is filled with that name."
  (let next ((names names) (seen '()))
    (match names
      (() #f)
      ((name . rest)
       (if (and (form-symbol name) (memq (form-symbol name) seen))
           (fault name template name)
           (next rest (cons (form-symbol name) seen)))))))

(define (indented-successor form)
  "Return the form after FORM, if it is indented as a part of FORM would be."
  (match (and (form-parent form) (memq form (form-children (form-parent form))))
    ((_ next . _)
     (and (> (form-line next) (form-line form)) (> (form-column next) (form-column form)) next))
    (_ #f)))

(define (missing-fault form part)
  "Return the fault that FORM has no PART."
  (match (indented-successor form)
    (#f (fault form "this '~a' has no ~a" (form-operator form) part))
    (next (fault form "this '~a' has no ~a: it is closed before line ~a" (form-operator form)
                 part (form-line next)))))

(define (plain-definition? form)
  (and (binds-as? form 'define) (defined-name form)))

(define (body-fault form body)
  "Return a fault unless BODY, the last forms of FORM, is a proper body."
  (cond ((null? body) (missing-fault form "body"))
        ((duplicate-fault (map defined-name (filter plain-definition? body))
                          "'~a' is already defined in this body; set! changes a variable"))
        ((not (defines-names? (last body))) #f)
        ((and (zero? (form-column (last body))) (> (form-line (last body)) (form-line form)))
         (fault (last body) "this definition is inside the '~a' of line ~a, which lacks a )"
                (form-operator form) (form-line form)))
        (else (fault (last body) "a body must end with an expression, not with a definition"))))
