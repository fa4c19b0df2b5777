;;; Source forms as text for a hint, and data as source forms.

(define-module (conditions internal source form-text)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source tokens)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (form->text
            datum->form))

(define* (form->text form #:optional (width 60))
  "Return FORM on one line.  Past about WIDTH characters, the rest is left out."
  (let ((text (token-text (form-token form))))
    (case (form-kind form)
      ((list vector)
       (let next ((children (form-children form)) (parts '()) (room (- width 2)))
         (if (or (null? children) (<= room 0))
             (string-append (if (equal? text "[") "(" text)
                            (string-join
                             (reverse (if (null? children) parts (cons "[...]" parts))))
                            ")")
             (let ((part (form->text (car children) room)))
               (next (cdr children) (cons part parts) (- room (string-length part) 1))))))
      ((quote) (string-append text (form->text (car (form-children form)) (- width 1))))
      (else (if (> (string-length text) 60)
                (string-append (string-take text 55) "[...]")
                text)))))

(define max-datum-size 5000)

(define (datum->form datum)
  "Return DATUM as a form with no place in a file, or #f if it is very large.  This
serves code that was typed at the REPL or made by a macro."
  (define room max-datum-size)
  (define (write-datum datum port)
    (set! room (- room 1))
    (match datum
      ((? (lambda (_) (negative? room))) #f)
      (('quote quoted) (display "'" port) (write-datum quoted port))
      ((first . rest)
       (display "(" port)
       (write-datum first port)
       (let next ((rest rest))
         (cond ((or (null? rest) (negative? room)) #t)
               ((pair? rest) (display " " port) (write-datum (car rest) port) (next (cdr rest)))
               (else (display " . " port) (write-datum rest port))))
       (display ")" port))
      ((? vector?) (display "#" port) (write-datum (vector->list datum) port))
      ((or () (? symbol?) (? keyword?) (? string?) (? number?) (? boolean?) (? char?))
       (write datum port))
      ;; Its printer is the user's code.
      (_ (display "#<object>" port))))
  (let ((text (call-with-output-string (lambda (port) (write-datum datum port)))))
    (and (not (negative? room)) (car (parse-forms (tokenize text))))))
