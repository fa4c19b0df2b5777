;;; The forms of a source file, as the reader gives them to the expander.
;;;
;;; A source is the alist that Guile uses: a filename, a line and a column, both
;;; from 0.

(define-module (conditions internal check forms)
  #:use-module (conditions internal guile expansion)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:re-export (form-source unwrap)
  #:export (open-source-file
            read-form
            form-operator
            operator-of?
            find-forms
            forms-around
            replace-form!
            symbols-in
            declared-module))

(define (open-source-file file)
  "Return a port on FILE that decodes it as Guile's loader does."
  (let ((port (open-input-file file #:guess-encoding #t #:encoding "UTF-8")))
    (set-port-filename! port file)
    port))

(define default-reader (module-ref the-scm-module 'read-syntax read))

(define (read-form port)
  "Read the next form from PORT, with its sources."
  ((or (fluid-ref current-reader) default-reader) port))

(define (elements form)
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

(define (forms-around source form)
  "Return the form at SOURCE within FORM, followed by those around it."
  (define (same? key other)
    (equal? (assq-ref source key) (assq-ref other key)))
  (find-forms (lambda (form)
                (match (form-source form)
                  (#f #f)
                  (other (and (same? 'column other) (same? 'line other)
                              (same? 'filename other)))))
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
