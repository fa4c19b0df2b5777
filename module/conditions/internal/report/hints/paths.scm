;;; Hints for a file or a module that was not found.

(define-module (conditions internal report hints paths)
  #:use-module (conditions internal report hints spelling)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (file-hints
            missing-module-hints))

(define max-entries 10000)

(define (directory? name)
  (eq? (and=> (stat name #f) stat:type) 'directory))

(define (entries directory)
  "Return the names in DIRECTORY, or none if they are too many."
  (if (and (directory? directory) (access? directory R_OK))
      (let ((stream (opendir directory)))
        (let next ((names '()) (left max-entries))
          (let ((name (readdir stream)))
            (cond ((or (eof-object? name) (zero? left))
                   (closedir stream)
                   (if (zero? left) '() names))
                  ((member name '("." "..")) (next names left))
                  (else (next (cons name names) (- left 1)))))))
      '()))

(define (corrections top parts suffix)
  "Return the lists that differ from PARTS in the spelling of one, and that
name a file under TOP if SUFFIX is added."
  (define (file parts)
    (string-append top (string-join parts "/")))
  (define (stem name)
    (and (string-suffix? suffix name) (string-drop-right name (string-length suffix))))
  (let next ((done '()) (parts parts))
    (match parts
      ((part . rest)
       (if (and (pair? rest) (directory? (file (append done (list part "")))))
           (next (append done (list part)) rest)
           (let* ((names (entries (file (append done '(".")))))
                  (fitting (filter (lambda (name)
                                     (file-exists?
                                      (string-append (file (append done (cons name rest)))
                                                     suffix)))
                                   (if (null? rest) (filter-map stem names) names))))
             (map (lambda (name) (append done (cons (symbol->string name) rest)))
                  (near-names (string->symbol part) (map string->symbol fitting)))))))))

(define (file-hints name)
  "Return the hints for the file NAME, which was not found."
  (match (if (or (> (string-length name) 4096) (file-exists? name))
             #f
             (corrections "" (string-split name #\/) ""))
    (#f '())
    (() (let next ((directory (dirname name)) (missing #f))
          (cond ((not (or (file-exists? directory) (equal? directory (dirname directory))))
                 (next (dirname directory) directory))
                ((string-prefix? "~" name) '("only a shell expands ~ in a file name"))
                (missing (list (simple-format #f "there is no directory ~s" missing)))
                (else '()))))
    (found (did-you-mean "~s" (map (lambda (parts) (string-join parts "/")) found)))))

(define (missing-module-hints name beside)
  "Return the hints for the module NAME, which is not on the load path.  BESIDE
is a list of other directories where its user might keep it."
  (let* ((parts (map symbol->string name))
         (file (string-append (string-join parts "/") ".scm")))
    (match (and (not (search-path %load-path file))
                (find (lambda (directory) (file-exists? (in-vicinity directory file)))
                      beside))
      (#f (did-you-mean
           "~s"
           (delete-duplicates
            (append-map (lambda (directory)
                          (map (lambda (parts) (map string->symbol parts))
                               (corrections (string-append directory "/") parts ".scm")))
                        %load-path))))
      (directory
       (list (simple-format #f "~s has it, but is not on the load path; use guile -L"
                            directory))))))
