;;; What the writer and the reader of a condition datum agree on.
;;;
;;; The manual has the grammar.  It is a stored format: a later release may add
;;; a version, but must go on reading each earlier one.

(define-module (conditions internal data format)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 match)
  #:use-module (rnrs bytevectors)
  #:use-module (srfi srfi-1)
  #:export (format-version
            max-size
            max-depth
            name?
            count?
            atom?
            atom-size
            make-ancestry
            ancestry-standard
            ancestry-levels
            type-ancestry
            make-foreign-record
            foreign-record-ancestry
            foreign-record-values
            has-template?
            directives
            raise-malformed))

(define format-version 1)

;; A shared value counts each time that it is met, as it would if it were printed.
(define max-size 10000000)

;; How deep lists and vectors may nest.  Inside a condition the count starts again.
(define max-depth 1000)

(define (name? obj)
  "Return true if OBJ is a symbol that can be made again from its text."
  (and (symbol? obj) (symbol-interned? obj)))

(define (count? obj)
  "Return true if OBJ is an exact integer that is not negative."
  (and (exact-integer? obj) (>= obj 0)))

(define (atom? obj)
  "Return true if OBJ stands for itself in a datum."
  (or (string? obj) (name? obj) (number? obj) (boolean? obj) (null? obj) (char? obj)
      (and (keyword? obj) (name? (keyword->symbol obj)))
      (bytevector? obj) (bitvector? obj)))

(define (atom-size atom)
  "Return what ATOM adds to the size of a datum: 1, and 1 for each 16 bytes."
  (+ 1 (quotient (cond ((string? atom) (string-length atom))
                       ((symbol? atom) (string-length (symbol->string atom)))
                       ((keyword? atom)
                        (string-length (symbol->string (keyword->symbol atom))))
                       ((bytevector? atom) (bytevector-length atom))
                       ((bitvector? atom) (array-length atom))
                       ((and (number? atom) (exact? atom))
                        (quotient (+ (integer-length (numerator atom))
                                     (integer-length (denominator atom)))
                                  8))
                       (else 0))
                 16)))

;; A record type as a datum describes it, by names alone.
(define-plain-record ancestry make-ancestry
  (standard ancestry-standard)  ;the name of its nearest standard ancestor
  (levels ancestry-levels))     ;(name own-field ...) for each type below that

(define (type-ancestry type)
  "Return the ancestry of the condition type TYPE."
  (define (intern name)
    (string->symbol (if (symbol? name) (symbol->string name) "?")))
  (define (level type parent)
    (map intern (cons (record-type-name type)
                      (drop (record-type-fields type) (length (record-type-fields parent))))))
  (let climb ((type type)
              (parents (reverse (vector->list (record-type-parents type))))
              (levels '()))
    (match (%standard-name type)
      (#f (climb (car parents) (cdr parents) (cons (level type (car parents)) levels)))
      (name (make-ancestry name levels)))))

;; A record that came in a datum, of a type that is not known here.  It is kept as it
;; came, so that it can be sent on whole.
(define-plain-record foreign-record make-foreign-record
  (ancestry foreign-record-ancestry)
  (field-values foreign-record-values))

(define (has-template? key args)
  "Return true if a printer may take the second of ARGS, which were thrown to
KEY, for a format string."
  (match args
    ((_ (? string?) (or #f (? list?)) . _) (not (eq? key 'syntax-error)))
    (_ #f)))

;; The directives of a format string that only print an argument, or a newline.
(define directives (string->char-set "AaSsDd%"))

(define (raise-malformed part expected)
  "Refuse a datum, since it has PART where EXPECTED, a phrase, should be."
  (fail 'datum->condition '(domain value) part "expected ~A, but got ~S" expected part))
