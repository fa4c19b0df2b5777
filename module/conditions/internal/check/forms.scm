;;; The forms of a source file, as the reader gives them to the expander.

(define-module (conditions internal check forms)
  #:use-module (conditions internal guile expansion)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source reader)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:re-export (unwrap)
  #:export (open-source-file
            form-operator
            operator-of?
            find-forms
            forms-around
            replace-form!
            symbols-in
            declared-module
            elements))

(define (open-source-file file)
  "Return a port on FILE that has that very name."
  (with-fluids ((%file-port-name-canonicalization #f))
    (open-source file)))

(define (elements form)
  "Return the forms in the list FORM."
  (let next ((rest (unwrap form)))
    (if (pair? rest) (cons (car rest) (next (unwrap (cdr rest)))) '())))

(define (form-operator form)
  "Return the symbol that the list FORM starts with, or #f."
  (match (unwrap form)
    (((= unwrap (? symbol? operator)) . _) operator)
    (_ #f)))

(define (operator-of? part form)
  "Return true if PART is the first element of the list FORM."
  (eq? part (car (unwrap form))))

(define (find-forms wanted? form)
  "Return the first WANTED? form within FORM, followed by those around it from
the inside out; or the empty list."
  (or (let search ((form form) (outer '()))
        (let ((path (cons form outer)))
          (if (wanted? form)
              path
              (any (lambda (element) (search element path)) (elements form)))))
      '()))

(define (forms-around location form)
  "Return the form at LOCATION within FORM, followed by those around it."
  (find-forms (lambda (form)
                (let ((src (syntax-src form)))
                  (and src (eqv? (assq-ref src 'column) (location-column location))
                       (equal? (src->location src) location))))
              form))

(define (replace-form! old new parent)
  "Put NEW in the place of OLD, an element of the list PARENT."
  (let next ((rest (unwrap parent)))
    (if (eq? (car rest) old)
        (set-car! rest new)
        (next (unwrap (cdr rest))))))

(define (symbols-in datum)
  "Return the symbols anywhere in the lists of DATUM."
  (let collect ((datum datum) (found '()))
    (cond ((symbol? datum) (cons datum found))
          ((pair? datum) (collect (cdr datum) (collect (car datum) found)))
          (else found))))

(define (declared-module datum)
  "Return the name of the module that the form DATUM begins or defines, or #f."
  (match datum
    (((or 'define-module 'library 'define-library) (? list? name) . _)
     (match (remove list? name)
       (('srfi (? integer? number)) `(srfi ,(string->symbol (format #f "srfi-~a" number))))
       ((and name ((? symbol?) ..1)) name)
       (_ #f)))
    (_ #f)))
