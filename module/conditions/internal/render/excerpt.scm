;;; The lines of an excerpt, with carets under what it marks.

(define-module (conditions internal render excerpt)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal render style)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal failure secrets) (star-secrets)
  #:autoload (conditions internal source excerpt) (excerpt-lines line-number line-spans line-text
                                                   span-end span-label span-start)
  #:export (excerpt->lines))

(define (expand-tabs text)
  (match (string-split text #\tab)
    ((first . rest)
     (fold (lambda (part done)
             (string-append done (make-string (- 8 (modulo (%text-width done) 8)) #\space)
                            part))
           first rest))))

(define (excerpt->lines excerpt style)
  "Return the lines of text that show EXCERPT in STYLE."
  (define digits
    (string-length (number->string (line-number (last (excerpt-lines excerpt))))))
  (define (gutter text)
    (paint style 'gutter (string-append "    " (string-pad text digits) " |")))
  (define (shown text)
    (expand-tabs (escape-around style #\tab text)))
  (define (carets text span)
    (let* ((start (%text-width (shown (string-take text (span-start span)))))
           (end (%text-width (shown (string-take text (span-end span)))))
           (marks (make-string (max (- end start) 1) #\^)))
      (string-append (gutter "") (make-string (+ start 1) #\space)
                     (paint style 'mark
                            (match (span-label span)
                              (#f marks)
                              (label (string-append marks " " (escape-for style label))))))))
  (append-map (lambda (line)
                (cons (string-append (gutter (number->string (line-number line))) " "
                                     (shown (if (hiding-secrets?)
                                                (star-secrets (line-text line))
                                                (line-text line))))
                      (map (lambda (span) (carets (line-text line) span)) (line-spans line))))
              (excerpt-lines excerpt)))
