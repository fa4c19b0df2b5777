;;; A report as fields for a JSON log, in guile-json's representation: an alist
;;; for an object, and a vector for an array.

(define-module (conditions internal data log)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure fields)
  #:use-module (conditions internal failure gather)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal render headline)
  #:use-module (conditions internal render line)
  #:use-module (conditions internal render parts)
  #:use-module (conditions internal report diagnose)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (log-fields))

;; Many readers of JSON refuse deep nesting.
(define max-array-depth 2)
(define max-causes 10)
(define max-condition-depth 5)

;; In one entry of a log, however they are nested.
(define max-members 10000)
(define max-inner-conditions 100)

(define max-traced-members 10)

;;; Text.

;; A JSON writer escapes these itself.  guile-json writes the other control characters
;; raw, which no reader takes, so they get a report's escapes.
(define json-escaped (string->char-set "\b\t\n\f\r"))

(define (json-text text)
  (if (printable-ascii? text)
      text
      (let next ((start 0) (pieces '()))
        (match (string-index text json-escaped start)
          (#f (string-concatenate-reverse pieces (escape (substring text start))))
          (index (next (+ index 1)
                       (cons* (string (string-ref text index))
                              (escape (substring text start index))
                              pieces)))))))

(define (displayed-text obj)
  (json-text (displayed obj)))

(define (texts objects)
  (list->vector (render-some displayed-text objects)))

(define (message failure)
  (call-with-values (lambda () (headline failure))
    (lambda (text _) text)))

;;; The stack trace.  A log viewer shows only this, so it has the other errors too.

(define (trace-lines failure others)
  "Return the backtrace of FAILURE, and then those of OTHERS, an alist from labels to
failures; or () if none has one."
  (define (lines-of failure)
    (backtrace-lines (failure-backtrace failure) #:directory (current-directory)))
  (if (every (compose null? failure-backtrace) (cons failure (map cdr others)))
      '()
      (append (lines-of failure)
              (append-map (match-lambda
                            ((label . other)
                             (cons (string-append label (car (string-split (message other)
                                                                           #\newline)))
                                   (lines-of other))))
                          others))))

(define (stacktrace-field failure others)
  (match (trace-lines failure others)
    (() '())
    (lines `(("exception.stacktrace" . ,(string-join (map json-text lines) "\n"))))))

;;; Values and conditions.

;; How many more conditions one entry has room for.
(define-plain-record room make-room
  (members room-members)
  (inner room-inner))

(define (gather-alone obj)
  (diagnose obj #:inner? #f))

(define (json-value obj array-depth depth room)
  "Return OBJ as JSON has it exactly, or else as text.  A condition gets its fields."
  (define (array items)
    (list->vector
     (render-some (lambda (item) (json-value item (+ array-depth 1) depth room)) items)))
  (cond ((or (eq? obj #t) (eq? obj #f)) obj)
        ((or (string? obj) (symbol? obj)) (displayed-text obj))
        ((and (exact-integer? obj) (<= (abs obj) (expt 2 53))) obj)
        ((and (real? obj) (inexact? obj) (finite? obj)) obj)
        ((and (list? obj) (< array-depth max-array-depth)) (array obj))
        ((and (vector? obj) (< array-depth max-array-depth)) (array (vector->list obj)))
        ((and (condition? obj) (< depth max-condition-depth) ((room-inner room)))
         (chain-fields (gather-alone obj) (+ depth 1) room))
        (else (json-text (written obj)))))

(define (gather-members failure depth room)
  "Return failures for the members of FAILURE that there is room for, and an omission
for any others; or #f if it is no group."
  (and=> (group-members (failure-object failure))
         (lambda (members)
           (gather-some members
                        (lambda () (and (< depth max-condition-depth) ((room-members room))))
                        gather-alone))))

(define (properties failure members depth room)
  (define property
    (match-lambda
      ((name . value)
       (cons (displayed-text name)
             (if (and members (eq? name 'errors))
                 (list->vector (map (lambda (member)
                                      (if (omission? member)
                                          (omission-text member)
                                          (chain-fields member (+ depth 1) room)))
                                    members))
                 (json-value value 0 depth room))))))
  (delete-duplicates
   (render-some property
                (remove (lambda (entry) (memq (car entry) '(message subcondition hint)))
                        (failure-properties failure))
                (lambda (count) (cons "..." (and-more count))))
   (lambda (a b) (string=? (car a) (car b)))))

(define* (fields failure causes depth room #:key cause?)
  "Return the fields of FAILURE, with those of its CAUSES inside.  If it is itself a
CAUSE?, its stack trace leaves them out, as the outermost one has them all."
  (define (labelled label failures)
    (map (lambda (failure) (cons label failure)) failures))
  (define members (gather-members failure depth room))
  `(("exception.type" . ,(cond ((not (condition? (failure-object failure))) "non-condition")
                               ((null? (failure-types failure)) "condition")
                               (else (json-text (types-text failure)))))
    ("exception.message" . ,(json-text (message failure)))
    ,@(stacktrace-field
       failure
       (append (labelled "Includes: "
                         (filter failure? (take-at-most max-traced-members (or members '()))))
               (labelled "Caused by: " (if cause? '() causes))))
    ("types" . ,(list->vector
                 (delete-duplicates
                  (render-some displayed-text (append (failure-types failure)
                                                      (failure-symbol-types failure))))))
    ("properties" . ,(properties failure members depth room))
    ("context" . ,(texts (failure-context failure)))
    ("hints" . ,(texts (failure-hints failure)))
    ,@(match causes
        (() '())
        ((cause . rest) `(("cause" . ,(fields cause rest depth room #:cause? #t)))))))

(define (chain-fields failure depth room)
  "Return the fields of FAILURE.  A long chain of causes keeps its first and its root."
  (let ((causes (remove omission? (failure-causes failure))))
    (fields failure
            (if (> (length causes) max-causes)
                (append (take causes (- max-causes 1)) (last-pair causes))
                causes)
            depth room)))

(define (log-fields obj)
  "Return the fields for OBJ, any raised object."
  (call-describing-conditions
   (lambda ()
     (chain-fields (gather-alone obj) 0
                   (make-room (allowance max-members) (allowance max-inner-conditions))))))
