;;; What a report says about a raised object, before it is laid out.
;;;
;;; Every text here is bounded, but not yet escaped.

(define-module (conditions internal report facts)
  #:use-module (conditions internal core)
  #:use-module (conditions internal report values)
  #:use-module (srfi srfi-1)
  #:export (headline
            details
            context
            causes))

(define max-items 40)

(define (property obj name)
  (and (condition? obj) (wg2:condition-ref obj name)))

(define (render-some render items more)
  "Apply RENDER to the first few ITEMS, and MORE to the number left over."
  (let ((excess (- (length items) max-items)))
    (if (positive? excess)
        (append (map render (take items max-items)) (list (more excess)))
        (map render items))))

(define (and-more count)
  (simple-format #f "... and ~a more" count))

(define (irritants condition)
  "Return the irritants of all the parts of CONDITION."
  (define &irritants (%standard-type '&irritants))
  (append-map (lambda (component)
                (let ((irritants (and (%user-instance? component &irritants)
                                      (property component 'irritants))))
                  (cond ((list? irritants) irritants)
                        (irritants (list irritants))
                        (else '()))))
              (simple-conditions (classify-condition condition))))

(define (shown-among? value values)
  "Return true if VALUE is one of the first few VALUES, which a report
shows.  Only strings are compared by content, as a cycle would hang."
  (let next ((values values) (left max-items))
    (and (pair? values)
         (positive? left)
         (or (eqv? value (car values))
             (and (string? value) (equal? value (car values)))
             (next (cdr values) (- left 1))))))

(define (unquoted-irritants condition)
  (let ((quoted (%quoted-values condition)))
    (remove (lambda (irritant) (shown-among? irritant quoted))
            (irritants condition))))

(define (type-names condition)
  (string-join (render-some displayed (%type-names condition) and-more)))

(define (location condition)
  (let ((source (property condition 'source))
        (position (property condition 'position)))
    (and (string? source)
         (pair? position)
         (exact-integer? (car position))
         (exact-integer? (cdr position))
         (string-join (map displayed
                           (list source (car position) (cdr position)))
                      ":"))))

(define (fields condition)
  "Return the properties of CONDITION that its headline does not show."
  (define quoted (%quoted-values condition))
  (define listed (irritants condition))
  (define read-error? (eq? (property condition 'kind) 'read-error))
  (define (message-gives? position)
    (let ((message (property condition 'message)))
      (and (string? message)
           (exact-integer? position)
           (any (lambda (lead)
                  (string-contains message
                                   (string-append lead (displayed position))))
                '("position " "Argument " "step ")))))
  (define (redundant? entry)
    (let ((value (cdr entry)))
      (case (car entry)
        ((who message irritants subcondition) #t)
        ((what filename form subform)
         (or (not value) read-error?
             (shown-among? value quoted) (shown-among? value listed)))
        ((source) (location condition))
        ((position)
         (or read-error? (location condition) (message-gives? value)))
        (else #f))))
  (remove redundant? (condition->alist condition)))

(define (field->pair entry)
  (cons (displayed (car entry)) (written (cdr entry))))

(define (condition-headline condition with-fields?)
  (define (field->text entry)
    (let ((pair (field->pair entry)))
      (string-append (car pair) ": " (cdr pair))))
  (let* ((who (property condition 'who))
         (messages (%messages condition))
         (types (type-names condition))
         (text (cond ((pair? messages)
                      (string-join (render-some render-pieces messages and-more)
                                   ": "))
                     ((string-null? types) "condition")
                     (else types)))
         (fields (if with-fields? (fields condition) '())))
    (string-append
     (if who (string-append (displayed who) ": ") "")
     (string-join
      (cons text (render-some written (unquoted-irritants condition) and-more)))
     (if (null? fields)
         ""
         (string-append
          " (" (string-join (render-some field->text fields and-more) ", ")
          ")")))))

(define* (headline obj #:key with-fields?)
  "Return who raised OBJ, its message or else its types, and its irritants."
  (if (condition? obj)
      (condition-headline obj with-fields?)
      (string-append "non-condition object raised: " (written obj))))

(define (details obj)
  "Return what else there is to say of OBJ, as pairs of a label and a text."
  (define (entry label text)
    (if (and text (not (string-null? text))) (list (cons label text)) '()))
  (if (condition? obj)
      (append (entry "at" (location obj))
              (render-some field->pair (fields obj)
                           (lambda (count) (cons "fields" (and-more count))))
              (entry "types" (and (pair? (%messages obj)) (type-names obj))))
      '()))

(define (context obj)
  "Return the lines of context of OBJ, innermost first."
  (if (condition? obj)
      (render-some displayed (%context-lines obj) and-more)
      '()))

(define (causes obj)
  "Return the chain of the causes of OBJ.  A cycle is followed once."
  (let ((seen (make-hash-table)))
    (let follow ((obj obj) (chain '()))
      (hashq-set! seen obj #t)
      (let ((cause (property obj 'subcondition)))
        (if (and cause (not (hashq-ref seen cause)))
            (follow cause (cons cause chain))
            (reverse! chain))))))
