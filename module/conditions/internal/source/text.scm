;;; The text of a source file, if it is still the text of the code that ran.

(define-module (conditions internal source text)
  #:use-module (conditions internal base cache)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source location)
  #:use-module (ice-9 binary-ports)
  #:use-module (ice-9 match)
  #:use-module (ice-9 textual-ports)
  #:autoload (conditions internal source forms) (form-at parse-forms)
  #:autoload (conditions internal source tokens) (tokenize)
  #:export (read-source
            loaded-source-file
            source-file-name
            source-stamp
            source-text
            source-line-start
            source-line-text
            source-tokens
            source-forms
            start-time
            modification-time
            form-at-location
            add-typed-source!))

(define max-file-size (* 4 1024 1024))
(define max-tokenized-size 500000)

(define-plain-record source make-source
  (file source-file-name)
  (stamp source-stamp)               ;tells whether the file has changed
  (text source-text)
  (line-starts source-line-starts)   ;a vector of indices in the text
  (tokens source-tokens-thunk)
  (forms source-forms-thunk))

(define (source-tokens source)
  "Return the tokens of SOURCE, or none if it is very long."
  ((source-tokens-thunk source)))

(define (source-forms source)
  "Return the top-level forms of SOURCE, or none if it is very long."
  ((source-forms-thunk source)))

(define (source-line-start source number)
  "Return the index in the text of SOURCE of line NUMBER, or #f if there is none."
  (let ((starts (source-line-starts source)))
    (and (<= 1 number (vector-length starts)) (vector-ref starts (- number 1)))))

(define (source-line-text source number)
  "Return line NUMBER of SOURCE without its end, or #f if there is none."
  (let ((start (source-line-start source number))
        (next (source-line-start source (+ number 1)))
        (text (source-text source)))
    (and start
         (string-trim-right text #\return start (if next (- next 1) (string-length text))))))

;;; Reading.

(define (encoding-of port)
  (match (lookahead-u8 port)
    ((or #xfe #xff) "UTF-16")
    (_ (or (file-encoding port) "UTF-8"))))

(define (read-text file)
  "Return the text of FILE, decoded as Guile's loader does."
  (let ((port (open file (logior O_RDONLY O_NONBLOCK))))
    (dynamic-wind
      (const #t)
      (lambda ()
        (set-port-encoding! port (encoding-of port))
        (set-port-conversion-strategy! port 'substitute)
        (let ((text (get-string-n port max-file-size)))
          (if (string? text) (string-trim text #\xfeff) "")))
      (lambda () (close-port port)))))

(define (line-starts text)
  (let next ((start 0) (starts '()))
    (match (string-index text #\newline start)
      (#f (list->vector (reverse! (cons start starts))))
      (end (next (+ end 1) (cons start starts))))))

(define-syntax-rule (once expression)
  ;; Unlike a promise, this holds no lock while it computes.
  (let ((value #f))
    (lambda ()
      (unless value (set! value expression))
      value)))

(define (text->source file stamp text)
  (let ((tokens (once (if (< (string-length text) max-tokenized-size) (tokenize text) '()))))
    (make-source file stamp text (line-starts text) tokens (once (parse-forms (tokens))))))

(define (load-source file stamp)
  (text->source file stamp (read-text file)))

(define typed-sources (make-cache 4000))

(define (add-typed-source! name text)
  "Let NAME, which is that of no file, stand for the source TEXT."
  (typed-sources name (const #f) (lambda () (text->source name name text))))

(define (modification-time status)
  (+ (stat:mtime status) (* (stat:mtimensec status) 1e-9)))

(define (stamp-of status)
  (vector (stat:dev status) (stat:ino status) (stat:size status)
          (stat:mtime status) (stat:mtimensec status) (stat:ctime status)))

(define sources (make-cache 400))

(define (read-source file time)
  "Return the source in FILE; or #f unless it was typed, or is a regular file of a fair size
that has not changed since TIME, if that is given."
  (or (and (string-prefix? "<" file) (typed-sources file identity (const #f)))
      (and=> (unsaved-text file) (lambda (text) (text->source file file text)))
      (read-file-source file time)))

(define (read-file-source file time)
  (false-if-error
   (let ((status (and (not (string-index file #\nul)) (stat file #f))))
     (and status
          (eq? (stat:type status) 'regular)
          (<= 1 (stat:size status) max-file-size)
          (or (not time) (<= (modification-time status) time))
          (let ((stamp (stamp-of status)))
            (if (settled? status)
                (sources file
                         (lambda (source) (equal? (source-stamp source) stamp))
                         (lambda () (load-source file stamp)))
                (load-source file stamp)))))))

(define (settled? status)
  "Return true if another write would change the file's time, whose clock is coarse."
  (> (abs (- (time-now) (modification-time status))) 0.02))

(define (start-time)
  (- (time-now) (/ (get-internal-real-time) internal-time-units-per-second)))

(define (loaded-source-file file)
  "Return the source in FILE, or #f if it has changed since it was loaded."
  (read-source file (or (load-time file) (start-time))))

(define (form-at-location source location)
  "Return the form at LOCATION in SOURCE, which may be #f; or #f."
  (and source
       (form-at (source-forms source) (location-line location) (location-column location))))
