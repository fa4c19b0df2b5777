;;; A report on one line, for a log.

(define-module (conditions internal render line)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure gather)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal render headline)
  #:use-module (conditions internal render parts)
  #:use-module (conditions internal stack frames)
  #:export (call-describing-conditions
            value->text
            object->line
            condition-text))

(define line-width 4000)

(define (section failure)
  (define (bracketed inner)
    (string-append "[" (if (omission? inner) (omission-text inner) (whole inner)) "]"))
  (let ((details
         (append (map (lambda (entry) (string-append (car entry) ": " (cdr entry)))
                      (field-texts failure))
                 (map (lambda (field)
                        (string-append (displayed (field-name field)) ": "
                                       (bracketed (field-value field))))
                      (failure-nested failure))
                 (map bracketed (failure-members failure)))))
    (shorten
     (string-append
      (string-join (reverse (cons (call-with-values (lambda () (headline failure))
                                    (lambda (text _) text))
                                  (render-some displayed (failure-context failure))))
                   ": ")
      (if (null? details) "" (string-append " (" (string-join details ", ") ")")))
     line-width)))

(define (whole failure)
  (string-join (cons (section failure) (render-causes failure section line-width)) ": "))

;;; Conditions inside values.

(define max-described 100)
(define max-described-depth 3)

(define (call-describing-conditions thunk)
  "Call THUNK, in which `written' shows a condition inside a value as one line.
There is a limit on how many it shows in all."
  (define left max-described)
  (define (describer depth)
    (lambda (condition)
      (set! left (- left 1))
      (if (or (negative? left) (= depth max-described-depth))
          "#<condition>"
          (parameterize ((condition-describer (describer (+ depth 1))))
            (string-append "#<condition "
                           (escape (whole (gather-failure condition condition-text #:nested? #t)))
                           ">")))))
  (parameterize ((condition-describer (describer 0)))
    (thunk)))

(define (value->text obj)
  "Return OBJ as a report writes it inside a message."
  (call-describing-conditions (lambda () (written obj))))

(define (object->line obj)
  "Return the raised OBJ as one line, from the outermost context to the root cause."
  (let ((failure (gather-failure obj condition-text)))
    (call-describing-conditions (lambda () (escape (whole failure))))))

(define (condition-text condition write?)
  "Return the text of CONDITION in a template, which asks to WRITE? it or to display it."
  (if write? (value->text condition) (object->line condition)))
