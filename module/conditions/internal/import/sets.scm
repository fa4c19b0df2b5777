;;; The grammar of import sets and library names, as plain data.

(define-module (conditions internal import sets)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-11)
  #:export (module-name?
            parse-library-name
            library-of
            map-library
            part->string
            misplaced-version
            intended-reference
            reference->constraint))

(define (module-name? obj)
  (and (pair? obj) (list? obj) (every symbol? obj)))

(define (srfi-symbol obj)
  "Return srfi-1 for 1 or :1, and #f for what is no such number."
  (let ((number (if (and (symbol? obj) (string-prefix? ":" (symbol->string obj)))
                    (string->number (substring (symbol->string obj) 1))
                    obj)))
    (and (exact-integer? number)
         (>= number 0)
         (symbol-append 'srfi- (string->symbol (number->string number))))))

(define (guile-name parts)
  "Return the name of the module that Guile takes for PARTS, or #f."
  (match parts
    (('srfi (= srfi-symbol (? symbol? srfi)) (? symbol? rest) ...)
     ;; SRFI 97 lets a word follow the number, as in (srfi :1 lists).  It is ignored.
     (cons* 'srfi srfi (if (null? rest) '() (cdr rest))))
    (_ (and (module-name? parts) parts))))

(define (parse-library-name obj)
  "Return a pair of the module name in OBJ and the version or reference that
ends it, which is () if there is none.  Return #f if OBJ is no such name."
  (match obj
    ((parts ... (and reference (or () (? pair?) (? string?))))
     (and=> (guile-name parts) (lambda (name) (cons name reference))))
    (_ (and=> (guile-name obj) list))))

(define (library-of set)
  "Return the part of the import SET that names its library."
  (match set
    (('library (? pair? (= car (? symbol?)) name)) name)
    (((or 'for 'only 'except 'prefix 'rename) (? pair? (= car (? symbol?)) inner) . _)
     (library-of inner))
    (_ set)))

(define (map-library proc set)
  "Return the import SET, with its library replaced by (PROC NAME REFERENCE)
unless that is #f.  A malformed set is left for Guile to refuse."
  (match set
    ;; Guile would not know this keyword where our `library' is in scope.  With
    ;; a reference at its end, the name needs none.
    (('library (= parse-library-name (name . reference)))
     (or (proc name reference) (append name (list reference))))
    (((and keyword (or 'for 'only 'except 'prefix 'rename))
      (? pair? (= car (? symbol?)) inner) . rest)
     (cons* keyword (map-library proc inner) rest))
    ((= parse-library-name (name . reference)) (or (proc name reference) set))
    (_ set)))

(define (reference->constraint reference)
  "Compile REFERENCE.  If neither grammar allows it, raise the error of
the simplified one."
  (or (false-if-error #:user-code (version-constraint reference))
      (false-if-error #:user-code (r6rs-version-constraint reference))
      (version-constraint reference)))

;;; Versions that are written in the wrong way.

(define (part->string part)
  "Return the text of PART of a library's name.  `display' would escape a symbol."
  (if (symbol? part) (symbol->string part) (object->string part display)))

(define (version-like? obj)
  "Return true if OBJ is no symbol, or one such as 1.4.0, ^1.4 or >=."
  (or (not (symbol? obj))
      (eqv? 0 (string-index (symbol->string obj) (string->char-set "0123456789^~<>=")))))

(define (misplaced-version library)
  "If LIBRARY is like (json 4) or (json >= 4), return a pair of the name and the
parts that follow it.  Otherwise return #f."
  (match library
    (('srfi (= srfi-symbol (? symbol?)) . _) #f)
    ((? list?)
     (let-values (((name parts) (break version-like? library)))
       (match parts
         ((or () ((or (? list?) (? string?)))) #f)
         (_ (and (pair? name) (cons name parts))))))
    (_ #f)))

(define (intended-reference parts)
  "Return the reference that PARTS, from misplaced-version, stand for; or #f."
  (define (valid reference)
    (and (false-if-error #:user-code (version-constraint reference)) reference))
  ;; The reader has made 1.1 of 1.10, so a decimal number cannot be trusted.
  (and (not (any (lambda (part) (and (number? part) (inexact? part))) parts))
       (or (valid parts)
           (valid (string-join (map part->string parts))))))
