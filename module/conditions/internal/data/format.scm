;;; What the writer and the reader of a condition datum agree on.
;;;
;;; The manual has the grammar.  It is a stored format: a later release may add
;;; a version, but must go on reading each earlier one.

(define-module (conditions internal data format)
  #:use-module (conditions internal core)
  #:use-module (ice-9 match)
  #:use-module (rnrs bytevectors)
  #:use-module (srfi srfi-1)
  #:export (format-version
            max-size
            max-depth
            name?
            atom?
            atom-size
            lineage
            format-position?
            directives))

(define format-version 1)

;; What is shared counts each time it is met, as it would if it were printed.
(define max-size 10000000)

;; Of lists and vectors.  A condition starts again from 0.
(define max-depth 1000)

(define (name? obj)
  "Return true if OBJ is a symbol that `read' can bring back."
  (and (symbol? obj) (symbol-interned? obj)))

(define (atom? obj)
  "Return true if OBJ stands for itself in a datum."
  (or (string? obj) (name? obj) (number? obj) (boolean? obj) (null? obj) (char? obj)
      (and (keyword? obj) (name? (keyword->symbol obj)))
      (bytevector? obj) (bitvector? obj)))

(define (atom-size atom)
  "Return what ATOM adds to the size of a datum: 1, and 1 for each 16 bytes."
  (+ 1 (quotient (cond ((string? atom) (string-length atom))
                       ((symbol? atom) (string-length (symbol->string atom)))
                       ((keyword? atom) (* 16 (- (atom-size (keyword->symbol atom)) 1)))
                       ((bytevector? atom) (bytevector-length atom))
                       ((bitvector? atom) (array-length atom))
                       ((and (number? atom) (exact? atom))
                        (quotient (+ (integer-length (numerator atom))
                                     (integer-length (denominator atom)))
                                  8))
                       (else 0))
                 16)))

(define (lineage type)
  "Return a pair of the name of the nearest standard ancestor of TYPE, and a list
of (name own-field ...) for each type from there down to TYPE."
  (define (portable name)
    (string->symbol (if (symbol? name) (symbol->string name) "?")))
  (let climb ((type type)
              (ancestors (reverse (vector->list (record-type-parents type))))
              (levels '()))
    (match (%standard-name type)
      (#f (climb (car ancestors) (cdr ancestors)
                 (cons (map portable
                            (cons (record-type-name type)
                                  (drop (record-type-fields type)
                                        (length (record-type-fields (car ancestors))))))
                       levels)))
      (name (cons name levels)))))

(define (format-position? key args)
  "Return true if a printer may take the second of ARGS, which were thrown to
KEY, for a format."
  (match args
    ((_ (? string?) (or #f (? list?)) . _) (not (eq? key 'syntax-error)))
    (_ #f)))

;; Those that only print an argument, or a newline.
(define directives (string->char-set "AaSsDd%"))
