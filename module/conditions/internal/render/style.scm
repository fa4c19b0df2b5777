;;; How text is made fit for a port: escapes, and colours.

(define-module (conditions internal render style)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal guile structs)
  #:export (port-style
            paint
            escape-for
            escape-around))

(define-public-record <style> make-style style?
  (ascii? #f style-ascii?)
  (colour? #f style-colour?)
  (directory #f style-directory)  ;files are named from there
  (program #f style-program)    ;its name starts a report that has no place
  (gnu? #f style-gnu?)          ;the place comes first, and excerpts have labels
  (values? #f style-values?))   ;the values of variables may be shown

(define (colourful? port)
  (and (isatty? port)
       (string-null? (or (getenv "NO_COLOR") ""))
       (not (equal? (getenv "TERM") "dumb"))))

(define* (port-style port #:key program gnu? values?)
  "Return the style for a report on PORT."
  (make-style #:ascii? (not (string-prefix-ci? "UTF" (port-encoding port)))
              #:colour? (colourful? port) #:directory (current-directory)
              #:program program #:gnu? gnu? #:values? values?))

(define colours
  '((error . "1;31") (warning . "1;33") (caught . "1;33") (stopped . "1;31") (cause . "31")
    (headline . "1")
    (mark . "1;31") (gutter . "34") (hint . "36")))

(define (paint style role text)
  "Return TEXT in the colour for ROLE, if STYLE has colours."
  (if (and (style-colour? style) role (not (string-null? text)))
      (string-append "\x1b[" (assq-ref colours role) "m" text "\x1b[0m")
      text))

(define (escape-for style text)
  "Return TEXT with escapes for what STYLE cannot show."
  (escape text (style-ascii? style)))

(define (escape-around style char text)
  "Like escape-for, but keep each CHAR."
  (if (string-index text char)
      (string-join (map (lambda (part) (escape-for style part)) (string-split text char))
                   (string char))
      (escape-for style text)))
