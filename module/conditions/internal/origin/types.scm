;;; Types, as sets of the kinds of value.
;;;
;;; A type is an integer with a bit for each kind, so that logior and logand join and meet types.
;;; Each record type gets a bit of its own when it is first named, and all the high bits together
;;; mean any record.

(define-module (conditions internal origin types)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 match)
  #:use-module ((rnrs bytevectors) #:select (bytevector?))
  #:use-module (srfi srfi-1)
  #:export (any-type
            no-type
            type
            named-type
            record-type
            type-of
            overlap?
            subtype?
            describe-type))

(define any-type -1)
(define no-type 0)

(define-plain-record basic make-basic
  (name basic-name)
  (test basic-test)
  (words basic-words))

(define-syntax-rule (basic-table (name test words) ...)
  (list (make-basic 'name test words) ...))

;; A value is of the first of these that accepts it.
(define basics
  (basic-table
   (false       not            "#f")
   (true        boolean?       "#t")
   (null        null?          "the empty list")
   (pair        pair?          "a pair")
   (integer     exact-integer? "an exact integer")
   (fraction    number?        "a number that is no exact integer")
   (string      string?        "a string")
   (symbol      symbol?        "a symbol")
   (keyword     keyword?       "a keyword")
   (char        char?          "a character")
   (char-set    char-set?      "a character set")
   (vector      vector?        "a vector")
   (bytevector  bytevector?    "a bytevector")
   (hash-table  hash-table?    "a hash table")
   (port        port?          "a port")
   (procedure   procedure?     "a procedure")
   (eof         eof-object?    "the end of the file")
   (unspecified unspecified?   "no value")
   (other       (negate record?) "another object")))

(define any-record (ash -1 (length basics)))

(define (named-type name)
  "Return the type for NAME: a symbol, or a list of those to join."
  (match name
    ('any any-type)
    ('none no-type)
    ('record any-record)
    ('boolean (named-type '(false true)))
    ('list (named-type '(null pair)))
    ('number (named-type '(integer fraction)))
    ('struct (named-type '(record procedure other)))
    ((? list?) (apply logior (map named-type name)))
    (_ (ash 1 (list-index (lambda (basic) (eq? (basic-name basic) name)) basics)))))

(define known-types (make-hash-table))

(define (constant-type names)
  (or (hashq-ref known-types names)
      (let ((result (named-type names)))
        (hashq-set! known-types names result)
        result)))

(define-syntax-rule (type name ...)
  "Return the join of the types NAME."
  (constant-type '(name ...)))

(define record-names '())  ;the latest first

(define (record-type name)
  "Return the type of the records whose type is called NAME."
  (unless (memq name record-names)
    (set! record-names (cons name record-names)))
  (ash 1 (+ (length basics) (length (memq name record-names)) -1)))

(define (type-of value)
  "Return the type of VALUE."
  (cond ((eq? value #nil) any-type)
        ((list-index (lambda (basic) ((basic-test basic) value)) basics)
         => (lambda (index) (ash 1 index)))
        (else (record-type (record-type-name (record-type-descriptor value))))))

(define (overlap? a b)
  "Return true if some value has both the types A and B."
  (not (zero? (logand a b))))

(define (subtype? a b)
  "Return true if each value of the type A has the type B."
  (= (logand a b) a))

(define (describe-type described)
  "Return the type DESCRIBED in words."
  (define choices
    `((,(type struct) . "a record") (,any-record . "a record")
      (,(type number) . "a number") (,(type list) . "a list") (,(type boolean) . "a boolean")
      ,@(map (lambda (basic) (cons (named-type (basic-name basic)) (basic-words basic)))
             (append (cdr basics) (list (car basics))))
      ,@(map (lambda (name) (cons (record-type name) (with-article (symbol->string name))))
             record-names)))
  (define (words wanted)
    (match (find (lambda (choice) (subtype? (car choice) wanted)) choices)
      (#f '())
      ((part . text) (cons text (words (logand wanted (lognot part)))))))
  (let ((own (words described))
        (others (words (lognot described))))
    (if (and (overlap? described (type other)) (< 0 (length others) (length own)))
        (string-append "anything but " (either others))
        (either own))))
