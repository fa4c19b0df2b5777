;;; Where a source file really is, and whose it is.

(define-module (conditions internal base files)
  #:use-module (conditions internal explain sources)
  #:use-module (conditions internal base fallback)
  #:export (find-source
            library-file?
            installed-file?
            source-of-object
            explain-file?
            current-directory
            short-name))

(define (real-name file)
  (and file (file-exists? file) (canonicalize-path file)))

(define (on-load-path name)
  (real-name (search-path %load-path name)))

(define (find-source name)
  "Return the full name of the file that Guile's compiler or reader called
NAME, or #f.  They name a file on the load path from there."
  (or (loaded-source name)
      (and (not (absolute-file-name? name)) (on-load-path name))
      (real-name name)))

;; Guile may have been moved from where it was built for.
(define (directory-with name path)
  (and=> (real-name (search-path path name))
         (lambda (file) (string-drop-right file (string-length name)))))

(define guiles-directory
  (or (directory-with "ice-9/boot-9.scm" %load-path) (string-append (%library-dir) "/")))

(define guiles-compiled-directory
  (or (directory-with "ice-9/boot-9.go" %load-compiled-path)
      (assq-ref %guile-build-info 'ccachedir)))

;; A user's directory may come first, and have a (conditions ...) of its own.
(define our-directory
  (directory-with "conditions/internal/base/files.scm" %load-path))

(define (ours? file)
  (and our-directory
       (or-map (lambda (name) (string-prefix? (string-append our-directory name) file))
               '("conditions.scm" "conditions/" "scripts/explain.scm"
                 "srfi/srfi-123.scm" "srfi/srfi-255.scm"))))

(define (compiled-with-guile? name)
  (and (string-suffix? ".scm" name)
       (file-exists? (in-vicinity guiles-compiled-directory
                                  (string-append (string-drop-right name 4) ".go")))))

(define (library-file? name)
  "Return true if the source file NAME is one of Guile's, or of ours."
  (let ((file (find-source name)))
    (if file
        (or (string-prefix? guiles-directory file) (ours? file))
        (compiled-with-guile? name))))

(define (installed-file? file)
  "Return true if FILE, a full name, is in a directory that libraries are installed in, and
`guild explain' has not taken it for the project's."
  (and (or (string-prefix? (in-vicinity (%global-site-dir) "") file)
           (string-contains file "/share/guile/site/"))
       (not (loaded-file? file))))

(define (source-of-object object)
  "Return the source on the load path from which the file OBJECT was compiled, or #f."
  (and (string-suffix? ".go" object)
       (or-map (lambda (directory)
                 (let ((prefix (and=> (real-name directory) (lambda (name) (in-vicinity name "")))))
                   (and prefix (string-prefix? prefix object)
                        (real-name (%search-load-path (substring object (string-length prefix)
                                                                 (- (string-length object) 3)))))))
               %load-compiled-path)))

(define (explain-file? name)
  "Return true if NAME is the source of `guild explain'."
  (and (string-suffix? "scripts/explain.scm" name) (library-file? name)))

(define (current-directory)
  "Return the name of the current directory, with a last slash; or #f."
  (false-if-error (string-append (getcwd) "/")))

(define* (short-name file #:optional (directory (current-directory)))
  "Return FILE as it is named from DIRECTORY, if it is under that."
  (if (and directory (string-prefix? directory file) (absolute-file-name? file))
      (string-drop file (string-length directory))
      file))
