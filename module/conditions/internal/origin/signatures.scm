;;; What Guile's procedures take and give.  A test calls each of them to confirm it.
;;;
;;; A row is (NAMES PARAMETERS RESULT OPTION ...), with the names of types.  PARAMETERS may end with
;;; `...', which repeats the last; any argument after them is of any type.  The options are:
;;;
;;;   (values N)          it returns N values, and RESULT is the type of the first
;;;   (tests TYPE SURE)   it is false of all but TYPE, and true of all of SURE
;;;   (of TYPE)           the result is a proper list of TYPE, as is any `list' of anything
;;;   fallible            its #f or end of file means that it found nothing
;;;   iterates            it calls its first argument on an item of each of the others
;;;   calls               it may call a procedure that is no parameter of that type

(define-module (conditions internal origin signatures)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin types)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (signatures
            signature-named
            signature-of
            parameter-type
            pair-selectors
            raising-name?
            signature-changes?))

(define table
  '(((guile)
     ;; Numbers.
     ((+ - * / max min gcd lcm) (number ...) number)
     ((< > <= >= =) (number ...) boolean)
     ((1+ 1- abs sqrt exp log sin cos tan floor ceiling round truncate exact->inexact
       inexact->exact real-part imag-part numerator denominator)
      (number) number)
     ((quotient remainder modulo expt) (number number) number)
     ((floor/ truncate/) (number number) number (values 2))
     ((exact-integer-sqrt) (integer) integer (values 2))
     ((logand logior logxor) (integer ...) integer)
     ((lognot) (integer) integer)
     ((ash) (integer integer) integer)
     ((zero? positive? negative? even? odd? exact? inexact? finite? inf? nan?) (number) boolean)
     ((number->string) (number integer) string)
     ((string->number) (string integer) (number false) fallible)

     ;; Tests.
     ((not) (any) boolean (tests false false))
     ((boolean?) (any) boolean (tests boolean boolean))
     ((null?) (any) boolean (tests null null))
     ((pair?) (any) boolean (tests pair pair))
     ((list?) (any) boolean (tests list null))
     ((number?) (any) boolean (tests number number))
     ((integer? rational? real?) (any) boolean (tests number integer))
     ((exact-integer?) (any) boolean (tests integer integer))
     ((string?) (any) boolean (tests string string))
     ((symbol?) (any) boolean (tests symbol symbol))
     ((keyword?) (any) boolean (tests keyword keyword))
     ((char?) (any) boolean (tests char char))
     ((char-set?) (any) boolean (tests char-set char-set))
     ((vector?) (any) boolean (tests vector vector))
     ((hash-table?) (any) boolean (tests hash-table hash-table))
     ((port?) (any) boolean (tests port port))
     ((input-port? output-port?) (any) boolean (tests port none))
     ((procedure?) (any) boolean (tests procedure procedure))
     ((eof-object?) (any) boolean (tests eof eof))
     ((unspecified?) (any) boolean (tests unspecified unspecified))
     ((struct?) (any) boolean (tests struct record))
     ((eq? eqv? equal?) (any any) boolean)

     ;; Lists.
     ((cons) (any any) pair)
     ((acons) (any any any) pair)
     ((car cdr caar cadr cdar cddr caadr cadar caddr cdadr cddar cdddr cadddr) (pair) any)
     ((set-car! set-cdr!) (pair any) unspecified)
     ((list) (any ...) list)
     ((cons* append append!) (any ...) any)
     ((length) (list) integer)
     ((reverse) (list) list)
     ((iota) (number) list (of number))
     ((make-list) (integer) list)
     ((list-ref) (pair integer) any)
     ((list-head) (any integer) list)
     ((list-tail) (any integer) any)
     ((memq memv member assq assv assoc) (any list) (pair false) fallible)
     ((assq-ref assv-ref assoc-ref) (any any) any)
     ((assq-set! assv-set! assoc-set!) (any any any) pair)
     ((delq delv delete delq! delete!) (any any) any)
     ((map) (procedure list ...) list iterates)
     ((for-each) (procedure list ...) unspecified iterates)
     ((filter) (procedure list) list iterates)
     ((and-map or-map) (procedure list) any iterates)
     ((sort) ((list vector bytevector string other) procedure) any)

     ;; Text.
     ((string-append) (string ...) string)
     ((string) (char ...) string)
     ((make-string) (integer char) string)
     ((string-length) (string) integer)
     ((string-null?) (string) boolean)
     ((string-ref) (string integer) char)
     ((string-set!) (string integer char) unspecified)
     ((substring string-copy) (string integer integer) string)
     ((string-take string-drop string-take-right string-drop-right) (string integer) string)
     ((string-pad string-pad-right) (string integer char) string)
     ((string-upcase string-downcase string-capitalize string-reverse) (string) string)
     ((string-trim string-trim-right string-trim-both) (string (char char-set procedure)) string)
     ((string-index string-rindex string-skip) (string (char char-set procedure))
      (integer false) fallible)
     ((string-split) (string (char char-set procedure)) pair (of string))
     ((string-contains) (string string) (integer false) fallible)
     ((string-prefix? string-suffix? string=? string<? string>? string-ci=?) (string string)
      boolean)
     ((string-join) (list string) string)
     ((string-concatenate list->string reverse-list->string) (list) string)
     ((string-for-each) (procedure string) any)
     ((string->list) (string) list (of char))
     ((string-tokenize) (string char-set) list (of string))
     ((string->symbol) (string) symbol)
     ((symbol->string) (symbol) string)
     ((symbol-append) (symbol ...) symbol)
     ((symbol->keyword) (symbol) keyword)
     ((keyword->symbol) (keyword) symbol)
     ((char->integer) (char) integer)
     ((integer->char) (integer) char)
     ((char-upcase char-downcase) (char) char)
     ((char=? char<? char>? char<=? char>=?) (char char) boolean)
     ((char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case?)
      (char) boolean)
     ((char-set-contains?) (char-set char) boolean)
     ((char-set string->char-set) (any) char-set)
     ((char-set-union char-set-intersection char-set-difference) (char-set ...) char-set)
     ((char-set-complement) (char-set) char-set)
     ((string-count) (string (char char-set procedure)) integer)
     ((string-delete string-filter) ((char char-set procedure string) any) string)
     ((string-map) (procedure string) string)
     ((string-replace) (string string integer integer) string)
     ((make-regexp) (string) other)
     ((regexp-exec) (other string) (vector false) fallible)
     ((object->string) (any) string calls)

     ;; Vectors, tables and records.
     ((vector) (any ...) vector)
     ((make-vector) (integer) vector)
     ((list->vector) (list) vector)
     ((vector-length) (vector) integer)
     ((vector-ref) (vector integer) any)
     ((vector-set!) (vector integer any) unspecified)
     ((vector->list) (vector) list)
     ((vector-fill!) (vector any) unspecified)
     ((make-hash-table) (integer) hash-table)
     ((hash-ref hashq-ref hashv-ref hash-remove! hashq-remove!) (hash-table any) any)
     ((hash-set! hashq-set! hashv-set!) (hash-table any any) any)
     ((hash-clear!) (hash-table) unspecified)
     ((hash-for-each) (procedure hash-table) unspecified)
     ((hash-map->list) (procedure hash-table) list)
     ((hash-fold) (procedure any hash-table) any)
     ((hash-count) (procedure hash-table) integer)
     ((struct-vtable) (struct) any)
     ((struct-ref) (struct integer) any)
     ((struct-set!) (struct integer any) any)
     ((struct-ref/unboxed) (struct integer) integer)
     ((struct-set!/unboxed) (struct integer integer) any)

     ;; Ports and files.  A record's printer gets a port that is of another kind.
     ((display write) (any (port other)) unspecified)
     ((newline force-output) ((port other)) unspecified)
     ((write-char) (char (port other)) unspecified)
     ((format simple-format) (any any) any)
     ((read-char peek-char) (port) (char eof) fallible)
     ((current-input-port current-output-port current-error-port) () port)
     ((open-input-file open-output-file) (string) port)
     ((open-input-string) ((string false)) port)
     ((open-output-string) () port)
     ((get-output-string) (port) string)
     ((with-output-to-string call-with-output-string) (procedure) string)
     ((basename dirname) (string) string)
     ((file-exists?) (any) boolean)
     ((getcwd) () string)
     ((getenv) (string) (string false) fallible)
     ((command-line) () list (of string))
     ((gensym) (string) symbol)
     ((current-time) () integer))

    ((srfi srfi-1)
     ((first second third fourth last) (pair) any)
     ((take drop) (any integer) any)
     ((map filter-map) (procedure list ...) list iterates)
     ((for-each append-map any every) (procedure list ...) any iterates)
     ((count) (procedure list ...) integer iterates)
     ((filter remove) (procedure list) list iterates)
     ((partition span break) (procedure list) list (values 2) iterates)
     ((split-at) (any number) list (values 2))
     ((find) (procedure list) any iterates)
     ((list-index) (procedure list ...) (integer false) fallible iterates)
     ((fold fold-right reduce) (procedure any list) any)
     ((member) (any list) (pair false) fallible calls)
     ((assoc) (any any) (pair false) fallible calls)
     ((take-while) (procedure list) list iterates)
     ((concatenate) (list) any)
     ((delete-duplicates) (list) list calls))

    ((ice-9 rdelim)
     ((read-line) (port) (string eof pair) fallible))

    ((ice-9 regex)
     ((string-match) (string string) (vector false) fallible)
     ((match:substring) (vector integer) (string false))
     ((match:start match:end) (vector integer) (integer false))
     ((match:prefix match:suffix) (vector) string)
     ((regexp-quote) (string) string))

    ((ice-9 iconv)
     ((string->bytevector) (string string) bytevector)
     ((bytevector->string) (bytevector string) string))

    ((ice-9 textual-ports)
     ((get-line) (port) (string eof) fallible)
     ((get-string-all) (port) string)
     ((put-string) ((port other) string) any))

    ((rnrs bytevectors)
     ((bytevector?) (any) boolean (tests bytevector bytevector))
     ((make-bytevector) (integer) bytevector)
     ((bytevector-length) (bytevector) integer)
     ((bytevector-u8-ref) (bytevector integer) integer)
     ((bytevector-u8-set!) (bytevector integer integer) unspecified)
     ((bytevector->u8-list) (bytevector) list (of integer))
     ((u8-list->bytevector) (list) bytevector)
     ((string->utf8) (string) bytevector)
     ((utf8->string) (bytevector) string))))

