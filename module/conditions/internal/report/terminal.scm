;;; What a port can show, and how wide text is on a terminal.

(define-module (conditions internal report terminal)
  #:export (highest-char
            colourful?
            text-width))

(define (highest-char port)
  "Return the last character that is safe to write to PORT."
  (let ((encoding (port-encoding port)))
    (if (string-prefix-ci? "UTF" encoding) #\x10ffff #\x7f)))

(define (colourful? port)
  "Return true if PORT is a terminal whose user wants colour."
  (and (isatty? port)
       (string-null? (or (getenv "NO_COLOR") ""))
       (not (equal? (getenv "TERM") "dumb"))))

;; The blocks of East Asian scripts and of emoji.  The C library would know
;; only in a UTF-8 locale.
(define wide-blocks
  '((#x1100 . #x115f) (#x231a . #x231b) (#x2614 . #x2615) (#x2705 . #x2705)
    (#x2728 . #x2728) (#x274c . #x274c) (#x2b50 . #x2b50) (#x2e80 . #x303e)
    (#x3041 . #x4dbf) (#x4e00 . #xa4cf) (#xa960 . #xa97f) (#xac00 . #xd7a3)
    (#xf900 . #xfaff) (#xfe10 . #xfe19) (#xfe30 . #xfe6f) (#xff01 . #xff60)
    (#xffe0 . #xffe6) (#x1f300 . #x1f64f) (#x1f680 . #x1f6ff) (#x1f7e0 . #x1f7eb)
    (#x1f900 . #x1faff) (#x20000 . #x3fffd)))

(define (char-width char)
  (let ((code (char->integer char)))
    (cond ((< code #x300) 1)
          ((or (memq (char-general-category char) '(Mn Me Cf)) (<= #x1160 code #x11ff)) 0)
          ((or-map (lambda (block) (<= (car block) code (cdr block))) wide-blocks) 2)
          (else 1))))

(define (text-width text)
  "Return how many columns TEXT takes, which has no control characters."
  (string-fold (lambda (char width) (+ width (char-width char))) 0 text))
