;;; Bytes that are not UTF-8, or text that cannot be read: where, and in what text.

(define-module (conditions internal hints decoding)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure secrets)
  #:use-module (conditions internal origin expressions)
  #:use-module (ice-9 match)
  #:use-module (rnrs bytevectors)
  #:use-module (srfi srfi-1)
  #:export (explain-bad-utf-8
            explain-unreadable))

(define margin 20)

(define (character-size bytes start)
  "Return how many BYTES the character at START takes, or #f if none is there."
  (define (within? offset low high)
    (and (< (+ start offset) (bytevector-length bytes))
         (<= low (bytevector-u8-ref bytes (+ start offset)) high)))
  (define (sequence size low high)
    (and (within? 1 low high)
         (every (lambda (offset) (within? offset #x80 #xbf)) (iota (- size 2) 2))
         size))
  (let ((first (bytevector-u8-ref bytes start)))
    (cond ((< first #x80) 1)
          ((<= #xc2 first #xdf) (sequence 2 #x80 #xbf))
          ((<= #xe0 first #xef)
           (sequence 3 (if (= first #xe0) #xa0 #x80) (if (= first #xed) #x9f #xbf)))
          ((<= #xf0 first #xf4)
           (sequence 4 (if (= first #xf0) #x90 #x80) (if (= first #xf4) #x8f #xbf)))
          (else #f))))

(define (first-bad-offset bytes)
  (let next ((offset 0) (count 0))
    (when (zero? (logand count #x3ff))
      (check-deadline))
    (and (< offset (bytevector-length bytes))
         (match (character-size bytes offset)
           (#f offset)
           (size (next (+ offset size) (+ count 1)))))))

(define (text-between bytes start end)
  "Return BYTES from START to END as text, with each bad byte as a number."
  (cond ((>= start end) "")
        ((character-size bytes start)
         => (lambda (size)
              (let ((character (make-bytevector size)))
                (bytevector-copy! bytes start character 0 size)
                (string-append (utf8->string character) (text-between bytes (+ start size) end)))))
        (else (string-append "<" (number->string (bytevector-u8-ref bytes start) 16) ">"
                             (text-between bytes (+ start 1) end)))))

(define (text-around bytes offset)
  (text-between bytes
                (find (lambda (start) (or (= start offset) (character-size bytes start)))
                      (iota (+ margin 1) (max 0 (- offset margin))))
                (min (bytevector-length bytes) (+ offset margin))))

(define (explain-bad-utf-8 failure)
  "Give the offset of the first byte that is not UTF-8, and the text around it."
  (match (failure-throw-arguments failure)
    (((? string? who) _ _ (? bytevector? bytes))
     (match (and (string-contains who "utf8") (first-bad-offset bytes))
       (#f '())
       (offset
        (list (make-note #:text (%format "the byte at offset ~a is not valid UTF-8" offset)
                         #:who (and (string-prefix? "scm_" who)
                                    (and=> (failing-expression failure) guiles-operator)))
              (make-note #:text (%format "the text there is ~s" (text-around bytes offset))
                         #:reveals-values? #t)))))
    (_ '())))

;;; Text that `read' refuses.

(define (text-being-read call)
  "Return the expression for the string that CALL reads, or #f."
  (match (cons (guiles-operator call) (expression-operands call))
    (((or 'call-with-input-string 'with-input-from-string 'eval-string) text . _) text)
    (('read (and port (= guiles-operator 'open-input-string))) (car (expression-operands port)))
    (_ #f)))

(define (unreadable-notes text line column)
  (let* ((lines (string-split text #\newline))
         (whole (if (<= 1 line (length lines)) (list-ref lines (- line 1)) ""))
         (start (max 0 (- column margin 2)))
         (end (min (string-length whole) (+ column margin))))
    (if (and (< start end) (not (holds-secret? text)))
        (list (make-note #:reveals-values? #t
                         #:text (%format "the text there is ~s" (substring whole start end))))
        '())))

(define (explain-unreadable failure)
  "Show the part of a string at which the reader stopped, and say what #< is."
  (define text (and=> (and=> (failing-expression failure) text-being-read) expression-value))
  (append (match (failure-property failure 'position)
            (((? integer? line) . (? integer? column))
             (if (string? text) (unreadable-notes text line column) '()))
            (_ '()))
          (if (string-contains (or (failure-property failure 'message) "") "object: \"#<\"")
              (list (hint "#< starts the text of an object that cannot be read back, such as a \
procedure or #<unspecified>"))
              '())))
