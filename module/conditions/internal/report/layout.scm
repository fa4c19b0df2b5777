;;; Laying a report out, on one line or in full.

(define-module (conditions internal report layout)
  #:use-module (conditions internal report facts)
  #:use-module (conditions internal report values)
  #:use-module (srfi srfi-1)
  #:export (one-line
            full-report))

(define section-width 8000)
(define line-width 4000)
(define causes-width 16000)
(define max-causes 100)

(define (render-causes obj render omitted width)
  "Return the results of RENDER on the causes of OBJ.  Once they are too
many, or take WIDTH characters, skip to the root cause and give the number
skipped to OMITTED."
  (let next ((causes (causes obj)) (count 0) (room width))
    (cond ((null? causes) '())
          ((or (null? (cdr causes)) (and (< count max-causes) (positive? room)))
           (let ((text (render (car causes))))
             (cons text
                   (next (cdr causes) (+ count 1)
                         (- room (string-length text))))))
          (else
           (list (omitted (- (length causes) 1)) (render (last causes)))))))

(define (more-causes count)
  (simple-format #f "... ~a more causes" count))

(define (one-line obj)
  "Return the report of OBJ as one line, from its outermost context to its
root cause."
  (define (section obj)
    (shorten (string-join (append (reverse (context obj))
                                  (list (headline obj #:with-fields? #t)))
                          ": ")
             line-width))
  (escape (string-join (cons (section obj)
                             (render-causes obj section more-causes line-width))
                       ": ")))

(define (highest-char port)
  (let ((encoding (port-encoding port)))
    (if (string-prefix-ci? "UTF" encoding) #\x10ffff #\x7f)))

(define (colourful? port)
  (and (isatty? port)
       (string-null? (or (getenv "NO_COLOR") ""))
       (not (equal? (getenv "TERM") "dumb"))))

(define* (full-report obj port #:key location)
  "Return the report of OBJ as lines fit for PORT, without a last newline.
LOCATION says where it was raised, if OBJ itself does not."
  (define highest (highest-char port))
  (define colour? (colourful? port))
  (define (clean text)
    ;; Later lines of a text are indented, so none can pass for a label.
    (string-join (map (lambda (line) (escape line highest))
                      (string-split text #\newline))
                 "\n    "))
  (define (paint code text)
    (if colour?
        (string-append "\x1b[" code "m" text "\x1b[0m")
        text))
  (define (detail-lines details)
    (shorten (string-concatenate
              (map (lambda (detail)
                     (string-append "\n  " (clean (car detail)) ": "
                                    (clean (cdr detail))))
                   details))
             section-width))
  (define (section obj location)
    (let ((details (details obj)))
      (string-append
       (paint "1" (shorten (clean (headline obj)) section-width))
       (detail-lines
        (append (if (and location (not (assoc "at" details)))
                    (acons "at" location details)
                    details)
                (map (lambda (line) (cons "context" line)) (context obj)))))))
  (define (cause-section cause)
    (string-append (paint "31" "Caused by: ") (section cause #f)))

  (string-join (cons (section obj location)
                     (render-causes obj cause-section more-causes causes-width))
               "\n"))
