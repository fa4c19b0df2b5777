;;; Where an unclosed list or string was opened.

(define-module (conditions internal report hints brackets)
  #:use-module (conditions internal report tokens)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (unclosed))

(define (unclosed-string tokens)
  "Once one quote is missing, each later string is inside out.  Then the first
that runs over the end of a line, into a word, is to blame."
  (define (inside-out? token next)
    (and (eq? (token-kind token) 'string)
         (string-index (token-text token) #\newline)
         (not (memq (token-kind next) '(open close)))
         (= (token-end token) (- (token-end next) (string-length (token-text next))))))
  (and (eq? (token-kind (last tokens)) 'open-string)
       (or (any (lambda (token next) (and (inside-out? token next) token))
                tokens (cdr tokens))
           (last tokens))))

(define (unclosed-list tokens)
  "Return the bracket that is left open, and the first line that seems to have
left it; or #f.  What is not indented under a bracket seems to be outside it."
  (let next ((tokens tokens) (open '()) (line 0) (suspect #f))
    (match tokens
      (() (and (pair? open) (or suspect (list (car open) #f))))
      ((token . rest)
       (let* ((left? (and (> (token-line token) line)
                          (pair? open)
                          (not (eq? (token-kind token) 'close))
                          (<= (token-column token) (token-column (car open)))))
              (suspect (or suspect (and left? (list (car open) (token-line token)))))
              (open (case (token-kind token)
                      ((open) (cons token open))
                      ((close) (if (pair? open) (cdr open) '()))
                      (else open))))
         (next rest open
               (+ (token-line token) (string-count (token-text token) #\newline))
               (and (pair? open) suspect)))))))

(define (unclosed tokens)
  "Return (line column hint) for what TOKENS leave open, or #f."
  (define (result token template . args)
    (list (token-line token) (token-column token)
          (apply simple-format #f template (token-line token) (token-column token) args)))
  (match (and (pair? tokens) (or (unclosed-string tokens) (unclosed-list tokens)))
    (#f #f)
    ((token #f) (result token "the list that opens at ~a:~a is never closed"))
    ((token line)
     (result token "the list that opens at ~a:~a is still open at line ~a" line))
    (token (result token "the string that opens at ~a:~a is never closed"))))
