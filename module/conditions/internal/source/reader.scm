;;; Reading a file's forms as Guile's loader does, with the program's reader extensions.

(define-module (conditions internal source reader)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal source location)
  #:use-module ((system syntax) #:select (syntax?))
  #:export (open-source
            read-form
            syntax-src
            syntax-location
            evaluate-each))

(define (open-source file)
  "Return a port on FILE, with the encoding that it declares."
  (if (unsaved-text file)
      (let ((port (open-input-string (unsaved-text file))))
        (set-port-filename! port file)
        port)
      (open-input-file file #:guess-encoding #t #:encoding "UTF-8")))

;; Before 3.0.6, only lists have places.
(define read-with-locations (module-ref the-root-module 'read-syntax read))

(define (read-form port)
  "Read the next form from PORT, with the places of its parts."
  ((or (fluid-ref current-reader)
       (if (eq? (module-transformer (current-module)) macroexpand) read-with-locations read))
   port))

(define (syntax-src form)
  "Return Guile's source properties for FORM, from read-form; or #f."
  (let ((src (if (syntax? form) (syntax-source form) (source-properties form))))
    (and (pair? src) src)))

(define (syntax-location form)
  "Return the location of FORM, from read-form; or #f."
  (src->location (syntax-src form)))

(define (evaluate-each evaluate port)
  "Call EVALUATE on each form on PORT before the next is read, and return its last values."
  (let next ((results (list *unspecified*)))
    (let ((form (read-form port)))
      (if (eof-object? form)
          (apply values results)
          (next (call-with-values (lambda () (evaluate form)) list))))))
