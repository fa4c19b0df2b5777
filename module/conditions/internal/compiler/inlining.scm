;;; Giving frames to the procedures that define-inlinable defines.
;;;
;;; Guile copies the body of such a procedure into each call, and the copy has the
;;; place of that call.  So a mistake in the body would have no line and no values.

(define-module (conditions internal compiler inlining)
  #:use-module (conditions internal guile inlinable)
  #:export (without-inlining
            define-called))

(define-syntax define-called
  (lambda (form)
    "Define the same two names as define-inlinable does, but make a use a call."
    (syntax-case form ()
      ((_ (name formal ...) body ...)
       (with-syntax ((procedure (datum->syntax #'name (inlinable-procedure-name
                                                       (syntax->datum #'name))))
                     ((argument ...) (generate-temporaries #'(formal ...))))
         #'(begin
             (define (procedure formal ...)
               (syntax-parameterize ((name (identifier-syntax procedure)))
                 body ...))
             (define-syntax-parameter name
               (lambda (use)
                 (syntax-case use ()
                   ((_ argument ...) #'(procedure argument ...))
                   ((_ . _) (syntax-violation 'name "Wrong number of arguments" use))
                   (_ #'procedure))))))))))

(define (guiles-define-inlinable? keyword)
  (and (identifier? keyword)
       (eq? (module-variable (current-module) (syntax->datum keyword))
            (module-variable the-root-module 'define-inlinable))))

(define (without-inlining form)
  "Return the top-level FORM, or one that means the same and inlines nothing."
  (syntax-case form ()
    ((keyword (name formal ...) body ...)
     (and (eq? (syntax->datum #'keyword) 'define-inlinable)
          (guiles-define-inlinable? #'keyword)
          (and-map identifier? #'(name formal ...)))
     (let ((new (cons* #'define-called #'(name formal ...) #'(body ...))))
       (set-source-properties! new (or (syntax-source form) '()))
       new))
    (_ form)))
