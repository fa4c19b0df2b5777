;;; The comment that silences a finding.

(define-module (conditions internal check ignored)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal source tokens)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (make-ignored?))

(define (ignoring-comment? text)
  (string=? (string-trim-both (string-trim text (char-set #\; #\space #\tab)))
            "check: ignore"))

(define (comment-on source number)
  "Return the comment that ends line NUMBER of SOURCE, or the empty string."
  (let* ((line (or (source-line-text source number) ""))
         (start (source-line-start source number)))
    (if (string-contains line "check: ignore")
        (let* ((end (+ start (string-length line)))
               (after (fold (lambda (token after)
                              (if (< (token-start token) end) (max after (token-end token)) after))
                            start (source-tokens source))))
          (substring line (or (string-rindex line #\; (min (- after start) (string-length line)))
                              (string-length line))))
        "")))

(define (ignored-in? source location)
  (define (after-lone-comment? line)
    (and (ignoring-comment? (or (source-line-text source (- line 1)) ""))
         (ignoring-comment? (comment-on source (- line 1)))))
  (or (ignoring-comment? (comment-on source (location-line location)))
      (any after-lone-comment?
           (cons (location-line location)
                 (map form-line (or (and=> (form-at-location source location) form-ancestors)
                                    '()))))))

(define (make-ignored?)
  "Return a predicate for the locations at which a comment says to ignore any finding."
  (define sources (make-hash-table))
  (define (source-with-comments file)
    (let ((source (read-source (or (and (not (file-exists? file)) (find-source file)) file) #f)))
      (and source (string-contains (source-text source) "check: ignore") source)))
  (lambda (location)
    (and location
         (let ((file (location-file location)))
           (match (cdr (or (hash-get-handle sources file)
                           (hash-create-handle! sources file (source-with-comments file))))
             (#f #f)
             (source (ignored-in? source location)))))))
