;;; Gathering the facts of a raised object.

(define-module (conditions internal report gather)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal report facts)
  #:use-module (conditions internal report line)
  #:use-module (conditions internal report statements)
  #:use-module (conditions internal report values)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal report scene) (survey scene-backtrace scene-excerpt
                                                 scene-hints scene-interpreted?
                                                 scene-place)
  #:export (brief-facts
            brief-text
            full-facts
            all-hints))

(define max-causes 100)
(define max-inner-depth 3)
(define max-inner-conditions 100)
(define max-scenes 12)

;;; Fields.

(define (own-place properties)
  (match (list (assq-ref properties 'source) (assq-ref properties 'position))
    (((? string? source) ((? exact-integer? line) . (? exact-integer? column)))
     (list source line column))
    (_ #f)))

(define (own-hints value)
  (match value
    ((? string?) (list value))
    ((? list? ((? string?) ...)) value)
    (_ '())))

(define (fields condition properties statements full?)
  "Return those PROPERTIES of CONDITION that the other facts do not show."
  (define read-error? (eq? (%throw-key condition) 'read-error))
  (define (message-gives? position)
    (let ((message (assq-ref properties 'message)))
      (and (string? message)
           (exact-integer? position)
           (any (lambda (lead)
                  (string-contains message (string-append lead (displayed position))))
                '("position " "Argument " "step ")))))
  (remove (match-lambda
            ((name . value)
             (case name
               ((who message irritants subcondition) #t)
               ((what filename form subform)
                (or (not value) read-error? (states? statements value)))
               ((hint) (and full? (pair? (own-hints value))))
               ((source) (own-place properties))
               ((position) (or read-error? (own-place properties) (message-gives? value)))
               ((restarter-tag restarter-description restarter-who restarter-formals
                 restarter-invoker)
                #t)
               (else #f))))
          properties))

(define (restart-fields condition)
  "Return a field for each restarter in CONDITION.  They are told by the name of
their type, as they may have come in a datum."
  (define describe
    (match-lambda
      ((tag description who formals . _)
       (cons "restart" (string-append (written (cons tag formals)) " [" (displayed who) "]: "
                                      (displayed description))))))
  (define fields-of
    (match-lambda
      (('record type . fields) (and (eq? (record-type-name type) '&restarter) fields))
      (('symbols _ _ _ ('&foreign-record ((_ ('&restarter . _)) . fields))) fields)
      (_ #f)))
  (render-some describe
               (filter (lambda (fields) (and fields (= (length fields) 5)))
                       (map fields-of (%parts condition)))
               (lambda (count) (cons "restart" (and-more count)))))

(define (conditions-in value)
  "Return a list of the conditions that VALUE is or lists, or else #f."
  (cond ((condition? value) (list value))
        ((and (pair? value) (list? value) (every condition? value)) value)
        (else #f)))

;;; Notes.

(define interpreted-note
  "interpreted code has no line numbers; to get them, use 'guild explain' or \
auto-compilation")

(define (exhaustion-notes obj)
  (case (%throw-key obj)
    ((stack-overflow)
     '("Guile unwinds a full stack before a handler can see it; to get a backtrace, \
bound the stack with call-with-stack-overflow-handler"))
    ((out-of-memory)
     '("Guile unwinds from a full heap before a handler can see the stack, so there \
is no backtrace"))
    (else '())))

;;; The whole.

(define (causes obj)
  "Return the chain of the causes of OBJ.  A cycle is followed once."
  (let ((seen (make-hash-table)))
    (let follow ((obj obj) (chain '()))
      (hashq-set! seen obj #t)
      (let ((cause (and (condition? obj) (wg2:condition-ref obj 'subcondition))))
        (if (and cause (not (hashq-ref seen cause)))
            (follow cause (cons cause chain))
            (reverse! chain))))))

(define (counter limit)
  "Return a thunk that is true the first LIMIT times."
  (lambda ()
    (set! limit (- limit 1))
    (>= limit 0)))

(define (inner-text facts)
  (string-append "#<condition " (one-line facts) ">"))

(define (gather root root-trace full? backtrace? notes)
  (define inner-allowed? (counter max-inner-conditions))
  (define scene-allowed? (counter max-scenes))
  (define interpreted-note-allowed? (counter 1))
  (define depth (make-parameter 0))

  (define (inner-facts condition)
    (and (< (depth) max-inner-depth)
         (inner-allowed?)
         (parameterize ((depth (+ (depth) 1)))
           (chain-facts condition (condition-trace condition) '()))))

  (define (describe condition)
    (match (inner-facts condition)
      (#f "#<condition>")
      (facts (inner-text facts))))

  (define (inner-entries label conditions)
    (let ((entries (filter-map (lambda (condition)
                                 (and=> (inner-facts condition)
                                        (lambda (facts) (cons label facts))))
                               (take-at-most max-items conditions))))
      (match (- (length conditions) (length entries))
        (0 entries)
        (count (append entries `((,label . ,(text-facts (and-more count)))))))))

  (define (text-facts text)
    (make-facts #f text #f #f '() '() '() #f '() '() '() '()))

  (define (object-facts obj trace notes gather-causes)
    (let* ((scene (and full? (or trace (has-scene? obj)) (scene-allowed?)
                       (attempt (survey obj trace))))
           (notes (append (if (and scene backtrace? (scene-interpreted? scene)
                                   (interpreted-note-allowed?))
                              (list interpreted-note)
                              '())
                          (if (and full? (not trace)) (exhaustion-notes obj) '())
                          notes))
           (condition (if (condition? obj) obj (make-exception)))
           (properties (condition->alist condition))
           (statements (%statements condition))
           (types (string-join (render-some displayed (%type-names condition))))
           (fields (fields condition properties statements full?))
           (plain (remove (compose conditions-in cdr) fields)))
      (call-with-values (lambda () (headline condition properties statements types))
        (lambda (text has-message? inner-irritants)
          (make-facts
           obj
           (if (condition? obj)
               text
               (string-append "non-condition object raised: " (written obj)))
           (or (and scene (scene-place scene)) (own-place properties))
           (and scene (scene-excerpt scene))
           (render-some displayed
                        (append (if full? (own-hints (assq-ref properties 'hint)) '())
                                (if scene (scene-hints scene) '())))
           (append (render-some (match-lambda
                                  ((name . value) (cons (displayed name) (written value))))
                                plain (lambda (count) (cons "fields" (and-more count))))
                   (if (assq 'restarter-tag properties) (restart-fields condition) '()))
           (append (inner-entries "irritant" inner-irritants)
                   (append-map (match-lambda
                                 ((name . value)
                                  (inner-entries (displayed name) (conditions-in value))))
                               (take-at-most max-items
                                             (filter (compose conditions-in cdr) fields))))
           (and has-message? (not (string-null? types)) types)
           (render-some displayed (%attachments condition '&context))
           notes
           (if (and scene backtrace?) (scene-backtrace scene) '())
           (gather-causes))))))

  (define (cause-facts obj)
    (object-facts obj (condition-trace obj) '() (const '())))

  (define (chain-facts obj trace notes)
    (object-facts
     obj trace notes
     (lambda ()
       (let* ((chain (causes obj))
              (limit (if (zero? (depth)) max-causes 2))
              (skipped (- (length chain) limit 1)))
         (if (positive? skipped)
             (let ((root-cause (cause-facts (last chain))))
               (append (map-in-order cause-facts (take chain limit))
                       (list skipped root-cause)))
             (map-in-order cause-facts chain))))))

  (parameterize ((condition-describer describe))
    (chain-facts root root-trace notes)))

(define (brief-facts obj)
  "Return the facts that OBJ, any raised object, holds itself."
  (gather obj #f #f #f '()))

(define (brief-text obj)
  "Return OBJ as a report writes it inside a message."
  (parameterize ((condition-describer
                  (lambda (condition) (inner-text (brief-facts condition)))))
    (written obj)))

(define* (full-facts obj #:key (trace (condition-trace obj)) (backtrace? #t) (notes '()))
  "Return the facts of OBJ, with those that TRACE and the source files add."
  (gather obj trace #t backtrace? notes))

(define (all-hints condition)
  "Return the hints of CONDITION: its own, then those that can be worked out."
  (append (own-hints (wg2:condition-ref condition 'hint))
          (match (attempt (survey condition (condition-trace condition)))
            (#f '())
            (scene (scene-hints scene)))))
