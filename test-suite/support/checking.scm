;;; Running guild check on some files.

(define-module (test-suite support checking)
  #:use-module (srfi srfi-1)
  #:use-module (test-suite support scripts)
  #:export (check first-lines places))

(define* (check files #:optional (arguments "."))
  "Return the status and the output of guild check, run beside FILES."
  (in-directory-with files (string-append "XDG_CACHE_HOME=$PWD/.cache \"$GUILD\" check "
                                          arguments)))

(define (first-lines result)
  "Return the first line of each error in RESULT, from `check'."
  (filter (lambda (line) (and (string-contains line "error: ") (not (string-prefix? " " line))))
          (string-split (second result) #\newline)))

(define (places result)
  "Return the place of each error in RESULT."
  (map (lambda (line) (string-take line (string-contains line ": error: ")))
       (first-lines result)))
