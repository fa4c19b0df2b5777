;;; Version references in `import': which copy each one chooses.

(use-modules (conditions)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support libraries))

(test-begin "version-imports")

(define (importing . forms)
  (let ((module (fresh-module '(conditions) '(conditions import))))
    (fold (lambda (form _) (eval form module)) #f forms)))

(define-syntax-rule (with-path directories body ...)
  (let ((saved %load-path))
    (in-scratch
     (dynamic-wind
       (lambda () (set! %load-path (append (map scratch-file directories) saved)))
       (lambda () body ...)
       (lambda () (set! %load-path saved))))))

;; Nothing in this process may write to the user's cache.
(set! %load-should-auto-compile #f)
(set! %compile-fallback-path #f)

(define (put-module directory name version . forms)
  (apply put (simple-format #f "~a/~a.scm" directory name)
         `(define-module (,name) ,@(if version (list #:version version) '())
            #:export (here))
         `(define here ,directory)
         forms))

(define (put-text name text)
  (call-with-output-file (put name) (lambda (port) (display text port))))

;;; The references of the formal comment.

(define releases
  '("1.1.2.1" "1.0.1" "1.1.3.2" "1.1.4" "1.2.2" "1.2.7" "1.3.1" "1.4.2" "2.3.0.1"
    "2.3.2.1" "2.3.2.2" "3.0"))

(with-path releases
  (for-each (lambda (release) (put-module release 'foo (string->version release)))
            releases)
  (for-each
   (lambda (row)
     (test-equal (simple-format #f "~s chooses ~a" (car row) (cadr row)) (cadr row)
       (importing `(import (foo ,(car row))) 'here)))
   '(((1 1 or (2 1) (3 2)) "1.1.3.2") ((1 1 . (or (2 1) (3 3))) "1.1.2.1")
     ((>= 1 0 1 1) "3.0") ((1 2 >= 3) "1.2.7") ((2 3 and (>= 2) (not 2 2)) "2.3.2.1")
     ((or (1 >= 2 1) (2)) "2.3.2.2") ((2 3 not >= 1) "2.3.0.1") ((>= 2) "3.0")
     ((or (1) (2)) "2.3.2.2") (((or 1 2)) "2.3.2.2") ((1 (>= 1) 4) "1.1.4")
     ((1 (or 2 3) 1) "1.3.1") ((1 (not 2) 2) "1.4.2")
     ((and (2 3 (>= 2)) (not (2 3 2 2))) "2.3.2.1")
     ((3 0 0) "3.0") ("~1.2" "1.2.7") ("<1.1" "1.0.1") (() "1.1.2.1")))

  (test-equal "with no reference, it is Guile's copy" "1.1.2.1"
    (importing '(import (foo)) 'here))
  (test-equal "every import set takes a reference"
    '("1.0.1" "1.1.4" "1.2.7" "3.0" "1.1.2.1" #f)
    (importing '(import (prefix (only (foo (1 0)) here) a:)
                        (rename (foo "1.1") (here b))
                        (for (prefix (library (foo (1 2))) c:) run expand)
                        (prefix (prefix (foo "3") e:) d:)
                        (prefix (library (foo)) f:)
                        (except (foo "2") here))
               '(list a:here b c:here d:e:here f:here (defined? 'here))))
  (test-equal "a library's header takes one" "1.2.7"
    (importing '(library (foo r6rs-user) (export here)
                  (import (library (rnrs base (>= 6))) (foo (1 2 >= 3))))
               '(@ (foo r6rs-user) here)))
  (provided-that since-3.0.8? "older releases refuse cond-expand in define-library"
    (test-equal "and so does define-library" '("3.0" 1)
      (importing '(define-library (foo r7rs-user)
                    (export both)
                    (import (scheme base) (foo "^3"))
                    (cond-expand ((library (srfi srfi-1))
                                  (import (only (srfi 1) first))))
                    (begin (define both (list here (first '(1))))))
                 '(@ (foo r7rs-user) both))))

  (test-equal "module-version-case sees the version that was imported" '(three one)
    (map (lambda (set)
           (importing `(import ,set)
                      '(module-version-case (foo) ("3" 'three) ("1" 'one))))
         '((prefix (foo "3") new:) (foo))))
  (test-raises "but does not pick among several" (syntax-error? "1.0.1, 3.0")
    (importing '(import (prefix (foo "1.0") a:) (prefix (foo "3") b:))
               '(module-version-case (foo) (() 1))))

  (test-raises "if none satisfies, each copy is listed"
    (version-skew-error? "import" "(foo)" "(>= 4)"
                         (string-append "1.0.1 in " (scratch-file "1.0.1/foo.scm"))
                         (string-append "3.0 in " (scratch-file "3.0/foo.scm")))
    (importing '(import (foo (>= 4)))))
  (test-equal "and the name and the versions are kept" (list '(foo) "4" (map string->version releases))
    (let ((c (caught (importing '(import (foo "4"))))))
      (map (lambda (name) (condition-ref c name)) '(what wanted found))))
  (test-raises "a reference of neither grammar" (syntax-error? "(or (1) (2))")
    (importing '(import (foo (or 1 2)))))
  (test-raises "a bad string" (syntax-error? "did you mean \">=1\"")
    (importing '(import (foo "=>1")))))

(test-raises "a module that is nowhere" (nonexistent-error? "import" "(no where)")
  (importing '(import (no where "1"))))
(test-eq "Guile's own libraries are not loaded again" (@ (rnrs base) vector-map)
  (importing '(import (only (rnrs base (>= 6)) vector-map)) 'vector-map))
(test-equal "a binding that replaces Guile's still does so quietly" ""
  (begin (importing '(define-module (replacer) #:version (1) #:replace (iota)))
         (eval '(define iota 1) (resolve-module '(replacer)))
         (warnings-of (lambda () (importing '(import (replacer "1")) 'iota)))))
(test-equal "a module without a file can be imported" 5
  (begin (importing '(library (in memory (2 1)) (export x) (import (rnrs base))
                       (define x 5)))
         (importing '(import (in memory "^2")) 'x)))

(for-each
 (lambda (row)
   (test-raises (simple-format #f "~s is told how to write a reference" (car row))
     (syntax-error? "one list or one string" (object->string (cadr row)))
     (importing `(import ,(car row)))))
 `(((json 4) (json (4)))
   ((json parser 4 7) (json parser (4 7)))
   ((json >= 4) (json (>= 4)))
   ((json >= "4.7") (json ">= 4.7"))
   ((json ^4.7) (json "^4.7"))
   ((json ,(string->symbol "4.7.3")) (json "4.7.3"))
   ((json 4.10) (json "^1.2"))
   ((json #:version (4)) (json "^1.2"))
   ((prefix (only (json 4) a) b:) (json (4)))
   ((library (json 4)) (json (4)))))
(test-raises "and so is the import of a library" (syntax-error? "(json (4))")
  (importing '(library (json user) (export) (import (json 4)))))

(with-path '("a")
  (let ((name (list 'draw (string->symbol "3d"))))
    (put "a/draw/3d.scm" `(define-module ,name #:version (2) #:export (x)) '(define x 3))
    (test-equal "a name may still have a part that starts with a digit" '(3 3)
      (list (importing `(import ,name) 'x) (importing `(import (,@name "2")) 'x)))))

(with-path '("a")
  (put-module "a" 'ranged '(2 3))
  (test-raises "a range without spaces is pointed out"
    (version-skew-error? "spaces round the hyphen" "\"2.0.0 - 2.6.3\"")
    (importing '(import (ranged "2.0.0-2.6.3"))))
  (test-raises "by module-version-case too" (syntax-error? "\"2.0.0 - 2.6.3\"")
    (importing '(module-version-case (ranged) ("1" 1) ("2.0.0-2.6.3" 2)))))

;;; Where a version comes from.

(with-path '("site")
  (put-module "site" 'json #f)
  (put-module "site" 'other #f)
  (put "site/json/parser.scm" '(define-module (json parser)))
  (put "site/json/extra.scm" '(define-module (json extra)))
  (let ((versions (lambda ()
                    (map (lambda (name)
                           (car (condition-ref (caught (importing `(import (,@name "99"))))
                                               'found)))
                         '((json) (json parser) (json extra) (other))))))
    (test-raises "a copy with no version is told where to state one"
      (version-skew-error? "no version in" (scratch-file "site/json.version"))
      (importing '(import (json parser (4)))))
    (put-text "site/json.version" "4.7.3\n")
    (test-equal "that file holds for one library" '((4 7 3) (4 7 3) (4 7 3) #f) (versions))
    (test-equal "which can then be imported" "site" (importing '(import (json (4))) 'here))
    (put-text "site/VERSION" "1")
    (put-text "site/json/extra.version" "0.2")
    (test-equal "the file that is nearest to the module wins" '((4 7 3) (4 7 3) (0 2) (1))
      (versions))
    (put-text "site/json.version" "MAJOR=4\nMINOR=7\n")
    (test-raises "a file that is not understood is named"
      (version-skew-error? (scratch-file "site/json.version") "in separate parts")
      (importing '(import (json "*"))))))

(with-path '("bare" "a" "b" "c" "d" "e" "f" "g" "h")
  (put-module "bare" 'bar #f)
  (for-each (lambda (directory file text)
              (put-module directory 'bar #f)
              (put-text (in-vicinity directory file) text))
            '("a" "b" "c" "d" "e")
            '("VERSION" ".version" ".tarball-version" "VERSION" "VERSION")
            '("1.0\n" "v2.1-7-g1a2b3c4\n" "3.0-rc1" "bar 4.1b\n" "unknown"))
  (put-module "f" 'bar '(5) '(error "this copy was run"))
  (put-text "f/VERSION" "9")
  (put-text "g/bar.scm" "(define-module (bar) #:version (6")
  (put "h/bar.scm" '(cond-expand (chicken (define-module (bar) #:version (8)))
                                 (guile (define-module (bar) #:version (7)))))
  (test-equal "a declaration, or else a file beside it, gives the version"
    (list #f '(1 0) '(2 1) (string->version "3.0-rc1") '(4 1) #f '(5) #f '(7))
    (condition-ref (caught (importing '(import (bar "9")))) 'found))
  (test-equal "a copy without a version is never chosen" "a"
    (importing '(import (bar "<2")) 'here)))

(with-path '("a" "b" "c")
  (put-module "a" 'tie '(1))
  (put-module "b" 'tie '(2))
  (put-module "c" 'tie '(2 0))
  (test-equal "of equal versions, the first is taken" "b"
    (importing '(import (tie "*")) 'here))
  (for-each (lambda (directory version)
              (put (in-vicinity directory "srfi/srfi-9999.scm")
                   `(library (srfi :9999 ,version) (export here) (import (rnrs base))
                      (define here ,directory))))
            '("a" "b") '((1) (2)))
  (provided-that since-3.0.8? "older releases may not import a SRFI by its number"
    (test-equal "SRFIs have their other names" '("b" "a")
      (importing '(import (prefix (srfi :9999 things (>= 2)) a:) (srfi 9999 "1"))
                 '(list a:here here)))))

(with-path '("old")
  (put-module "old" 'late #f)
  (put-module "new" 'late #f)
  (put-text "old/VERSION" "1")
  (put-text "new/VERSION" "2")
  (test-equal "a copy that comes on the path later is not taken for the loaded one"
    '("old" "new" "old")
    (importing '(import (late))
               `(set! %load-path (cons ,(scratch-file "new") %load-path))
               '(import (prefix (late "2") b:) (prefix (late "1") a:))
               '(list here b:here a:here))))

(test-equal "(conditions) does not load any of this" '(0 "(#f #f)")
  (run-guile '(use-modules (conditions))
             '(write (map (lambda (name) (resolve-module name #f #:ensure #f))
                          '((conditions import) (conditions internal import copies))))))

(test-end "version-imports")
