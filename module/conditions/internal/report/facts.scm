;;; What a report says about a raised object, gathered once.
;;;
;;; Facts are plain data, and each form of output is a walk over them.
;;; Every text is bounded, but not yet escaped.

(define-module (conditions internal report facts)
  #:use-module (conditions internal core)
  #:use-module (conditions internal report values)
  #:use-module (conditions internal support)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (gather-facts
            facts-headline
            facts-location
            facts-fields
            facts-types
            facts-context
            facts-causes))

(define-plain-record facts make-facts
  (headline facts-headline)  ;who, the messages or else the types, the irritants
  (location facts-location)  ;(file line column), or #f
  (fields facts-fields)      ;pairs of a label and a text
  (types facts-types)        ;#f if the headline has them
  (context facts-context)    ;innermost first
  (causes facts-causes))     ;facts, or the number of those left out

(define max-causes 100)

;;; Messages.

(define (shown-among? value values)
  "Return true if VALUE is one of the first few VALUES, which a report
shows.  Only strings are compared by content, as a cycle would hang."
  (let next ((values values) (left max-items))
    (and (pair? values)
         (positive? left)
         (or (eqv? value (car values))
             (and (string? value) (equal? value (car values)))
             (next (cdr values) (- left 1))))))

(define (statement-message statement)
  (vector-ref statement 0))

(define (statement-irritants statement)
  (concatenate (reverse (vector-ref statement 1))))

(define (statement-quoted statement)
  (vector-ref statement 2))

(define (unquoted-irritants statement)
  (remove (lambda (irritant) (shown-among? irritant (statement-quoted statement)))
          (statement-irritants statement)))

(define (headline who text statements)
  (string-append
   (if who (string-append (displayed who) ": ") "")
   (string-join
    (cons text (render-some written (append-map unquoted-irritants statements))))))

;;; Fields.

(define (location properties)
  (match (list (assq-ref properties 'source) (assq-ref properties 'position))
    (((? string? source) ((? exact-integer? line) . (? exact-integer? column)))
     (list source line column))
    (_ #f)))

(define (fields condition properties statements)
  "Return those PROPERTIES of CONDITION that the other facts do not show."
  (define quoted (append-map statement-quoted statements))
  (define listed (append-map statement-irritants statements))
  (define read-error? (eq? (wg2:condition-ref condition 'kind) 'read-error))
  (define (message-gives? position)
    (let ((message (assq-ref properties 'message)))
      (and (string? message)
           (exact-integer? position)
           (any (lambda (lead)
                  (string-contains message
                                   (string-append lead (displayed position))))
                '("position " "Argument " "step ")))))
  (define redundant?
    (match-lambda
      ((name . value)
       (case name
         ((who message irritants subcondition) #t)
         ((what filename form subform)
          (or (not value) read-error?
              (shown-among? value quoted) (shown-among? value listed)))
         ((source) (location properties))
         ((position)
          (or read-error? (location properties) (message-gives? value)))
         (else #f)))))
  (render-some (match-lambda ((name . value) (cons (displayed name) (written value))))
               (remove redundant? properties)
               (lambda (count) (cons "fields" (and-more count)))))

;;; The whole.

(define (condition-facts condition place causes)
  (let* ((properties (condition->alist condition))
         (statements (%statements condition))
         (messages (filter-map statement-message statements))
         (types (string-join (render-some displayed (%type-names condition)))))
    (make-facts (headline (assq-ref properties 'who)
                          (cond ((pair? messages)
                                 (string-join (render-some render-pieces messages)
                                              ": "))
                                ((string-null? types) "condition")
                                (else types))
                          statements)
                (or (location properties) place)
                (fields condition properties statements)
                (and (pair? messages) (not (string-null? types)) types)
                (render-some displayed (%attachments condition '&context))
                causes)))

(define* (object-facts obj #:optional place (causes '()))
  (if (condition? obj)
      (condition-facts obj place causes)
      (make-facts (string-append "non-condition object raised: " (written obj))
                  place '() #f '() causes)))

(define (causes obj)
  "Return the chain of the causes of OBJ.  A cycle is followed once."
  (let ((seen (make-hash-table)))
    (let follow ((obj obj) (chain '()))
      (hashq-set! seen obj #t)
      (let ((cause (and (condition? obj) (wg2:condition-ref obj 'subcondition))))
        (if (and cause (not (hashq-ref seen cause)))
            (follow cause (cons cause chain))
            (reverse! chain))))))

(define* (gather-facts obj #:optional place)
  "Return the facts of OBJ, any raised object.  PLACE says where it was
raised, if OBJ itself does not."
  (let* ((chain (causes obj))
         (skipped (- (length chain) max-causes 1)))
    (object-facts obj place
                  (if (positive? skipped)
                      (append (map object-facts (take chain max-causes))
                              (list skipped (object-facts (last chain))))
                      (map object-facts chain)))))
