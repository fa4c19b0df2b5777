;;; A report on one line, for a log.

(define-module (conditions internal report line)
  #:use-module (conditions internal report facts)
  #:use-module (conditions internal report values)
  #:export (one-line))

(define line-width 4000)

(define (section facts)
  (define (field->text field)
    (string-append (car field) ": " (cdr field)))
  (define (inner->field inner)
    (cons (car inner) (string-append "[" (whole (cdr inner)) "]")))
  (let ((fields (append (facts-fields facts) (map inner->field (facts-inner facts)))))
    (shorten
     (string-append
      (string-join (append (reverse (facts-context facts)) (list (facts-headline facts)))
                   ": ")
      (if (null? fields)
          ""
          (string-append " (" (string-join (map field->text fields) ", ") ")")))
     line-width)))

(define (whole facts)
  (string-join (cons (section facts) (render-causes facts section line-width)) ": "))

(define (one-line facts)
  "Return FACTS as one line, from the outermost context to the root cause."
  (escape (whole facts)))
