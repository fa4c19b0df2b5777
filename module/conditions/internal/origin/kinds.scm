;;; Kinds of values, in words; and the kinds that Guile's procedures take and give.

(define-module (conditions internal origin kinds)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin signatures)
  #:use-module (conditions internal origin types)
  #:use-module (ice-9 match)
  #:use-module ((rnrs bytevectors) #:select (bytevector?))
  #:use-module (srfi srfi-1)
  #:export (sample-values
            describe-value
            parameter-kind
            numeric-procedure?
            result-test))

(define-public-record <kind> make-kind kind?
  (noun "" kind-noun)
  (test #f kind-test)
  (parameters '() kind-parameters))     ;the names that Guile gives such a parameter

(define-syntax-rule (kind-table (noun test name ...) ...)
  (list (make-kind #:noun noun #:test test #:parameters '(name ...)) ...))

(define (alist? obj)
  (and (list? obj) (every pair? obj)))

(define kinds
  (kind-table
   ("number"           number?        z)
   ("string"           string?        s s1 s2 str string delimiter filename)
   ("symbol"           symbol?        sym symbol)
   ("keyword"          keyword?       keyword)
   ("character"        char?          chr ch char)
   ("character set"    char-set?)
   ("list"             list?          l l1 l2 ls lis lst list list1 list2 clist clist1 clist2)
   ("pair"             pair?          pair)
   ("vector"           vector?        vec vector)
   ("bytevector"       bytevector?    bv utf)
   ("hash table"       hash-table?    table)
   ("port"             port?          port)
   ("procedure"        procedure?     f proc pred less kons thunk)
   ("association list" alist?         alist)
   ("exact integer"    exact-integer? k index idx start end len count radix)
   ("list or a vector" (lambda (obj) (or (list? obj) (array? obj))) items)
   ("character, a character set or a predicate"
    (lambda (obj) (or (char? obj) (char-set? obj) (procedure? obj))) char_pred)))

(define (sample-values)
  "Return a value of each kind."
  (list 1 "" 'a #:a #\a '((a)) #() #vu8() (make-hash-table) (current-error-port) identity))

(define (describe-value value)
  "Return a few words for VALUE, which give nothing away but its kind."
  (cond ((boolean? value) (if value "#t" "#f"))
        ((unspecified? value) "no value")
        ((null? value) "the empty list")
        ((eof-object? value) "the end of the file")
        ((record? value)
         (with-article (%format "~a" (record-type-name (record-type-descriptor value)))))
        ((find (lambda (kind) ((kind-test kind) value)) kinds)
         => (compose with-article kind-noun))
        (else "this value")))

(define (numeric-procedure? name)
  "Return true if Guile's procedure NAME takes only numbers, and any of them."
  (or (memq name '(atan exact inexact))
      (and (not (integer-procedure? name))
           (eqv? (and=> (signature-named name) (lambda (signature) (parameter-type signature 0)))
                 (type number)))))

(define (integer-procedure? name)
  (memq name '(quotient remainder modulo even? odd? gcd lcm logand logior logxor ash)))

(define integer-kind (make-kind #:noun "integer" #:test integer?))

(define (parameter-kind procedure parameter)
  "Return the kind that Guile's PROCEDURE takes as PARAMETER, which may be #f; or
#f if their names do not tell."
  (define (kind-of parameter)
    (find (lambda (kind) (memq parameter (kind-parameters kind))) kinds))
  (cond ((eq? parameter 'radix) (kind-of parameter))
        ((numeric-procedure? procedure) (kind-of 'z))
        ((integer-procedure? procedure) integer-kind)
        ((eq? procedure 'string-append) (kind-of 'str))
        ((eq? parameter 'v) (and (eq? procedure 'vector-length) (kind-of 'vec)))
        ((memq parameter '(s s1 s2))
         (cond ((module-variable (resolve-interface '(srfi srfi-13)) procedure) (kind-of 'str))
               ((eq? procedure 'symbol->string) (kind-of 'sym))
               (else #f)))
        (else (kind-of parameter))))

(define (result-test name)
  "Return a predicate for all that Guile's procedure or macro NAME can give."
  (match name
    ((? raising-name?) (const #f))
    ('set! unspecified?)
    ((or 'lambda 'lambda* 'case-lambda 'match-lambda) procedure?)
    ((= signature-named (? signature? signature))
     (let ((result (if (= (signature-count signature) 1) (signature-result signature) any-type)))
       ;; The type of lists takes in improper ones, which none of these procedures returns.
       (if (= result (type list)) list? (lambda (value) (overlap? result (type-of value))))))
    (_ (const #t))))
