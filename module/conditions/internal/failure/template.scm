;;; Filling in the template of a message.
;;;
;;; This runs while an error is being made, so it must not raise another.  A
;;; directive that cannot be followed stays as it is, and arguments that are left
;;; over are written at the end.

(define-module (conditions internal failure template)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure values)
  #:use-module (ice-9 match)
  #:export (fill-template))

(define (fill-template template arguments condition-text)
  "Return TEMPLATE with its directives ~a, ~s, ~% and ~~ replaced, from the list ARGUMENTS.
CONDITION-TEXT gives the text of a condition among them, and is told whether to write it."
  (define (write-argument obj)
    (if (condition? obj) (condition-text obj #t) (written obj)))
  (define (display-argument obj)
    (cond ((string? obj) obj)
          ((condition? obj) (condition-text obj #f))
          (else (displayed obj))))
  (define end (string-length template))
  (let next ((start 0) (arguments arguments) (pieces '()))
    (match (string-index template #\~ start (max start (- end 1)))
      (#f (string-concatenate-reverse
           (cons* (string-join (map write-argument arguments) " " 'prefix)
                  (substring template start)
                  pieces)))
      (tilde
       (let ((continue (lambda (text arguments)
                         (next (+ tilde 2) arguments
                               (cons* text (substring template start tilde) pieces)))))
         (match (cons (char-downcase (string-ref template (+ tilde 1))) arguments)
           (((or #\a #\d) argument . rest) (continue (display-argument argument) rest))
           ((#\s argument . rest) (continue (write-argument argument) rest))
           ((#\% . _) (continue "\n" arguments))
           ((#\~ . _) (continue "~" arguments))
           (_ (continue (substring template tilde (+ tilde 2)) arguments))))))))
