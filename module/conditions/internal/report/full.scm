;;; A report in full, for a person.

(define-module (conditions internal report full)
  #:use-module (conditions internal report facts)
  #:use-module (conditions internal report terminal)
  #:use-module (conditions internal report values)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (full-report))

(define section-width 8000)
(define causes-width 16000)

(define styles
  '((error . "1;31") (warning . "1;33") (cause . "31") (headline . "1")
    (mark . "1;31") (gutter . "34") (hint . "36")))

(define (expand-tabs text column)
  "Return TEXT, which starts at COLUMN, with spaces for its tabs."
  (match (string-split text #\tab)
    ((first . rest)
     (fold (lambda (part done)
             (string-append
              done (make-string (- 8 (modulo (+ column (text-width done)) 8)) #\space)
              part))
           first rest))))

(define (within width texts)
  "Return the first TEXTS that fit in WIDTH, and an ellipsis for any others."
  (match texts
    (() '())
    ((text . rest)
     (if (positive? width)
         (cons text (within (- width (string-length text)) rest))
         '("  ...")))))

(define (indent text)
  (string-join (string-split text #\newline) "\n    "))

(define* (full-report facts port #:optional label)
  "Return FACTS as lines fit for PORT, without a last newline.  LABEL, `error'
or `warning', goes in front."
  (define highest (highest-char port))
  (define colour? (colourful? port))
  (define (clean-each text separator)
    (string-join (map (lambda (part) (escape part highest)) (string-split text separator))
                 (string separator)))
  (define (clean text)
    ;; Later lines of a text are indented, so none can pass for a label.
    (indent (shorten (clean-each text #\newline) section-width)))
  (define (paint style text)
    (if (and colour? (not (string-null? text)))
        (string-append "\x1b[" (assq-ref styles style) "m" text "\x1b[0m")
        text))
  (define* (entries label texts #:optional style)
    (let ((label (string-append (clean label) ":")))
      (map (lambda (text)
             (string-append "  " (if style (paint style label) label) " " (clean text)))
           texts)))

  (define excerpt-lines
    (match-lambda
      (#f '())
      ((line before form after)
       (define (shown text column) (expand-tabs (clean-each text #\tab) column))
       (let* ((number (number->string line))
              (before (shown before 0))
              (start (text-width before))
              (form (shown form start))
              (width (text-width form))
              (gutter (lambda (text)
                        (paint 'gutter (string-append "    " text " |")))))
         (list (string-append (gutter number) " " before form (shown after (+ start width)))
               (string-append (gutter (make-string (string-length number) #\space))
                              (make-string (+ start 1) #\space)
                              (paint 'mark (make-string (max width 1) #\^))))))))

  (define (section facts)
    (string-join
     `(,(paint 'headline (clean (facts-headline facts)))
       ,@(entries "at" (match (facts-place facts)
                         (#f '())
                         (place (list (string-join (map displayed place) ":")))))
       ,@(excerpt-lines (facts-excerpt facts))
       ,@(within section-width
                 `(,@(entries "hint" (facts-hints facts) 'hint)
                   ,@(append-map (match-lambda ((label . text) (entries label (list text))))
                                 (facts-fields facts))
                   ,@(map (match-lambda
                            ((label . facts)
                             (string-append "  " (clean label) ":"
                                            (indent (string-append "\n" (whole facts))))))
                          (facts-inner facts))))
       ,@(within section-width
                 `(,@(entries "types" (cond ((facts-types facts) => list) (else '())))
                   ,@(entries "context" (facts-context facts))))
       ,@(if (null? (facts-backtrace facts)) '() '("  backtrace:"))
       ,@(within section-width
                 (map (lambda (line) (string-append "    " (escape line highest)))
                      (facts-backtrace facts)))
       ,@(entries "note" (facts-notes facts) 'hint))
     "\n"))
  (define (cause-section cause)
    (string-append (paint 'cause "Caused by: ") (section cause)))
  (define (whole facts)
    (string-join (cons (section facts) (render-causes facts cause-section causes-width))
                 "\n"))

  (if label
      (string-append (paint label (simple-format #f "~a:" label)) " " (whole facts))
      (whole facts)))
