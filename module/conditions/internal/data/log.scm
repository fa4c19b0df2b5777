;;; A report as fields for a JSON log, in guile-json's representation: an alist
;;; for an object, and a vector for an array.

(define-module (conditions internal data log)
  #:use-module (conditions internal core)
  #:use-module (conditions internal report failure)
  #:use-module (conditions internal report gather)
  #:use-module (conditions internal report render headline)
  #:use-module (conditions internal report render line)
  #:use-module (conditions internal report render parts)
  #:use-module (conditions internal report values)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (log-fields))

(define max-nesting 2)
(define max-nested-causes 10)  ;many readers of JSON refuse deep nesting

(define (without-controls json)
  "Return JSON with our escapes for control characters other than a newline,
since guile-json writes most of them raw, which no reader takes."
  (cond ((string? json) (string-join (map escape (string-split json #\newline)) "\n"))
        ((vector? json) (list->vector (map without-controls (vector->list json))))
        ((pair? json) (cons (without-controls (car json)) (without-controls (cdr json))))
        (else json)))

(define (json-value obj depth)
  "Return OBJ as JSON has it exactly, or else as text."
  (define (array items)
    (list->vector (render-some (lambda (item) (json-value item (+ depth 1))) items)))
  (cond ((or (eq? obj #t) (eq? obj #f)) obj)
        ((or (string? obj) (symbol? obj)) (displayed obj))
        ((and (exact-integer? obj) (<= (abs obj) (expt 2 53))) obj)
        ((and (real? obj) (inexact? obj) (finite? obj)) obj)
        ((and (list? obj) (< depth max-nesting)) (array obj))
        ((and (vector? obj) (< depth max-nesting)) (array (vector->list obj)))
        (else (written obj))))

(define (properties failure)
  (delete-duplicates
   (render-some (match-lambda ((name . value) (cons (displayed name) (json-value value 0))))
                (remove (lambda (entry) (memq (car entry) '(message subcondition hint)))
                        (failure-properties failure))
                (lambda (count) (cons "..." (and-more count))))
   (lambda (a b) (string=? (car a) (car b)))))

(define (texts values)
  (list->vector (render-some displayed values)))

(define (fields failure causes)
  (define-values (message _) (headline failure))
  `(("exception.type" . ,(cond ((not (condition? (failure-object failure))) "non-condition")
                               ((null? (failure-types failure)) "condition")
                               (else (types-text failure))))
    ("exception.message" . ,message)
    ("exception.stacktrace" . ,(string-join (backtrace-lines failure) "\n"))
    ("types" . ,(list->vector
                 (delete-duplicates
                  (render-some displayed (append (failure-types failure)
                                                 (failure-symbol-types failure))))))
    ("properties" . ,(properties failure))
    ("context" . ,(texts (failure-context failure)))
    ("hints" . ,(texts (failure-hints failure)))
    ,@(match causes
        (() '())
        ((cause . rest) `(("cause" . ,(fields cause rest)))))))

(define (log-fields obj)
  "Return the fields for OBJ.  A long chain of causes keeps its first and its root."
  (let* ((failure (gather-failure obj))
         (causes (remove omission? (failure-causes failure))))
    (without-controls
     (call-describing-conditions
      (lambda ()
        (fields failure (if (> (length causes) max-nested-causes)
                            (append (take causes (- max-nested-causes 1)) (last-pair causes))
                            causes)))))))
