;;; The headline of a report: each message of a condition, with its irritants.

(define-module (conditions internal report statements)
  #:use-module (conditions internal core)
  #:use-module (conditions internal report values)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (asking-printer?
            headline
            states?))

;; The C library makes these; see conditions/report-primitives.c.
(define (statement-message statement)
  (vector-ref statement 0))

(define (statement-irritants statement)
  (concatenate (reverse (vector-ref statement 1))))

(define (statement-quoted statement)
  (vector-ref statement 2))

(define (statement-throw statement)
  (vector-ref statement 3))

(define (shown-among? value values)
  "Return true if VALUE is one of the first few VALUES, which a report
shows.  Only strings are compared by content, as a cycle would hang."
  (any (lambda (shown) (or (eqv? value shown) (and (string? value) (equal? value shown))))
       (take-at-most max-items values)))

(define (states? statements value)
  "Return true if the headline shows VALUE."
  (any (lambda (statement)
         (or (shown-among? value (statement-quoted statement))
             (shown-among? value (statement-irritants statement))))
       (take-at-most max-items statements)))

(define asking-printer? (make-parameter #f))

(define (printers-text statement)
  "Return what the printer from set-exception-printer! says of a throw that
the library cannot put into words itself, or #f."
  (match (statement-throw statement)
    (#f #f)
    ((key . args)
     (match (and (not (and (statement-message statement) (memq key (%classified-keys))))
                 (%exception-printer key))
       (#f #f)
       (printer
        (let* ((declined? #f)
               (text (printed (lambda (port)
                                (parameterize ((asking-printer? #t))
                                  (printer port key args (lambda () (set! declined? #t))))))))
          (and text (not declined?) (string-skip text char-set:whitespace)
               (string-trim-both text))))))))

(define (standard-message condition)
  "Return a sentence for one of Guile's conditions that have no message, or #f."
  (if (condition-of-type? condition '(non-continuable))
      "a handler returned from a raise that cannot be continued"
      (any (match-lambda
             ('&join-timeout-exception "the thread did not end before the timeout")
             ('&terminated-thread-exception "the thread was terminated")
             ('&abandoned-mutex-exception "the thread that held the mutex has ended")
             ('&uncaught-exception "the thread ended with an exception")
             (_ #f))
           (%type-names condition))))

(define (headline condition properties statements types)
  "Return the headline of CONDITION, whether it has a message in place of the
TYPES, and the irritants that it leaves out for being conditions."
  (define inner '())
  (define by-printer? #f)
  (define (irritant-texts statement)
    (call-with-values
        (lambda ()
          (partition condition?
                     (remove (lambda (irritant)
                               (shown-among? irritant (statement-quoted statement)))
                             (statement-irritants statement))))
      (lambda (conditions others)
        (set! inner (append-reverse conditions inner))
        (render-some written others))))
  ;; Each is a message or #f, and then the texts of its irritants.
  (define sayings
    (render-some (lambda (statement)
                   (match (printers-text statement)
                     (#f (cons (and=> (statement-message statement) render-pieces)
                               (irritant-texts statement)))
                     (text (set! by-printer? #t) (list text))))
                 (remove (lambda (statement)
                           (not (or (statement-message statement) (statement-throw statement)
                                    (pair? (statement-irritants statement)))))
                         statements)
                 (lambda (count) (list (and-more count)))))
  (define-values (loose rest) (break car sayings))
  (define opening (and (null? rest) (standard-message condition)))
  (define said
    (match rest
      (() (list (list (or opening (if (string-null? types) "condition" types)))))
      (_ rest)))
  (values
   (string-append
    (match (and (not by-printer?) (assq-ref properties 'who))
      (#f "")
      (who (string-append (displayed who) ": ")))
    (string-join (append (car said) (append-map cdr loose)))
    (string-concatenate
     (map (match-lambda
            ((#f . irritants) (string-join irritants " " 'prefix))
            (saying (string-append ": " (string-join saying))))
          (cdr said))))
   (or opening (pair? rest))
   (reverse inner)))
