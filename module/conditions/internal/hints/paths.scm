;;; Hints for a file that was not found.

(define-module (conditions internal hints paths)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal hints spelling)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (path-corrections
            file-hints
            explain-missing-file))

;; A server may miss files all day, so a hint must be cheap or be left out.
(define max-entries 1000)
(define max-directory-size (* 64 max-entries))

(define (entries directory)
  "Return the names in DIRECTORY, or none if they are too many."
  (check-deadline)
  (let ((status (stat directory #f)))
    (if (and status
             (eq? (stat:type status) 'directory)
             (<= (stat:size status) max-directory-size)
             (access? directory R_OK))
        (or (directory-entries directory max-entries) '())
        '())))

(define (path-corrections top parts suffix)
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
                  (with (lambda (name) (append done (cons (symbol->string name) rest))))
                  (fits? (lambda (name)
                           (file-exists? (string-append (file (with name)) suffix)))))
             (map with (near-names-such-that
                        fits? (string->symbol part)
                        (map string->symbol
                             (if (null? rest) (filter-map stem names) names))))))))))

(define (near-names-such-that fits? name candidates)
  "Return the near names among those CANDIDATES that FITS?, which is dear to ask."
  (near-names name (filter (lambda (candidate)
                             (and (pair? (%near-names name (list candidate)))
                                  (fits? candidate)))
                           candidates)))

(define (file-hints name)
  "Return the hints for the file NAME, which was not found."
  (match (if (or (> (string-length name) 4096) (file-exists? name))
             #f
             (path-corrections "" (string-split name #\/) ""))
    (#f '())
    (() (let next ((directory (dirname name)) (missing #f))
          (cond ((not (or (file-exists? directory) (equal? directory (dirname directory))))
                 (next (dirname directory) directory))
                ((string-prefix? "~" name)
                 (list (hint "only a shell expands ~~ in a file name")))
                (missing (list (hint "there is no directory ~s" missing)))
                (else '()))))
    (found (did-you-mean "~s" (map (lambda (parts) (string-join parts "/")) found)))))

(define (explain-missing-file failure)
  "Offer a file with a near name, or name the directory that is missing."
  (let ((name (failure-property failure 'what)))
    (if (and (string? name)
             (not (member (failure-property failure 'who)
                          '("primitive-load-path" "load-foreign-library" "dlopen"))))
        (file-hints name)
        '())))
