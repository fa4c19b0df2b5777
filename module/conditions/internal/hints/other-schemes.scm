;;; The names of other Schemes, of Lisp and of Guile 1.8, and what Guile has for them.

(define-module (conditions internal hints other-schemes)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (srfi srfi-1)
  #:export (other-scheme-hints))

(define replacements
  '((nil . "'()") (empty . "'()") (null . "'()") (false . "#f") (true . "#t")
    (add1 . "1+") (sub1 . "1-") (-1+ . "1-") (rest . "cdr") (empty? . "null?") (cons? . "pair?")
    (foldl . "fold, from (srfi srfi-1)") (foldr . "fold-right, from (srfi srfi-1)")
    (andmap . "and-map") (ormap . "or-map") (sqr . "(* x x)") (void . "*unspecified*")
    (printf . "(format #t ...)") (displayln . "display, and then newline")
    (make-hash . "make-hash-table") (hash-table-get . "hash-ref") (hash-table-put! . "hash-set!")
    (hash-table/get . "hash-ref") (hash-table/put! . "hash-set!")
    (make-equal-hash-table . "make-hash-table") (hash-has-key? . "hash-get-handle")
    (define-struct . "define-record-type, from (srfi srfi-9)")
    (define-structure . "define-record-type, from (srfi srfi-9)")
    (cons-stream . "stream-cons, from (srfi srfi-41)")
    (the-empty-stream . "stream-null, from (srfi srfi-41)")
    (runtime . "get-internal-real-time") (current-milliseconds . "get-internal-real-time")
    (defun . "define") (setq . "set!") (progn . "begin") (funcall . "a plain call")
    (mapcar . "map") (with-handlers . "guard, or with-exception-handler")
    (lazy-catch . "with-throw-handler")
    (uniform-vector-length . "array-length") (uniform-vector-ref . "array-ref")
    (make-uniform-array . "make-typed-array") (procedure->memoizing-macro . "define-syntax")
    (procedure->macro . "define-syntax") (use-syntax . "use-modules")
    (close-all-ports-except . "port-for-each")))

(define constants '(nil empty null false true the-empty-stream))

(define (called? name forms)
  "Return true if FORMS call NAME."
  (any (lambda (use) (eq? (and=> (form-parent use) form-operator) name))
       (append-map (lambda (form) (occurrences name form)) forms)))

(define (other-scheme-hints name forms)
  "Return a list of the hint on what to write for NAME, which is used in FORMS; or #f."
  (and=> (and (not (and (memq name constants) (called? name forms))) (assq-ref replacements name))
         (lambda (text)
           (list (hint "'~a' is from another Scheme or Lisp, or an old Guile; here, write ~a"
                       name text)))))
