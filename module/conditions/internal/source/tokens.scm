;;; The brackets, strings and names in Scheme text, with their places.
;;;
;;; `read' cannot serve: the text may be what it refused, and it runs the
;;; user's reader extensions.

(define-module (conditions internal source tokens)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 receive)
  #:export (next-column
            tokenize))

(define-public-record token make-token
  (kind token-kind)      ;open, close, quote (any prefix), atom, string, open-string
  (text token-text)
  (line token-line)      ;from 1
  (column token-column)  ;from 0
  (start token-start)    ;its index in the text
  (end token-end))       ;the index after it

(define (next-column column char)
  "Return the column that follows CHAR at COLUMN, as Guile's ports count."
  (case char
    ((#\tab) (* 8 (+ (quotient column 8) 1)))
    ((#\newline #\return) 0)
    ((#\alarm) column)
    ((#\backspace) (max 0 (- column 1)))
    (else (+ column 1))))

(define delimiters (string->char-set "()[]\"; \t\r\n\f"))
(define string-specials (char-set #\" #\\))

(define (scan text start)
  "Return the kind of what starts at START in TEXT, #f for a space or a
comment, and the index after it."
  (define size (string-length text))
  (define (at? index prefix)
    (string-prefix? prefix text 0 (string-length prefix) index))
  (define (upto stop index)
    (or (string-index text stop (min index size)) size))
  (define (after closer index)
    (let ((found (string-contains text closer index)))
      (if found (+ found (string-length closer)) size)))
  (case (string-ref text start)
    ((#\( #\[) (values 'open (+ start 1)))
    ((#\) #\]) (values 'close (+ start 1)))
    ((#\' #\`) (values 'quote (+ start 1)))
    ((#\,) (values 'quote (+ start (if (at? start ",@") 2 1))))
    ((#\space #\tab #\return #\newline #\page) (values #f (+ start 1)))
    ((#\;) (values #f (upto #\newline start)))
    ((#\") (let next ((index (upto string-specials (+ start 1))))
             (cond ((= index size) (values 'open-string size))
                   ((at? index "\"") (values 'string (+ index 1)))
                   (else (next (upto string-specials (+ index 2)))))))
    (else
     (cond ((not (at? start "#")) (values 'atom (upto delimiters start)))
           ((at? start "#\\") (values 'atom (upto delimiters (+ start 3))))
           ((at? start "#,@") (values 'quote (+ start 3)))
           ((or (at? start "#;") (at? start "#'") (at? start "#`") (at? start "#,"))
            (values 'quote (+ start 2)))
           ((at? start "#{") (values 'atom (after "}#" start)))
           ((at? start "#|")
            (let next ((index (+ start 2)) (depth 1))
              (cond ((or (zero? depth) (>= index size)) (values #f (min index size)))
                    ((at? index "|#") (next (+ index 2) (- depth 1)))
                    ((at? index "#|") (next (+ index 2) (+ depth 1)))
                    (else (next (+ index 1) depth)))))
           ((or (at? start "#!/") (at? start "#! ") (at? start "#!\n"))
            (values #f (after "!#" (+ start 2))))
           ((and (or (at? start "#(") (at? start "#vu8(") (at? start "#u8("))
                 (upto #\( start))
            => (lambda (bracket) (values 'open (+ bracket 1))))
           (else (values 'atom (upto delimiters start)))))))

(define (tokenize text)
  "Return the list of the tokens of TEXT."
  (define size (string-length text))
  (let next ((start 0) (line 1) (column 0) (tokens '()))
    (if (= start size)
        (reverse! tokens)
        (receive (kind end) (scan text start)
          (let ((tokens (if kind
                            (cons (make-token kind (substring text start end)
                                              line column start end)
                                  tokens)
                            tokens)))
            (let advance ((index start) (line line) (column column))
              (if (= index end)
                  (next end line column tokens)
                  (let ((char (string-ref text index)))
                    (advance (+ index 1) (if (eqv? char #\newline) (+ line 1) line)
                             (next-column column char))))))))))
