;;; Where a source file really is, and whose it is.

(define-module (conditions internal base files)
  #:use-module (conditions internal base fallback)
  #:export (find-source
            library-file?
            installed-file?
            source-of-object
            explain-file?
            current-directory
            short-name
            note-source!
            real-name
            module-stem
            module-file
            project-file?
            directory?
            regular-file?
            directory-entries
            our-directory
            time-now
            load-time
            noted-files
            set-unsaved-text!
            unsaved-text))

;;; Compiled code names a file from a directory on the load path.  By the time of a report, the
;;; program may have changed that path, or its own directory.  So `guild explain' notes its files.

(define sources (make-hash-table))
(define files (make-hash-table))

(define (time-now)
  "Return the time in seconds, with a fraction."
  (let ((time (gettimeofday)))
    (+ (car time) (* (cdr time) 1e-6))))

(define (noted-files)
  "Return the files that have been noted."
  (sort (hash-map->list (lambda (file _) file) files) string<?))

(define (load-time file)
  "Return when the canonical FILE was last noted, or #f."
  (hash-ref files file))

(define (note-source! name file)
  "Note that the canonical FILE was loaded under NAME."
  (hash-set! files file (time-now))
  (hash-set! sources name (and (equal? (hash-ref sources name file) file) file)))

(define (real-name file)
  "Return the canonical name of FILE, or #f if it has none, as a pipe has."
  (and file (file-exists? file) (false-if-error (canonicalize-path file))))

(define (module-stem name)
  "Return the name of the file of the module NAME, from the load path and without an extension."
  (string-join (map symbol->string name) "/"))

(define (module-file name)
  "Return the file on the load path that the module NAME is loaded from, or #f."
  (%search-load-path (module-stem name)))

(define (on-load-path name)
  (real-name (search-path %load-path name)))

(define (find-source name)
  "Return the full name of the file that Guile's compiler or reader called
NAME, or #f.  They name a file on the load path from there."
  (or (hash-ref sources name)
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

(define (project-file? file)
  "Return true if FILE exists, and is neither Guile's nor ours."
  (and=> (real-name file) (negate library-file?)))

(define (installed-file? file)
  "Return true if FILE, a full name, is in a directory that libraries are installed in, and
`guild explain' has not taken it for the project's."
  (and (or (string-prefix? (in-vicinity (%global-site-dir) "") file)
           (string-contains file "/share/guile/site/") (string-contains file "/site-ccache/"))
       (not (load-time file))))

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
  "Return true if NAME is a source from which `guild explain' calls the program."
  (and (or (string-suffix? "scripts/explain.scm" name) (string-suffix? "explain/prompt.scm" name))
       (library-file? name)))

(define (current-directory)
  "Return the name of the current directory, with a last slash; or #f."
  (false-if-error (string-append (getcwd) "/")))

(define* (short-name file #:optional (directory (current-directory)))
  "Return FILE as it is named from DIRECTORY, if it is under that."
  (if (and directory (string-prefix? directory file) (absolute-file-name? file))
      (string-drop file (string-length directory))
      file))

(define (directory? name)
  "Return true if NAME is that of a directory."
  (eq? (and=> (stat name #f) stat:type) 'directory))

(define (regular-file? name)
  "Return true if NAME is that of a plain file, which can be read more than once."
  (eq? (and=> (stat name #f) stat:type) 'regular))

(define (directory-entries directory limit)
  "Return the names in DIRECTORY, or #f if there are LIMIT or more."
  (let ((stream (opendir directory)))
    (let next ((names '()) (left limit))
      (let ((name (readdir stream)))
        (cond ((or (eof-object? name) (zero? left))
               (closedir stream)
               (and (positive? left) names))
              ((member name '("." "..")) (next names left))
              (else (next (cons name names) (- left 1))))))))

(define unsaved #f)  ;a pair of a file's name and its text

(define (set-unsaved-text! file text)
  "Have the source in FILE be read as TEXT from now on, whatever the disk has."
  (set! unsaved (cons file text)))

(define (unsaved-text file)
  "Return the text that stands in for FILE, or #f."
  (and unsaved
       (or (string=? file (car unsaved))
           (and=> (real-name file) (lambda (name) (equal? name (real-name (car unsaved))))))
       (cdr unsaved)))
