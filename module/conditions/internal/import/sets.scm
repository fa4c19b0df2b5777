;;; The grammar of import sets and library names, as plain data.

(define-module (conditions internal import sets)
  #:use-module (conditions internal core)
  #:use-module (conditions internal fallback)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (module-name?
            parse-library-name
            map-library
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