(define-public-record <signature> make-signature signature?
  (module #f signature-module)
  (name #f signature-name)
  (parameters '() signature-parameters)
  (repeats? #f signature-repeats?)
  (result #f signature-result)
  (element #f signature-element)    ;if that is a proper list, the type of its items
  (count 1 signature-count)
  (tested #f signature-tested)      ;for a predicate, the type that it can be true of
  (sure #f signature-sure)          ;and the type that it is always true of
  (fallible? #f signature-fallible?)
  (iterates? #f signature-iterates?)
  (calls? #f signature-calls?))

(define (signature-changes? signature)
  "Return true if the procedure of SIGNATURE changes an argument."
  (string-suffix? "!" (symbol->string (signature-name signature))))

(define (row-signatures module row)
  (match row
    ((names parameters result . options)
     (let* ((types (map named-type (delq '... parameters)))
            (option (lambda (name index)
                      (and=> (assq name (filter pair? options))
                             (lambda (entry) (list-ref entry index)))))
            (shared
             (make-signature #:module module #:parameters types #:repeats? (memq '... parameters)
                             #:result (named-type result) #:count (or (option 'values 1) 1)
                             #:element (and=> (or (option 'of 1) (and (eq? result 'list) 'any))
                                              named-type)
                             #:tested (and=> (option 'tests 1) named-type)
                             #:sure (and=> (option 'tests 2) named-type)
                             #:fallible? (memq 'fallible options)
                             #:iterates? (memq 'iterates options)
                             #:calls? (or (memq 'calls options) (memv (type procedure) types)))))
       (map (lambda (name) (make-signature #:like shared #:name name)) names)))))

(define signatures
  (append-map (match-lambda
                ((module . rows) (append-map (lambda (row) (row-signatures module row)) rows)))
              table))

(define by-name
  (let ((index (make-hash-table)))
    (for-each (lambda (signature)
                (hashq-set! index (signature-name signature)
                            (cons signature (hashq-ref index (signature-name signature) '()))))
              (reverse signatures))
    index))

(define (signature-named name)
  "Return the signature of Guile's procedure NAME, or #f.  The core comes before its modules."
  (and=> (hashq-ref by-name name) car))

(define (signature-of name procedure)
  "Return the signature of PROCEDURE if it is the one that Guile calls NAME, or else #f."
  (find (lambda (signature)
          (match (and=> (loaded-module (signature-module signature))
                        (lambda (module) (module-variable module name)))
            (#f #f)
            (variable (and (variable-bound? variable) (eq? (variable-ref variable) procedure)))))
        (hashq-ref by-name name '())))

(define (pair-selectors name)
  "If NAME is like `cadr', return the list of `car' and `cdr' that it applies in turn; or else #f."
  (match (and name (string->list (symbol->string name)))
    ((#\c (and (or #\a #\d) letters) ... #\r)
     (map (lambda (letter) (if (char=? letter #\a) 'car 'cdr)) (reverse letters)))
    (_ #f)))

(define (raising-name? name)
  "Return true if the procedure of Guile's or of this library's that is called NAME never returns.
With a second argument, `raise-exception' may."
  (and (memq name '(assertion-violation error errorf exit primitive-exit quit raise-exception
                    scm-error throw user-error))
       #t))

(define (parameter-type signature index)
  "Return the type that SIGNATURE takes as its argument INDEX, from 0."
  (let ((types (signature-parameters signature)))
    (cond ((< index (length types)) (list-ref types index))
          ((signature-repeats? signature) (last types))
          (else any-type))))
