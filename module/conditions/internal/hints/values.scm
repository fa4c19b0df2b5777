;;; The values around a failure: those in the failing form, and the place that an
;;; input port has reached.

(define-module (conditions internal hints values)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (explain-values
            explain-input-position
            values-notes))

(define max-variables 8)

(define (has-own-scope? form)
  (or (procedure-formals form) (binds-as? form 'define-record-type)))

(define (failing-part expression)
  "Return the part of EXPRESSION whose variables matter."
  (let* ((form (expression-form expression))
         (parent (form-parent form)))
    (cond ((and (form-symbol form) parent (not (has-own-scope? parent))) parent)
          ((and (memq (form-operator form) '(match case)) (pair? (form-operands form)))
           (car (form-operands form)))
          (else form))))

(define (variables-in expression)
  "Return an alist of the variables in EXPRESSION whose values are known."
  (define (operator? form)
    (and=> (form-parent form) (lambda (parent) (eq? form (car (form-children parent))))))
  (delete-duplicates
   (filter-map (lambda (form)
                 (let* ((variable (subexpression expression form))
                        (value (expression-value variable)))
                   (and (known? value)
                        (or (not (procedure? value))
                            (and (local-binding variable) (not (operator? form))))
                        (cons (form-symbol form) value))))
               (take-at-most 100
                             (reverse (form-fold (lambda (form found)
                                                   (if (and (form-symbol form)
                                                            (not (form-quoted? form)))
                                                       (cons form found)
                                                       found))
                                                 '() (failing-part expression)))))
   (lambda (a b) (eq? (car a) (car b)))))

(define (values-notes snapshot variables)
  "Return a list of the note on the alist VARIABLES from SNAPSHOT, unless there are none."
  (if (null? variables)
      '()
      (list (make-note
             #:kind 'values #:reveals-values? #t
             #:text (string-join
                     (map (match-lambda
                            ((name . value)
                             (%format "~a = ~a" name ((snapshot-describe snapshot) name value))))
                          (take-at-most max-variables variables))
                     ", ")))))

(define (explain-values failure)
  "List the variables of the failing form, with their values."
  (let* ((expression (failing-expression failure))
         (snapshot (and expression (expression-snapshot expression))))
    (if (and snapshot (not (has-own-scope? (expression-form expression))))
        (values-notes snapshot (variables-in expression))
        '())))

(define (explain-input-position failure)
  "Give the line that the nearest input file has been read to."
  (match (any (lambda (frame) (and=> (frame-snapshot frame) snapshot-input))
              (take-at-most 20 (failure-frames failure)))
    (#f '())
    (at (list (make-note #:reveals-values? #t
                         #:text (%format "the port has read to line ~a of ~a" (location-line at)
                                         (short-name (location-file at))))))))
