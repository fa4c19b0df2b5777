;;; Bits of English for messages.

(define-module (conditions internal base phrases)
  #:use-module (srfi srfi-1)
  #:export (counted
            either
            with-article))

(define (counted count noun)
  "Return COUNT and the English NOUN, as in \"1 part\" and \"2 parts\"."
  (simple-format #f "~a ~a~a" (if (zero? count) "no" count) noun (if (= count 1) "" "s")))

(define (either texts)
  "Return TEXTS, of which there is at least one, as \"a, b or c\"."
  (if (null? (cdr texts))
      (car texts)
      (string-append (string-join (drop-right texts 1) ", ") " or " (last texts))))

(define (with-article noun)
  "Return NOUN after \"a\" or \"an\"."
  (let ((word (string-trim noun #\<)))
    (string-append (if (string-index word (string->char-set "aeio") 0 (min 1 (string-length word)))
                       "an "
                       "a ")
                   noun)))
