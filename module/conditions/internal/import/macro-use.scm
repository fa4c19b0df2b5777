;;; Telling whether compiled code is tied to the version that it imported.
;;;
;;; Code that only calls a library's procedures runs with any version that
;;; satisfies its reference.  Code that has the library's macros expanded in it
;;; does not.  An import is expanded before the forms that follow it, so this
;;; looks ahead, in the importer's source file, for the names of those macros.

(define-module (conditions internal import macro-use)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal import copies)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (source-symbols
            may-use-macros?
            may-test-version?))

(define (add-symbols! table obj)
  (cond ((symbol? obj) (hashq-set! table obj #t))
        ((pair? obj) (add-symbols! table (car obj)) (add-symbols! table (cdr obj)))
        ((vector? obj) (add-symbols! table (vector->list obj)))))

(define (source-symbols name)
  "Return a hash table of the symbols in the source file NAME, or #f if it cannot
be read.  A relative NAME stands for every file that it could mean."
  (define table (make-hash-table))
  (define (read-file file)
    (false-if-error
     #:user-code
     (call-with-source file
       (lambda (port)
         (let next ((form (read port)))
           (or (eof-object? form)
               (begin (add-symbols! table form)
                      (next (read port)))))))))
  (match (filter regular-file?
                 (cond ((not (string? name)) '())
                       ((absolute-file-name? name) (list name))
                       (else (map (lambda (directory) (in-vicinity directory name))
                                  (real-directories (cons "." %load-path))))))
    (() #f)
    (files (and (every read-file files) table))))

(define (may-use-macros? symbols macros others)
  "Return true unless the file that has SYMBOLS is known to use none of MACROS.
OTHERS are the other names that it imports with them."
  (define (mentioned? name)
    (hashq-ref symbols name))
  (and (pair? macros)
       (or (not symbols)
           (any mentioned? macros)
           ;; In these two cases the uses are in another file.
           (any mentioned? '(include include-ci include-from-path
                             include-library-declarations))
           (not (any mentioned? others)))))

(define (may-test-version? symbols)
  "Return true if the file that has SYMBOLS chooses its code by a module's version."
  (and symbols
       (positive? (hash-count (lambda (symbol _)
                                (string-suffix? "module-version-case"
                                                (symbol->string symbol)))
                              symbols))))
