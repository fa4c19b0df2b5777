;;; The examples of the manual and the README give what they say, and every
;;; export is documented.

(use-modules (ice-9 documentation)
             (ice-9 ftw)
             (ice-9 regex)
             (ice-9 textual-ports)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "documentation")

(define (contents name)
  (call-with-input-file (source-file name) get-string-all #:encoding "UTF-8"))

(define (lines name)
  (string-split (contents name) #\newline))

(define manual
  (map (lambda (name) (string-append "doc/" name))
       (scandir (source-file "doc") (lambda (name) (string-suffix? ".texi" name)))))

;;; Examples.

(define (example-data name opening closing gives prints)
  "Return the forms in the examples of the file NAME.  After a form may come
#:gives and a datum, or #:prints and a line."
  (define (translate line)
    (cond ((string-prefix? gives line)
           (string-append "#:gives" (string-drop line (string-length gives))))
          ((string-prefix? prints line)
           (simple-format #f "#:prints ~s" (string-drop line (string-length prints))))
          (else line)))
  (let next ((lines (lines name)) (inside? #f) (code '()))
    (cond ((null? lines)
           (call-with-input-string
               (string-append "(" (string-join (reverse code) "\n" 'suffix) ")")
             read))
          ((string=? (car lines) (if inside? closing opening))
           (next (cdr lines) (not inside?) code))
          (else (next (cdr lines) inside?
                      (if inside? (cons (translate (car lines)) code) code))))))

(define (run-examples name data)
  (define module (fresh-module '(conditions)))
  (let next ((data data))
    (unless (null? data)
      (let* ((title (simple-format #f "~a: ~s" name (car data)))
             (value #f)
             (output (with-output-to-string
                       (lambda () (set! value (eval (car data) module))))))
        (let claims ((rest (cdr data)) (printed ""))
          (case (and (pair? rest) (car rest))
            ((#:gives)
             (test-equal title (cadr rest) value)
             (claims (cddr rest) printed))
            ((#:prints)
             (claims (cddr rest) (string-append printed (cadr rest) "\n")))
            (else
             (unless (and (string-null? printed) (string-null? output))
               (test-equal title printed output))
             (next rest))))))))

(define examples
  (acons "README" (example-data "README" "```scheme" "```" ";; =>" ";; -| ")
         (map (lambda (name)
                (cons name (example-data name "@lisp" "@end lisp"
                                         "@result{}" "@print{} ")))
              manual)))

(test-assert "examples are found in both"
  (every (lambda (name) (memq #:gives (assoc-ref examples name)))
         '("README" "doc/starting.texi")))
(for-each (lambda (entry) (run-examples (car entry) (cdr entry))) examples)

(define (run-example name)
  (run-command (getenv "GUILE") "--no-auto-compile" (source-file name)))

(test-equal "the tour" (list 0 (contents "test-suite/support/tour.out"))
  (run-example "examples/tour.scm"))
(test-assert "picking a release"
  (contains? (cadr (run-example "examples/pick-release.scm"))
             "install v1.4.2" "web (^1.2) conflicts with chat (2.x)"))

;;; Entries and docstrings.

(define (captures pattern group names)
  (let ((regexp (make-regexp pattern)))
    (filter-map (lambda (line)
                  (and=> (regexp-exec regexp line)
                         (lambda (found) (string->symbol (match:substring found group)))))
                (append-map lines names))))

(define entries
  (captures "^@(def[a-z]+ (\\{[^}]*\\}|[^ ]+)|findex) ([^ ]+)" 3 manual))

(for-each
 (lambda (name)
   (let ((exports (module-map cons (resolve-interface name))))
     (test-equal (simple-format #f "the manual has all of ~a" name) '()
       (lset-difference eq? (map car exports) entries))
     (test-equal (simple-format #f "all of ~a has a docstring" name) '()
       (filter-map (lambda (export)
                     (and (not (object-documentation (variable-ref (cdr export))))
                          (car export)))
                   exports))))
 (public-modules))

(test-equal "the manual has every C function, and no other"
  (sorted (captures "^GCOND_API .*(gcond_[a-z_]+) \\(" 1
                    '("libguile-conditions/api/guile-conditions.h")))
  (sorted (filter (lambda (name) (string-prefix? "gcond_" (symbol->string name)))
                  entries)))

(test-end "documentation")
