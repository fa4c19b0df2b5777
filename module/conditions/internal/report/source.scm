;;; The text of a source file, and an excerpt of one line of it.

(define-module (conditions internal report source)
  #:use-module (conditions internal guile stack)
  #:use-module (conditions internal report tokens)
  #:use-module (ice-9 binary-ports)
  #:use-module (ice-9 match)
  #:use-module (ice-9 textual-ports)
  #:use-module (srfi srfi-1)
  #:export (code-time
            source-text
            excerpt))

(define max-file-size (* 4 1024 1024))
(define max-line-length 160)
(define margin 50)  ;what a longer line keeps on each side, and of the form

(define (modification-time status)
  (+ (stat:mtime status) (/ (stat:mtimensec status) 1000000000)))

(define (code-time address)
  "Return a time at which the code at ADDRESS agreed with its source: when it
was compiled, or else when Guile started."
  (match (and=> (object-file-of address) (lambda (file) (stat file #f)))
    (#f (match (gettimeofday)
          ((seconds . microseconds)
           (- (+ seconds (/ microseconds 1000000))
              (/ (get-internal-real-time) internal-time-units-per-second)))))
    (status (modification-time status))))

(define (encoding-of port)
  (match (lookahead-u8 port)
    ((or #xfe #xff) "UTF-16")
    (_ (or (file-encoding port) "UTF-8"))))

(define (source-text file time)
  "Return the text of FILE, decoded as Guile's loader does; or #f unless it is
a regular file of a fair size that has not changed since TIME, if given."
  (define (usable? status)
    (and status
         (eq? (stat:type status) 'regular)
         (<= 1 (stat:size status) max-file-size)
         (or (not time) (<= (modification-time status) time))))
  (and (usable? (stat file #f))
       (access? file R_OK)
       (let ((port (open file (logior O_RDONLY O_NONBLOCK))))
         (dynamic-wind
           (const #t)
           (lambda ()
             (set-port-encoding! port (encoding-of port))
             (set-port-conversion-strategy! port 'substitute)
             (let ((text (get-string-n port (stat:size (stat port)))))
               (and (string? text) (string-trim text #\xfeff))))
           (lambda () (close-port port))))))

(define (line-of text number)
  (let next ((start 0) (number number))
    (let ((end (or (string-index text #\newline start) (string-length text))))
      (cond ((= number 1) (string-trim-right (substring text start end) #\return))
            ((or (< number 1) (= end (string-length text))) #f)
            (else (next (+ end 1) (- number 1)))))))

(define (column->index line column)
  (let next ((index 0) (reached 0))
    (cond ((>= reached column) (and (= reached column) index))
          ((= index (string-length line)) #f)
          (else (next (+ index 1) (next-column reached (string-ref line index)))))))

(define (form-tokens tokens)
  "Return the first TOKENS that make one form, or all if it does not end."
  (let next ((tokens tokens) (depth 0))
    (match tokens
      (() '())
      ((token . rest)
       (let ((depth (case (token-kind token)
                      ((open) (+ depth 1))
                      ((close) (- depth 1))
                      (else depth))))
         (cons token (if (or (positive? depth) (eq? (token-kind token) 'quote))
                         (next rest depth)
                         '())))))))

(define (span line start focus)
  "Return the start and end of the form at START in LINE, or of the name FOCUS
if that is in the form."
  (let* ((rest (substring line start (min (string-length line)
                                          (+ start max-line-length))))
         (tokens (form-tokens (tokenize rest))))
    (match (find (lambda (token) (equal? (token-text token) focus)) tokens)
      (#f (list start (if (or (null? tokens) (char-whitespace? (string-ref rest 0)))
                          (min (+ start 1) (string-length line))
                          (+ start (token-end (last tokens))))))
      (token (let ((end (+ start (token-end token))))
               (list (- end (string-length focus)) end))))))

(define* (excerpt text number column #:optional focus)
  "Return line NUMBER of TEXT as three strings, of which the second is the form
at COLUMN; or #f if there is no such place.  FOCUS is a name in that form to
mark alone."
  (let* ((line (line-of text number))
         (index (and line (column->index line column))))
    (match (and index (span line index focus))
      (#f #f)
      ((start end)
       (let* ((size (string-length line))
              (long? (> size max-line-length))
              (from (if long? (max 0 (- start margin)) 0))
              (end (if long? (min end (+ start margin)) end))
              (to (if long? (min size (+ end margin)) size)))
         (list (string-append (if (zero? from) "" "...") (substring line from start))
               (substring line start end)
               (string-append (substring line end to) (if (= to size) "" "..."))))))))
