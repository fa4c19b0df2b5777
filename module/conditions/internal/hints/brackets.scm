;;; Where an unclosed list or string was opened.

(define-module (conditions internal hints brackets)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal source tokens)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:export (explain-unclosed))

(define (unclosed-string tokens)
  "Once one quote is missing, each later string is inside out.  Then the first
that runs over the end of a line, into a word, is to blame."
  (define (inside-out? token next)
    (and (eq? (token-kind token) 'string)
         (string-index (token-text token) #\newline)
         (not (memq (token-kind next) '(open close)))
         (= (token-end token) (token-start next))))
  (and (eq? (token-kind (last tokens)) 'open-string)
       (or (any (lambda (token next) (and (inside-out? token next) token))
                tokens (cdr tokens))
           (last tokens))))

(define (unclosed-list tokens)
  "Return the bracket that is left open, or #f; and the first line that seems to
be outside it, as it is not indented under it, or #f."
  (let next ((tokens tokens) (open '()) (line 0) (suspect #f))
    (match tokens
      (() (cond (suspect (values (car suspect) (cdr suspect)))
                (else (values (and (pair? open) (car open)) #f))))
      ((token . rest)
       (let* ((left? (and (> (token-line token) line)
                          (pair? open)
                          (not (eq? (token-kind token) 'close))
                          (<= (token-column token) (token-column (car open)))))
              (suspect (or suspect (and left? (cons (car open) (token-line token)))))
              (open (case (token-kind token)
                      ((open) (cons token open))
                      ((close) (if (pair? open) (cdr open) '()))
                      (else open))))
         (next rest open
               (+ (token-line token) (string-count (token-text token) #\newline))
               (and (pair? open) suspect)))))))

(define (explain-unclosed failure)
  "Point to the list or the string that the end of the file left open."
  (define source (failure-source failure))
  (define tokens (if (and source (failure-of-type? failure 'eof)) (source-tokens source) '()))
  (define (point-to token kind outcome)
    (let ((line (token-line token))
          (column (token-column token)))
      (list (make-note #:text (simple-format #f "the ~a that opens at ~a:~a is ~a"
                                             kind line column outcome)
                       #:location (make-location #:file (source-file-name source)
                                                 #:line line #:column column)))))
  (match (and (pair? tokens) (unclosed-string tokens))
    (#f (receive (bracket line) (unclosed-list tokens)
          (cond (line (point-to bracket "list"
                                (simple-format #f "still open at line ~a" line)))
                (bracket (point-to bracket "list" "never closed"))
                (else '()))))
    (quote-mark (point-to quote-mark "string" "never closed"))))
