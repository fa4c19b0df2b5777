;;; Filling in the template of a message.
;;;
;;; This runs while an error is being made, so it must not raise another.  A
;;; directive that cannot be followed stays as it is, and arguments that are left
;;; over are written at the end.

(define-module (conditions internal failure template)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure values)
  #:use-module (ice-9 match)
  #:autoload (conditions internal base phrases) (counted)
  #:export (fill-template
            template-fault))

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

(define (template-fault template count)
  "Return a sentence on why TEMPLATE does not fit COUNT arguments, or #f if it does."
  (define end (string-length template))
  (let next ((start 0) (used 0))
    (match (string-index template #\~ start (max start (- end 1)))
      (#f (and (not (= used count))
               (%format "the template uses ~a, but the call gives ~a"
                        (counted used "argument") (if (zero? count) "none" count))))
      (tilde (case (char-downcase (string-ref template (+ tilde 1)))
               ((#\a #\d #\s) (next (+ tilde 2) (+ used 1)))
               ((#\% #\~) (next (+ tilde 2) used))
               (else (%format "a template has only ~~a, ~~s, ~~d, ~~% and ~~~~, and not ~a"
                              (substring template tilde (+ tilde 2)))))))))
