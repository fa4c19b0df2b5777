;;; Several versions of a library in one program.

(use-modules (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support libraries))

(test-begin "version-doubling")

(define both '("one" "two"))

(define-syntax-rule (with-shapes body ...)
  (in-scratch (put-shapes "one" '(1 2))
              (put-shapes "two" '(2 0))
              body ...))

(define (run-compiled path)
  (guile path "-c" "(load-compiled \"main.go\")"))

;;; The diamond.

(with-shapes
 (put "users/left.scm"
      '(define-module (left) #:use-module (conditions import) #:export (left))
      '(import (shapes (1 >= 2)))
      '(define-syntax-rule (left) (list (by-call) (by-macro) (by-at) (next!))))
 (put "users/right.scm"
      '(library (right) (export right) (import (rnrs base) (conditions import))
         (import (shapes "^2"))
         (define (right) (list (by-call) (by-macro) (by-at) (next!)))))
 (program '(import (left) (right) (shapes) (prefix (shapes "2") new:))
          '(let* ((a (left)) (b (right)))
             (list a b (by-macro) (next!) (new:by-at) (new:next!))))
 (let ((path (cons "users" both))
       (expected '(((1 2) (1 2) (1 2) 1) ((2 0) (2 0) (2 0) 1) (1 2) 2 (2 0) 2)))
   (test-equal "the diamond, interpreted" expected (result (guile path "main.scm")))
   (test-assert "interpreting caches nothing"
     (not (file-exists? (scratch-file "cache"))))
   (test-equal "the diamond, auto-compiled" expected
     (result (guile path "--auto-compile" "main.scm")))
   (test-equal "the diamond, from the cache" (list expected '())
     (let ((outcome (guile path "--auto-compile" "main.scm")))
       (list (result outcome) (compiled-files outcome))))))

(with-shapes
 (put "session" '(use-modules (conditions import)) '(import (shapes (>= 2)))
      '(simple-format #t "result: ~s\n" (by-macro)))
 (test-equal "the REPL" '(2 0)
   (result (guile both "-c" (object->string
                             '(with-input-from-file "session"
                                (@ (system repl repl) start-repl)))))))

;;; Compiled programs.

(with-shapes
 (program '(import (shapes "2")) '(list (by-call) (by-macro) (by-at)))
 (test-equal "guild compiles without a warning" '(0 "wrote `main.go'\n")
   (guild-compile both "main.scm" "main.go"))
 (let ((expected '((2 0) (2 0) (2 0))))
   (test-equal "the result runs in a fresh process" expected
     (result (run-compiled both)))
   (test-equal "also once its version comes first" expected
     (result (run-compiled '("two" "one"))))
   (put-shapes "newer" '(2 5))
   (test-equal "it keeps its version when there is a higher one" expected
     (result (run-compiled (cons "newer" both))))
   (rename-file (scratch-file "two") (scratch-file "moved"))
   (test-equal "it follows that version to another directory" expected
     (result (run-compiled '("one" "moved")))))
 (test-fails "it is refused once that is gone"
   ("main.scm was compiled with (shapes) 2.0, which is gone" "compile it again"
    "2.5 in " "1.2 in ")
   (run-compiled '("one" "newer")))
 (put-shapes "two" '(3))
 (test-fails "or if its directory now has another" ("would now reach another copy")
   (run-compiled '("one" "two" "moved"))))

(with-shapes
 (program '(import (shapes "1") (prefix (shapes "2") new:))
          '(list (by-macro) (by-at) (new:by-macro) (new:by-at)))
 (guild-compile both "main.scm" "main.go")
 (test-equal "what guild compiled runs with the copies in either order"
   (make-list 2 '((1 2) (1 2) (2 0) (2 0)))
   (map (lambda (path) (result (run-compiled path))) (list both (reverse both))))
 (program '(import (only (shapes "1") by-call)) '(by-call))
 (guild-compile '("one") "main.scm" "main.go")
 (test-equal "procedures follow a version that another has since got ahead of" '(1 2)
   (result (run-compiled '("two" "one"))))
 (program '(import (shapes "1")) '(by-macro))
 (guild-compile '("one") "main.scm" "main.go")
 (test-fails "macros cannot, and say so" ("1.2, whose macros" "compile it again")
   (run-compiled '("two" "one"))))

(with-shapes
 (for-each (lambda (name)
             (guild-compile '("two") (string-append "two/" name ".scm")
                            (string-append "two/compiled/" name ".go")))
           '("shapes" "shapes/util"))
 (program '(import (prefix (shapes "1") old:) (shapes "2"))
          '(list (old:by-call) (by-call)))
 (test-equal "the compiled files of one version do not pass for another's"
   '((1 2) (2 0))
   (result (guile both "-C" "two/compiled" "main.scm"))))

(in-scratch
 (define (put-lamp directory version)
   (put (in-vicinity directory "lamp.scm")
        `(define-module (lamp) #:version ,version #:export (release glow))
        `(define (release) ',version)
        `(define-syntax-rule (glow) ',version)))
 (define (after-upgrade . forms)
   "Compile FORMS with lamp 1.4.0, and run them with 1.4.1 and 1.5.0."
   (put-lamp "lib" '(1 4 0))
   (guild-compile '("lib") (apply program forms) "main.go")
   (put-lamp "lib" '(1 4 1))
   (run-compiled '("lib" "more")))
 (put-lamp "more" '(1 5 0))
 (test-equal "once its version is gone, each reference chooses again" '((1 4 1) (1 5 0))
   (result (after-upgrade '(library (user) (export both)
                             (import (guile) (prefix (lamp "~1.4") a:)
                                     (prefix (lamp "^1.4") b:))
                             (define (both) (list (a:release) (b:release))))
                          '(both))))
 (put-lamp "lib" '(2))
 (test-fails "unless no copy satisfies it" ("no copy of (lamp) satisfies \"~1.4\"")
   (run-compiled '("lib")))
 (test-fails "or its macros were expanded in" ("1.4.0, which is gone")
   (after-upgrade '(import (prefix (lamp "^1.4") a:)) '(list (a:release) (a:glow))))
 (put "part.scm" '(glow))
 (test-fails "even by an included file" ("1.4.0, which is gone")
   (after-upgrade '(import (lamp "^1.4"))
                  `(list (release) (include ,(scratch-file "part.scm")))))
 (test-fails "or its version chose the code" ("1.4.0, which is gone")
   (after-upgrade '(import (conditions version) (lamp "^1.4"))
                  '(module-version-case (lamp) ("1.4.0" (release)) (else #f))))

 (program '(import (lamp "^1.4")) '(release))
 (test-equal "a script in Guile's cache follows an upgrade" '((1 4 0) (1 4 1))
   (map-in-order (lambda (version)
                   (put-lamp "lib" version)
                   (result (guile '("lib") "--auto-compile" "main.scm")))
                 '((1 4 0) (1 4 1)))))

;;; A compiled file does not say which copy it came from.

(in-scratch
 (define (check name old new compiled shared?)
   (for-each (lambda (directory version)
               (put (in-vicinity directory "lamp.scm")
                    '(define-module (lamp) #:export (release))
                    `(define (release) ,version))
               (put (in-vicinity directory "VERSION") version)
               (utime (scratch-file (in-vicinity directory "lamp.scm")) 1 1))
             (list old new) '(1 2))
   (unless (file-exists? (scratch-file "lamp.go"))
     (guild-compile (list new) (in-vicinity new "lamp.scm") "lamp.go"))
   (copy-file (scratch-file "lamp.go") (put (in-vicinity compiled "lamp.go")))
   (test-equal name (list 1 2 shared?)
     (result (guile (list old new) "-C" compiled "main.scm"))))
 (program '(import (prefix (lamp "1") old:) (prefix (lamp "2") new:) (lamp))
          '(list (old:release) (new:release) (eq? release new:release)))
 (check "one that is equally near two copies serves neither" "a/x" "a/y" "a/go" #f)
 (check "nor does one that is far from both" "b/deps/src/x" "c" "b/go" #f)
 (check "one of the same name is used" "d/src/x" "d/src/y" "d/go/y" #t)
 (check "and one of the same source tree" "e/x/src" "e/y/src" "e/y/build" #t)
 (check "and one of the same prefix" "usr/local/share/guile/site" "usr/share/guile/site"
        "usr/lib/guile/ccache" #t))

;;; The cache.

(with-shapes
 (define (run)
   (guile both "-c" "(set! %load-should-auto-compile #t) (primitive-load \"main.scm\")"))
 (define (put-util value)
   (put "two/shapes/util.scm"
        '(define-module (shapes util) #:export (release))
        '(include "part.scm"))
   (put "two/shapes/part.scm" `(define-syntax-rule (release) ',value)))
 (define two-files '("two/shapes.scm" "two/shapes/util.scm"))
 (program '(import (shapes "2")) '(by-call))
 (test-equal "a doubled copy is compiled" two-files (compiled-files (run)))
 (put-util 'edited)
 (test-equal "a change to a sibling's macro is noticed" 'edited (result (run)))
 (put "two/shapes/part.scm" '(define-syntax-rule (release) 'again))
 (test-equal "and one to an included file" 'again (result (run)))
 (system* "find" (scratch-file "cache") "-type" "f"
          "-exec" "truncate" "-s" "-100" "{}" "+")
 (test-equal "a damaged entry is made again" (list 'again two-files)
   (let ((outcome (run)))
     (list (result outcome) (compiled-files outcome))))

 (program '(import (shapes "2")) '(crash 5))
 (test-fails "a backtrace names the real file"
   ((string-append (scratch-file "two/shapes.scm") ":8:"))
   (run))

 (system* "rm" "-r" (scratch-file "cache"))
 (put "cache")
 (program '(import (shapes "2")) '(by-call))
 (test-equal "a cache that cannot be written only costs time" (list 'again two-files)
   (let ((outcome (run)))
     (list (result outcome) (compiled-files outcome)))))

(with-shapes
 (for-each (lambda (directory version)
             (put (in-vicinity directory "user.scm")
                  `(define-module (user) #:version ,version
                     #:use-module (conditions import) #:export (seen))
                  '(import (shapes (>= 2)))
                  '(define seen (by-macro))))
           '("u1" "u2") '((1) (2)))
 (program '(import (user "2")) 'seen)
 (let ((run (lambda ()
              (result (guile '("u1" "u2" "one" "two") "-c" "
(set! %load-should-auto-compile #t) (primitive-load \"main.scm\")")))))
   (test-equal "a doubled copy follows an upgrade of what it imports" '((2 0) (2 1))
     (let ((before (run)))
       (put-shapes "two" '(2 1))
       (list before (run))))))

;;; Siblings.

(with-shapes
 (put "two/shapes/included.scm" '(define included ((@ (shapes util) release))))
 (put "one/shapes/included.scm" '(define included 'wrong))
 (put "two/shapes/all.scm"
      '(define-module (shapes all)
         #:version (2)
         #:use-module ((shapes util) #:select ((release . selected)))
         #:autoload (shapes) (by-call)
         #:export (routes data))
      '(use-modules ((shapes util) #:prefix used:))
      '(import (prefix (shapes util) imported:))
      '(include-from-path "shapes/included")
      '(define-macro (old-style) '((@@ (shapes util) release)))
      '(define (computed part)
         ((module-ref (resolve-interface (list 'shapes part)) 'release)))
      '(define (routes)
         (list (selected) (by-call) (used:release) (imported:release) included
               (old-style) (computed 'util)))
      '(define (data shapes util)
         (list '(shapes util) (shapes util) '(use-modules (shapes)))))
 (program '(import (shapes all "2")) '(list (routes) (data - 1)))
 (for-each
  (lambda (option)
    (test-equal (string-append "each route to a sibling reaches its own version, with " option)
      (list (make-list 7 '(2 0)) '((shapes util) -1 (use-modules (shapes))))
      (result (guile both option "main.scm"))))
  '("--no-auto-compile" "--auto-compile")))

(in-scratch
 (for-each
  (lambda (directory version)
    (put (in-vicinity directory "kit.sls")
         `(library (kit ,version) (export make-box box? log)
            (import (kit box ,version) (journal))))
    (put (in-vicinity directory "kit/box.guile.sls")
         `(library (kit box ,version) (export make-box box?) (import (rnrs))
            (define-record-type box))))
  both '((1) (2)))
 (put "two/journal.sls"
      '(library (journal) (export log) (import (only (rnrs base) define list))
         (define log (list))))
 (program '(import (prefix (kit (1)) a:) (prefix (kit (2)) b:)
                   (prefix (kit box (2)) c:))
          '(list (a:box? (b:make-box)) (b:box? (c:make-box))
                 (eq? (module-variable (current-module) 'a:log)
                      (module-variable (current-module) 'b:log))))
 (test-equal "R6RS files have their own types, and share what has one copy"
   '(#f #t #t)
   (result (guile both "--r6rs" "main.scm"))))

;;; What cannot be doubled.

(with-shapes
 (define (put-odd . forms)
   (apply put "two/shapes.scm" forms)
   (guile both (program '(import (shapes "2")) 'value)))
 (define header '(define-module (shapes) #:version (2) #:export (value)))
 (test-fails "a sibling that a macro imports is refused"
   ("beside another copy" "(shapes util) by a computed name")
   (put-odd header
            '(define-syntax-rule (use part) (use-modules (shapes part)))
            '(use util)))
 (test-fails "so is a file of two modules" ("also defines (other)")
   (put-odd header '(define-module (other))))
 (test-fails "and one with the wrong name" ("no define-module or library form")
   (put-odd '(define-module (other) #:version (2))))
 (put-odd header '(define (helper) 7) '(define-macro (m) (helper)) '(define value (m)))
 (test-assert "code that only runs interpreted does so, after a warning"
   (contains? (cadr (guile both "--auto-compile" "main.scm"))
              "shapes.scm failed" "result: 7"))
 (put-odd header '(define value (getenv "READY")) '(unless value (error "not yet")))
 (test-equal "a copy that failed to load is tried again" '(#f "yes")
   (result (guile both
                  (program '(define (try)
                              (false-if-exception
                               (eval '(begin (import (shapes "2")) value)
                                     (current-module))))
                           '(let ((before (try)))
                              (setenv "READY" "yes")
                              (list before (try))))))))

(with-shapes
 (program '(use-modules (ice-9 threads))
          '(define (count _)
             (let ((module (make-fresh-user-module)))
               (eval '(use-modules (conditions import)) module)
               (eval '(import (shapes "2")) module)
               (module-ref module 'next!)))
          '(map (lambda (next!) (next!)) (n-par-map 4 count (iota 4))))
 (test-equal "threads that import at once get one copy" '(1 2 3 4)
   (result (guile both "main.scm"))))

(test-equal "the example"
  '(0 "Hello, Ada Lovelace\nDear Countess Lovelace\n")
  (run-command (getenv "GUILE") "--no-auto-compile"
               (source-file "examples/two-versions/main.scm")))

(test-end "version-doubling")
