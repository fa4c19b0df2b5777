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

(define (render-causes facts render width)
  "Return the results of RENDER on the causes in FACTS.  Once they take WIDTH
characters, skip to the root cause."
  (define (size cause)
    (if (number? cause) cause 1))
  (let next ((causes (facts-causes facts)) (room width))
    (cond ((null? causes) '())
          ((or (null? (cdr causes))
               (and (positive? room) (not (number? (car causes)))))
           (let ((text (render (car causes))))
             (cons text (next (cdr causes) (- room (string-length text))))))
          (else
           (list (simple-format #f "... ~a more causes"
                                (- (apply + (map size causes)) 1))
                 (render (last causes)))))))

(define (one-line facts)
  "Return FACTS as one line, from the outermost context to the root cause."
  (define (field->text field)
    (string-append (car field) ": " (cdr field)))
  (define (section facts)
    (shorten
     (string-append
      (string-join (append (reverse (facts-context facts))
                           (list (facts-headline facts)))
                   ": ")
      (if (null? (facts-fields facts))
          ""
          (string-append
           " (" (string-join (map field->text (facts-fields facts)) ", ") ")")))
     line-width))
  (escape (string-join (cons (section facts) (render-causes facts section line-width))
                       ": ")))

(define (details facts)
  "Return what follows the headline of FACTS, as pairs of a label and a text."
  (define (entry label text)
    (if text (list (cons label text)) '()))
  (append (entry "at" (and=> (facts-location facts)
                             (lambda (place) (string-join (map displayed place) ":"))))
          (facts-fields facts)
          (entry "types" (facts-types facts))
          (map (lambda (line) (cons "context" line)) (facts-context facts))))

(define (highest-char port)
  (let ((encoding (port-encoding port)))
    (if (string-prefix-ci? "UTF" encoding) #\x10ffff #\x7f)))

(define (colourful? port)
  (and (isatty? port)
       (string-null? (or (getenv "NO_COLOR") ""))
       (not (equal? (getenv "TERM") "dumb"))))

(define (full-report facts port)
  "Return FACTS as lines fit for PORT, without a last newline."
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
  (define (section facts)
    (string-append (paint "1" (shorten (clean (facts-headline facts)) section-width))
                   (detail-lines (details facts))))
  (define (cause-section cause)
    (string-append (paint "31" "Caused by: ") (section cause)))

  (string-join (cons (section facts) (render-causes facts cause-section causes-width))
               "\n"))
