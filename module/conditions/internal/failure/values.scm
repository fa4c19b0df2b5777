;;; Showing any value as text that is short and safe to print.
;;;
;;; The C library lays a value out as pieces, and leaves the objects that
;;; have printers of their own.  They are called from here, so that one can
;;; suspend, and under a guard, since one can fail or never stop writing.

(define-module (conditions internal failure values)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile records)
  #:autoload (conditions internal failure secrets) (holds-secret?)
  #:export (hiding-secrets?
            max-items
            and-more
            render-some
            render-pieces
            printed
            condition-describer
            written
            displayed
            shorten
            printable-ascii?
            escape))

(define max-items 40)
(define printer-width 500)
(define text-width 4000)

;; A printer may itself make a report, even of the object being printed.
(define max-printer-depth 2)
(define printer-depth (make-parameter 0))

(define (shorten text width)
  "Return TEXT, cut off with an ellipsis after WIDTH characters."
  (if (> (string-length text) width)
      (string-append (substring text 0 width) "...")
      text))

(define (and-more count)
  "Return the text that stands for COUNT items left out."
  (simple-format #f "... and ~a more" count))

(define* (render-some render items #:optional (more and-more))
  "Apply RENDER to the first few ITEMS, and MORE to the number left over."
  (let ((excess (- (length items) max-items)))
    (if (positive? excess)
        (append (map render (list-head items max-items)) (list (more excess)))
        (map render items))))

(define (printer-of obj)
  (or (and (record? obj) (record-printer obj)) write))

(define (call-with-bounded-output proc width)
  "Call PROC on a port, and return what it writes.  Stop it if that grows
too long."
  (let ((tag (make-prompt-tag 'full))
        (chunks '())
        (length 0))
    (define (take! text)
      (set! chunks (cons text chunks))
      (set! length (+ length (string-length text)))
      (when (> length width)
        (abort-to-prompt tag)))
    (let ((port (make-soft-port
                 (vector (lambda (char) (take! (string char))) take! #f #f #f)
                 "w")))
      (set-port-encoding! port "UTF-8")
      (setvbuf port 'none)
      (call-with-prompt tag (lambda () (proc port)) (lambda (_) #f))
      (shorten (%mask-text (string-concatenate-reverse chunks)) width))))

(define* (printed print #:optional (width printer-width))
  "Return what PRINT, the user's code, writes to the port that it is given; or
#f if it fails.  It is stopped after WIDTH characters."
  (and (< (printer-depth) max-printer-depth)
       (parameterize ((printer-depth (+ (printer-depth) 1)))
         (false-if-error #:user-code (call-with-bounded-output print width)))))

;; Gives the text for a condition that is found inside a value.
(define condition-describer (make-parameter (const "#<condition>")))

(define secrets (%secrets-fluid))

(define (hiding-secrets?)
  "Return true if a report with values is being made."
  (and (fluid-ref secrets) #t))

(define (render-object obj)
  (let ((secret? (and (hiding-secrets?) (holds-secret? obj))))
    (cond ((condition? obj) (shorten ((condition-describer) obj) printer-width))
          ((and (not secret?) (printed (lambda (port) ((printer-of obj) obj port)))))
          (else (%join-pieces (list obj))))))

(define (render-pieces pieces)
  "Return the text of PIECES, which the C library made."
  (define (render piece)
    (if (string? piece) (shorten piece text-width) (render-object piece)))
  (if (and (pair? pieces) (null? (cdr pieces)))
      (render (car pieces))
      (shorten (string-concatenate (map render pieces)) text-width)))

(define (written obj)
  "Return about what `write' prints for OBJ, within bounds."
  (render-pieces (%value-pieces obj #t)))

(define (displayed obj)
  "Return about what `display' prints for OBJ, within bounds."
  (cond ((hiding-secrets?) (render-pieces (if (string? obj)
                                              (list (%format "~a" obj))
                                              (%value-pieces obj #f))))
        ((string? obj) (shorten obj text-width))
        ((and (exact-integer? obj) (< -1 obj 1000000)) (number->string obj))
        (else (render-pieces (%value-pieces obj #f)))))

;; Control characters, and the marks of direction that can reorder a line.
(define controls
  (char-set-union (ucs-range->char-set 0 #x20) (ucs-range->char-set #x7f #xa0)
                  (ucs-range->char-set #x2028 #x202f) (ucs-range->char-set #x2066 #x206a)))

(define not-printable-ascii
  (char-set-complement (ucs-range->char-set #x20 #x7f)))

(define (printable-ascii? text)
  "This is the usual case, and much quicker to tell than with a character set."
  (let ((size (string-length text)))
    (let next ((index 0))
      (or (>= index size)
          (and (<= #x20 (char->integer (string-ref text index)) #x7e)
               (next (+ index 1)))))))

(define* (escape text #:optional ascii?)
  "Return TEXT with escapes for control characters; with ASCII?, for all but ASCII."
  (define unsafe (if ascii? not-printable-ascii controls))
  (define (spell char)
    (case char
      ((#\newline) "\\n")
      ((#\return) "\\r")
      ((#\tab) "\\t")
      (else (if (char-set-contains? unsafe char)
                (string-append "\\x" (number->string (char->integer char) 16) ";")
                (string char)))))
  (if (and (not (printable-ascii? text)) (string-index text unsafe))
      (string-concatenate (map spell (string->list text)))
      text))
