;;; How many arguments a string for `format' uses.

(define-module (conditions internal source format-string)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:export (missing-destination
            format-call-fault
            full-format-directive))

(define-plain-record directive make-directive
  (text directive-text)            ;such as "~5,2f"
  (letter directive-letter)        ;in lower case
  (prefix directive-prefix))       ;the list of characters between the tilde and that

(define (format-directives string)
  "Return the directives in STRING, as (ice-9 format) reads them."
  (define size (string-length string))
  (let next ((start (string-index string #\~)))
    (if start
        (let scan ((index (+ start 1)) (prefix '()))
          (match (and (< index size) (char-downcase (string-ref string index)))
            (#f '())
            (#\' (scan (+ index 2) (cons #\' prefix)))
            ((? (lambda (char) (string-index "0123456789+-,v#:@" char)) char)
             (scan (+ index 1) (cons char prefix)))
            (letter (cons (make-directive (substring string start (+ index 1)) letter prefix)
                          (next (string-index string #\~ (+ index 1)))))))
        '())))

(define (one-of? letters directive)
  (and (string-index letters (directive-letter directive)) #t))

(define (has? char directive)
  (memv char (directive-prefix directive)))

(define (directive-known? directive)
  "Return true if (ice-9 format) has DIRECTIVE."
  (one-of? "asdhxobrfeg$icp~%&_/|ty?k!\n*()[;]{}^q" directive))

(define (directive-simple? directive)
  "Return true if `simple-format' has DIRECTIVE."
  (and (one-of? "as~%" directive) (null? (directive-prefix directive))))

(define (directive-arguments directive)
  "Return the number of arguments that DIRECTIVE uses, or #f if that varies."
  (and=> (cond ((one-of? "?k*[;]^h" directive) #f)
               ((one-of? "{" directive) (and (not (has? #\@ directive)) 1))
               ((one-of? "p" directive) (if (has? #\: directive) 0 1))
               ((one-of? "c" directive) (and (null? (directive-prefix directive)) 1))
               ((one-of? "asdxobrfeg$iy" directive) 1)
               (else 0))
         (lambda (own)
           (+ own (count (lambda (char) (eqv? char #\v)) (directive-prefix directive))))))

(define (format-argument-range directives)
  "Return the least number of arguments that DIRECTIVES use, and the greatest, or
#f for that if it is unknown."
  (let next ((directives directives) (depth 0) (sum 0))
    (match directives
      (() (values sum sum))
      ((directive . rest)
       (let ((inner (case (directive-letter directive)
                      ((#\{) (+ depth 1))
                      ((#\}) (- depth 1))
                      (else depth))))
         (match (if (positive? depth) 0 (directive-arguments directive))
           (#f (values sum #f))
           (used (next rest inner (+ sum used)))))))))

(define (format-string-fault string given simple?)
  "Return a sentence on why STRING does not fit GIVEN arguments, or #f if it may.
SIMPLE? says that it is for `simple-format'."
  (define directives (format-directives string))
  (define (sentence amount needed)
    (simple-format #f "the string uses ~a~a, but the call gives ~a"
                   amount (counted needed "argument") (if (zero? given) "none" given)))
  (cond ((find (negate directive-known?) directives)
         => (lambda (directive)
              (simple-format #f "~a is not a directive; write ~~~~ for a tilde"
                             (directive-text directive))))
        ((and simple? (find (negate directive-simple?) directives))
         => (lambda (directive)
              (simple-format #f "~a needs the 'format' of (ice-9 format); Guile's simple one \
has only ~~a, ~~s, ~~% and ~~~~"
                             (directive-text directive))))
        ;; An empty iteration takes its string from the arguments.
        ((string-contains string "{~}") #f)
        (else
         (receive (least most) (format-argument-range directives)
           (cond ((< given least) (sentence (if most "" "at least ") least))
                 ((and most (> given most)) (sentence "" most))
                 (else #f))))))

(define (full-format-directive string)
  "Return the text of the first directive in STRING that only (ice-9 format) has, or #f."
  (and=> (find (lambda (directive)
                 (and (directive-known? directive) (not (directive-simple? directive))))
               (format-directives string))
         directive-text))

(define missing-destination
  "the destination is missing: #f returns the text, and #t prints it")

(define (format-call-fault arguments simple?)
  "Return a sentence on what is wrong with a call of `format', or #f if nothing is
known to be.  Each of ARGUMENTS is a string that the call spells out, or else #f."
  (match arguments
    (((? string?) . _) missing-destination)
    ((_ (? string? string) . rest) (format-string-fault string (length rest) simple?))
    (_ #f)))
