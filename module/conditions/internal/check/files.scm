;;; Which files to check, and what can be told of them without expanding them.

(define-module (conditions internal check files)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal check forms)
  #:use-module (conditions internal core)
  #:use-module (conditions internal source reader)
  #:use-module (ice-9 ftw)
  #:use-module (ice-9 match)
  #:use-module (ice-9 textual-ports)
  #:use-module (srfi srfi-1)
  #:export (source-files
            file-identity
            file-forms
            file-data
            module-root
            leading-imports
            named-file
            files-read-by
            excluded?))

(define (file-identity file)
  "Return the canonical name of FILE, or FILE itself if it has none."
  (or (real-name file) file))

(define (source-name? name)
  (any (lambda (extension)
         (and (not (string-null? extension)) (string-suffix? extension name)))
       %load-extensions))

(define (source-files name)
  "Return NAME, or the Scheme files under it if it is a directory that can be
read.  Hidden files and links to directories are left out."
  (match (and (directory? name)
              (scandir name (lambda (entry) (not (string-prefix? "." entry))) string<?))
    (#f (list name))
    (entries
     (append-map (lambda (entry)
                   (let ((file (if (string=? name ".") entry (in-vicinity name entry))))
                     (cond ((eq? (and=> (false-if-error (lstat file)) stat:type) 'directory)
                            (source-files file))
                           ((and (source-name? entry)
                                 (memq (and=> (stat file #f) stat:type) '(regular #f)))
                            (list file))
                           (else '()))))
                 entries))))

(define (excluded? file patterns)
  "Return true if one of the shell's PATTERNS matches FILE, or any run of the parts of its name."
  (define (parts name)
    (remove (lambda (part) (member part '("" "."))) (string-split name #\/)))
  (define (starts? pattern names)
    (and (<= (length pattern) (length names)) (every %matches-pattern? pattern names)))
  (any (lambda (pattern)
         (and (pair? pattern)
              (pair-fold (lambda (names found?) (or found? (starts? pattern names)))
                         #f (parts file))))
       (map parts patterns)))

(define* (leading-forms file wanted? #:optional (read read))
  "Return the data of FILE up to the first that is not WANTED?, or cannot be read."
  (match (and (or (unsaved-text file) (regular-file? file))
              (false-if-error (open-source-file file)))
    (#f '())
    (port (let next ((forms '()))
            (let ((form (false-if-error #:user-code (list (read port)))))
              (if (and form (not (eof-object? (car form))) (wanted? (car form)))
                  (next (append form forms))
                  (begin (close-port port) (reverse! forms))))))))

(define (file-forms file)
  "Return the forms of FILE with their places, as far as they can be read."
  (leading-forms file (const #t) read-form))

(define (file-data file)
  "Return the forms of FILE as plain data, as far as they can be read."
  (leading-forms file (const #t)))

(define (header file)
  (leading-forms file (match-lambda (((or 'define-module 'use-modules) . _) #t)
                                    (form (declared-module form)))))

(define (module-root file)
  "Return the directory that must be on the load path for the module in FILE to be
found, or #f if FILE is not named after a module that it declares."
  (and=> (any declared-module (header file))
         (lambda (name)
           (let ((stem (in-vicinity (file-identity (dirname file))
                                    (car (string-split (basename file) #\.))))
                 (tail (string-join (map symbol->string name) "/" 'prefix)))
             (and (string-suffix? tail stem)
                  (string-drop-right stem (- (string-length tail) 1)))))))

(define (leading-imports file)
  "Return the names of the modules that FILE imports before it does anything else."
  (define name
    (match-lambda
      ((or ((and name ((? symbol?) ..1)) . _) (and name ((? symbol?) ..1))) name)
      (_ #f)))
  (append-map (match-lambda
                (('use-modules specs ...) (filter-map name specs))
                (('define-module _ . options)
                 (let next ((options options))
                   (match options
                     (((or #:use-module ':use-module) (= name (? pair? name)) . rest)
                      (cons name (next rest)))
                     ((_ . rest) (next rest))
                     (_ '()))))
                (_ '()))
              (header file)))

(define (named-file datum from)
  "If DATUM, a form in the file FROM, includes or loads a file that exists, return
the name of that."
  (define (existing file)
    (and (file-exists? file) file))
  (define (beside name)
    (existing (if (or (absolute-file-name? name) (not (string-index from #\/)))
                  name
                  (in-vicinity (dirname from) name))))
  (match datum
    (((or 'include 'load) (? string? name)) (beside name))
    (('primitive-load (? string? name)) (or (existing name) (beside name)))
    (((or 'include-from-path 'load-from-path 'primitive-load-path) (? string? name))
     (%search-load-path name))
    (_ #f)))

(define (files-read-by file)
  "Return the real names of the files that are checked as a part of FILE: those
that it includes, and those that it loads at top level."
  (define (included datum)
    (match datum
      (((or 'quote 'quasiquote) . _) '())
      (((or 'include 'include-ci 'include-from-path 'include-library-declarations) arguments ...)
       (filter-map (lambda (name)
                     (or (named-file `(include ,name) file)
                         (named-file `(include-from-path ,name) file)))
                   arguments))
      ((? list?) (append-map included datum))
      (_ '())))
  ;; Searching the text is much quicker than reading it.
  (define text
    (or (unsaved-text file)
        (and (regular-file? file)
             (false-if-error
              (call-with-input-file file get-string-all #:encoding "ISO-8859-1")))
        ""))
  (if (any (lambda (part) (string-contains text part))
           '("(include" "(load " "(load-from-path" "(primitive-load"))
      (map file-identity
           (append-map (lambda (form) (or (and=> (named-file form file) list) (included form)))
                       (file-data file)))
      '()))
