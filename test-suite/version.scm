;;; Versions and constraints, by example.

(use-modules (conditions)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "version")

(define (check-members compile constraint inside outside)
  (test-equal (simple-format #f "the members of ~s" constraint) inside
    (filter (lambda (version) (version-satisfies? version (compile constraint)))
            (append inside outside))))

(define-syntax-rule (test-members compile (constraint inside outside) ...)
  (begin (check-members compile 'constraint 'inside 'outside) ...))

;;; The examples of the formal comment, and of R6RS 7.1.

(test-members version-constraint
  ((1 1 or (2 1) (3 2)) ((1 1 2 1) (1 1 2 1 9) (1 1 3 2))
   ((1 1 2) (1 1 2 2) (1 1 3 1) (1 1 3 3) (1 2 2 1)))
  ((>= 1 0 1 1) ((1 0 1 1) (1 0 1 2) (1 0 2) (1 1) (2 1)) ((1 0 1) (1 0 1 1 -1) ()))
  ((1 2 >= 3) ((1 2 3) (1 2 99)) ((1 2 2 9) (1 2) (1 3)))
  ((2 3 and (>= 2) (not 2 2)) ((2 3 2) (2 3 2 1) (2 3 2 3) (2 3 3))
   ((2 3 1) (2 3 2 2) (2 3 2 2 1) (2 4)))
  ((or (1 >= 2 1) (2)) ((1 2 1) (1 9) (2) (2 9)) ((1 2) (0 9) (3)))
  ((2 3 not >= 1) ((2 3) (2 3 0 1)) ((2 3 1) (2 2) (2 4)))
  ((0 0) (() (0) (0 0 5)) ((0 1)))
  ((2) ((2 0 0 -1) "2.0.0-rc.1") ((3 0 0 -1)))
  ((>= 2) ((2) (2 0 0)) ("2.0.0-rc.1"))
  ((<= 2) ((2 0) (1 9)) ((2 0 0 1)))
  ((>= 18446744073709551616) ((18446744073709551616)) ((18446744073709551615))))

(test-members r6rs-version-constraint
  (() (() (1)) ())
  ((1) ((1) (1 5)) (() (2)))
  ((1 0) ((1 0) (1 0 7)) ((1) (1 1)))
  ((2 3) ((2 3) (2 3 5)) ((2) (2 4)))
  ((or (1) (2)) ((1) (2 1)) ((0) (3)))
  (((or 1 2)) ((1) (2 1)) ((0) (3)))
  ((or (1 (>= 1)) (2)) ((2) (1 1)) ((1 0) (1)))
  (((or 1 2 3)) ((1) (2) (3)) ((4)))
  ((1 (>= 1) 4) ((1 1 4) (1 7 4)) ((1 0 4) (1 1 5)))
  ((1 (or 2 3) 1) ((1 2 1) (1 3 1)) ((1 4 1) (1 2 2)))
  ((1 (not 2) 2) ((1 1 2) (1 3 2)) ((1 2 2) (1 1 1)))
  ((or (1 0 1 (>= 1)) (1 0 (>= 2)) (1 (>= 1)) ((>= 2)))
   ((1 0 1 1) (1 0 2) (1 1) (2)) ((1 0 1 0) (1 0 1) (0 9)))
  ((and (2 3 (>= 2)) (not (2 3 2 2))) ((2 3 2) (2 3 2 1) (2 3 3))
   ((2 3 1) (2 3 2 2))))

;;; Strings.

(test-members string->version-constraint
  (">=1.2, <2" ("1.2.0" "1.99.0") ("1.1.9" "1.2.0-rc1" "2.0.0-rc1" "2.0.0"))
  ("^1.2.3" ("1.2.3" "1.9.0" "1.3.0-beta") ("1.2.2" "2.0.0-rc.1" "2.0.0"))
  ("^0.2.3" ("0.2.3" "0.2.9") ("0.2.2" "0.3.0"))
  ("^0.0.3" ("0.0.3") ("0.0.2" "0.0.4"))
  ("^0.0" ("0.0.0" "0.0.9") ("0.1.0"))
  ("^1.0.0-rc1" ("1.0.0-rc1" "1.0.0-rc2" "1.5") ("1.0.0-beta" "2"))
  ("~1.2" ("1.2.0" "1.2.9") ("1.1.9" "1.3.0"))
  ("~1" ("1.0.0" "1.9.0") ("2.0.0"))
  ("1.x" ("1.0.0" "1.9.9") ("0.9.0" "2.0.0"))
  ("1.2.3" ("1.2.3" "1.2.3.0" "1.2.3+build") ("1.2.3.1" "1.2.3-rc1"))
  ("!=1.3" ("1.2.9" "1.4.0") ("1.3.0" "1.3.5"))
  ("<=1.2" ("1.2.9") ("1.3.0"))
  (">1.2" ("1.3.0") ("1.2.9"))
  ("<2.0.0" ("2.0.0-rc1") ("2.0.0"))
  ("1.2 - 1.4" ("1.2.0" "1.4.9") ("1.1.9" "1.5.0"))
  ("1 || >=3" ("1.5.0" "3.0.0") ("2.0.0"))
  (" >= V01.2\t<  2.X \r\n" ("1.2") ("2"))
  ("*" ("0" "9-rc1") ()))

(test-equal "a caret is a prefix with a bound" '(1 >= 2 3)
  (version-constraint->datum "^1.2.3"))
(test-equal "versions as people type them" '((1 2 3) (1 2) (1 2) (1 2) (1 0 0))
  (map string->version '("1.2.3" "v1.2" " 1.02\n" "V1.2\r\n" "1.0.0+a.b-c")))
(test-assert "spellings of one pre-release"
  (version=? "1.0-rc1" "1.0.0-RC.1" "1.0~rc1" "1.0rc1" "1.0.rc.1" "1.0.0.0-rc01"))
(test-assert "pre-releases are in SemVer's order"
  (version<? "1.9.9" "2.0.0-0" "2.0.0-77" "2.0.0-100" "2.0.0--" "2.0.0-1a"
             "2.0.0-alpha" "2.0.0-alpha.0" "2.0.0-alpha.1" "2.0.0-alpha.b"
             "2.0.0-alpha-b" "2.0.0-beta" "2.0.0-rc2" "2.0.0-rc10" "2.0.0"))
(test-equal "versions as strings" '("1.2" "0" "1.0.0-rc.1" "1.(-2)")
  (map version->string '((1 2) () "1.0-RC1" (1 -2))))
(test-equal "a part can be of any size" (list (- (expt 10 1000) 1))
  (string->version (make-string 1000 #\9)))
(test-equal "comparison pads with zeros" '(0 -1 1)
  (list (version-compare '(2 3) '(2 3 0)) (version-compare '(2 -1) "2")
        (version-compare "1.10" "1.9")))
(test-equal "each order" '((#t #t #f #f #f) (#f #t #t #t #f) (#f #f #f #t #t))
  (map (lambda (version)
         (map (lambda (order) (order version "2"))
              (list version<? version<=? version=? version>=? version>?)))
       '("1" "2.0" "3")))

(define (check-error parse text position cause)
  (test-equal (simple-format #f "~s is refused" text) (list #t position #t)
    (let ((c (caught (parse text))))
      (list (value-error? c) (condition-ref c 'position)
            (contains? (condition-message c) cause)))))

(for-each (lambda (row) (apply check-error string->version row))
          '(("" 0 "expected a number") ("1..2" 2 "number") ("1." 2 "number")
            ("-1" 0 "number") ("1.-2" 2 "number") ("1.1.1w" 5 "before or after")
            ("1.0.post1" 4 "before or after") ("1.0preview" 3 "before or after")
            ("1.0-" 4 "letters or digits") ("1.0-a..b" 6 "letters or digits")
            ("1.0+" 4 "letters or digits") ("1 2" 2 "the end") ("1,2" 1 "\"1.2\"")
            ("1.x" 2 "wildcard") ("1\x00" 1 "the end") ("\uff11" 0 "number")))
(for-each (lambda (row) (apply check-error string->version-constraint row))
          '(("" 0 "\"*\"") ("1 ||" 4 "expected a version") ("1 | 2" 2 "\"||\"")
            (">=" 2 "number") ("=>1" 0 "operator") ("1.x.3" 4 "wildcard")
            (">1<2" 2 "a space") ("1,,2" 2 "number") (">=1 - 2" 4 "number")))

;;; Slips, and text that was pasted.

(for-each
 (lambda (row)
   (let ((text (car row)) (position (cadr row)) (meant (caddr row)))
     (check-error string->version-constraint text position
                    (simple-format #f "did you mean ~s?" meant))
     (test-assert (simple-format #f "the advice for ~s is a constraint" text)
       (string->version-constraint meant))))
 '((">=1,5" 3 ">=1.5") ("1,2" 1 "1.2") ("<3 || ^1,2" 8 "<3 || ^1.2")
   ("=> 1.2" 0 ">= 1.2") (">1 =<2" 3 ">1 <=2") ("<>1" 0 "!=1") ("===1" 0 "=1")
   (">=1 && <2" 4 ">=1, <2") (">=1&<2" 3 ">=1, <2") (">=1 AND <2" 4 ">=1, <2")
   ("1 or 2" 2 "1 || 2") ("1|2" 1 "1 || 2") (">=1," 3 ">=1") (">=1 , " 4 ">=1")
   ("~=1.2" 0 "^1.2") ("~= 1.2.3, !=1.2.5" 0 "~1.2.3, !=1.2.5")
   ("~=0.2" 0 ">=0.2 0.x") ("~=1.2.3.4" 0 ">=1.2.3.4 1.2.3.x")))
(test-members string->version-constraint
  (">=1,<2" ("1.5") ("2"))
  (">=1, 1.5" ("1.5") ("1.4")))

(for-each
 (lambda (row)
   (test-equal (simple-format #f "pasted text reads as ~s" (cdr row))
     (version-constraint (cdr row)) (version-constraint (car row))))
 '(("\ufeff>=1.2" . ">=1.2") ("\u00a0>=\u00a01.2\u202f<2\u00a0" . " >= 1.2 <2 ")
   ("1\ufeff2.\u200b3" . "12.3") ("\u2265 1.2" . ">= 1.2") ("\u2264 2" . "<= 2")
   ("\u22601.3" . "!=1.3")))
(test-equal "a pasted version" '(1 2) (string->version "\ufeff1.2\u00a0\r\n"))
(test-equal "a position is in the text as it was given" '((5 #t) (2 #t) (3 #t))
  (map (lambda (text)
         (let ((c (caught (version-constraint text))))
           (list (condition-ref c 'position) (eq? (condition-ref c 'what) text))))
       '("\ufeff\u2265 1.?" "\u2265 \u2265" "\u2264\u00a0\ufeff")))

;;; The algebra.

(test-assert "~> keeps two parts" (version-constraint=? "~> 1.2.3" "~1.2.3"))
(test-equal "of equal versions, the first is best" "1.2" (best-version '("1.2" "1.2.0") "1"))
(test-assert "nothing lies between 1.x and 2.x"
  (version-constraint=? '(or (1) (2)) ">=1.x <3"))
(test-assert "but pre-releases lie between 1.x and 2"
  (version-constraint=? (version-constraint-and ">1" '(not >= 2)) '(2 not >= 0)))
(test-equal "the empty combinations" '("*" "!=*")
  (map version-constraint->string
       (list (version-constraint-and) (version-constraint-or))))
(test-equal "a constraint prints readably"
  '("#<version-constraint ^1.2.3 || 3.x>" "#<r6rs-version-constraint (1 (>= 2))>")
  (map object->string (list (version-constraint '(or (3) (1 >= 2 3)))
                            (r6rs-version-constraint '(1 (>= 2))))))
(test-equal "equal? compares sets" (version-constraint "1.x") (version-constraint '(1)))
(test-raises "an R6RS reference has no algebra" (unsupported-error? "R6RS" "(1)")
  (version-constraint-not (r6rs-version-constraint '(1))))
(test-equal "a constraint keeps its own lists" '(#t #t)
  (map (lambda (compile)
         (let* ((datum (list 1 2))
                (constraint (compile datum)))
           (set-car! datum 5)
           (set-car! (version-constraint->datum constraint) 5)
           (version-satisfies? '(1 2) constraint)))
       (list version-constraint r6rs-version-constraint)))
(test-equal "the best version is returned as given" '("v1.10" #f)
  (map (lambda (constraint) (best-version '("1.9" "v1.10" (2) "1.2") constraint))
       '("^1.2" "3")))

;;; Bad data.

(define-syntax-rule (test-advice (compile datum meant) ...)
  (begin
    (test-raises (simple-format #f "~s suggests ~a" 'datum meant)
      (value-error? (object->string 'datum) (string-append "mean " meant "?"))
      (compile 'datum))
    ...))

;; check: ignore
(test-advice (r6rs-version-constraint (or 1 2) "(or (1) (2))")
             (r6rs-version-constraint (>= 2) "((>= 2))")
             (r6rs-version-constraint (1 >= 2) "(1 (>= 2))")
             (r6rs-version-constraint (not 1 2) "(not (1 2))")
             (version-constraint (1 or 1 2) "(1 or (1) (2))")
             (version-constraint (1 (>= 2)) "(1 >= 2)")
             (version-constraint (not (1 2)) "(not 1 2)")
             (version-constraint (>= (1 2)) "(>= 1 2)")
             (version-constraint (< 2) "(not >= 2)"))

(define (nest depth wrap)
  (fold (lambda (_ inner) (wrap inner)) '(1) (iota depth)))

(for-each
 (lambda (compile)
   (define (name text)
     (simple-format #f "~a: ~a" (procedure-name compile) text))
   (test-raises (name "no list") (type-error? "5") (compile 5))
   (test-raises (name "inexact") (value-error? "(1.5)") (compile '(1.5)))
   (test-raises (name "improper") (improper-list-error?) (compile '(or (1 . 2))))
   (test-raises (name "circular") (circular-list-error?) (compile (circular-list 1)))
   (test-raises (name "inside itself") (circular-list-error?)
     (let ((datum (list 'or #f)))
       (set-car! (cdr datum) datum)
       (compile datum)))
   (test-assert (name "nested to the limit")
     (version-satisfies? '(1) (compile (nest 2000 (lambda (x) (list 'or x))))))
   (test-raises (name "nested too deep") (implementation-restriction? "2000")
     (compile (nest 100000 (lambda (x) (list 'or x)))))
   (test-raises (name "exponentially shared") (implementation-restriction? "elements")
     (compile (nest 100 (lambda (x) (list 'or x x))))))
 (list version-constraint r6rs-version-constraint))

(test-raises "too many nots" (implementation-restriction?)
  (version-constraint (make-list 100000 'not)))
(test-raises "R6RS has no negative parts" (value-error? "negative")
  (r6rs-version-constraint '(1 -1)))
(test-raises "a version has integers" (type-error? "version<?" "1.5")
  (version<? '(1) '(0) '(1.5)))
(test-raises "a version ends" (circular-list-error?)
  (version-satisfies? (circular-list 1) '()))
(test-equal "a wide `or'" '(#t #f)
  (let ((evens (version-constraint (cons 'or (map list (iota 100000 0 2))))))
    (map (lambda (n) (version-satisfies? (list n) evens)) '(123456 123457))))

;;; Code that depends on a version.

(for-each (lambda (form) (eval form (make-fresh-user-module)))
          '((define-module (scratch plain) #:version (1 4))
            (define-module (scratch unversioned))
            (library (scratch r6rs (2 1)) (export) (import (rnrs base)))
            (library (scratch r6rs-unversioned) (export) (import (rnrs base)))))

(test-equal "a requirement that is met returns" 'met
  (begin (require-version 'zlib "1.3" "^1.2")
         (require-module-version '(scratch plain) '(1 >= 4))
         (require-module-version '(scratch r6rs) (r6rs-version-constraint '(2)))
         'met))
(test-raises "one that is not says why"
  (version-skew-error? "zlib is version 1.1, but ^1.2.0 is required")
  (require-version 'zlib '(1 1) '(1 >= 2)))
(test-equal "and holds the facts" '((scratch plain) (1 4) "2")
  (let ((c (caught (require-module-version '(scratch plain) "2"))))
    (map (lambda (name) (condition-ref c name)) '(what found wanted))))
(for-each (lambda (name)
            (test-raises (simple-format #f "~a is not version 0" name)
              (version-skew-error? "declares no version")
              (require-module-version name "<1")))
          '((scratch unversioned) (scratch r6rs-unversioned)))
(test-raises "a missing module" (nonexistent-error? "(scratch absent)")
  (require-module-version '(scratch absent) '()))

(test-equal "version-case takes the first clause that applies" '(new old old other)
  (map (lambda (version)
         (version-case version ((1 >= 5) 'new) ("1.x || 2" 'old) (else 'other)))
       '("1.5" (1 4) "2.1" "3")))
(test-syntax-error "a bad datum is a syntax error" ("(or (1) (2))") (conditions)
  (version-case "1" ((1) 'a) ((or 1 2) 'b)))

(define (expand-and-run . forms)
  (eval `(begin ,@forms) (fresh-module '(conditions))))

(test-equal "module-version-case can define and import" '(new 1)
  (expand-and-run '(module-version-case (scratch plain)
                     ((2) (this is never expanded . !))
                     ((1 >= 4) (use-modules (srfi srfi-1)) (define era 'new))
                     (else (define era 'old)))
                  '(list era (first '(1)))))
(test-equal "it reads libraries, and takes no version for none" '(two none)
  (expand-and-run '(list (module-version-case (module (scratch r6rs)) ("2.1" 'two))
                         (module-version-case (scratch unversioned)
                           (() 'any) (else 'none)))))
(test-syntax-error "some clause must apply" ("version 1.4") (conditions)
  (module-version-case (scratch plain) ((2) 1)))
(test-syntax-error "every datum is checked" ("(not >= 2)") (conditions)
  (module-version-case (scratch plain) ((1) 1) ((< 2) 2)))

(test-end "version")
