;;; Setting a project's own compiled files aside.
;;;
;;; Guile takes a fresh file on %load-compiled-path before it looks at a source.  So a
;;; project that has been built would run as optimized code, and tell little.

(define-module (conditions internal explain build-directories)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:export (without-build-directories
            installed-library?))

(define (installed? directory)
  "Return true if DIRECTORY holds Guile, this library, or installed libraries."
  (or (string-suffix? "ccache" (string-trim-right directory #\/))
      (file-exists? (in-vicinity directory "ice-9/boot-9.go"))
      (file-exists? (in-vicinity directory "conditions/internal/core.go"))))

(define max-entries 20000)

(define (all-have-sources? root)
  "Return true if each compiled file under ROOT has a source on the load path."
  (define left max-entries)
  (let check ((prefix ""))
    (and-map (lambda (entry)
               (let ((name (string-append prefix entry)))
                 (set! left (- left 1))
                 (cond ((negative? left) #f)
                       ((string-prefix? "." entry) #t)
                       ((string-suffix? ".go" name)
                        (%search-load-path (string-drop-right name 3)))
                       ((eq? (stat:type (lstat (in-vicinity root name))) 'directory)
                        (check (string-append name "/")))
                       (else #t))))
             (directory-entries (in-vicinity root prefix) +inf.0))))

(define (without-build-directories path)
  "Return PATH without the directories whose compiled files can all be made again."
  (filter (lambda (directory)
            (or (installed? directory) (not (false-if-error (all-have-sources? directory)))))
          path))

(define (installed-library? file)
  "Return true if the source FILE has a compiled file on the path, and is not one of Guile's."
  (and (not (string-prefix? (%library-dir) file))
       (or-map (lambda (directory)
                 (and (string-prefix? directory file) (string-suffix? ".scm" file)
                      (search-path %load-compiled-path
                                   (string-trim (substring file (string-length directory)
                                                           (- (string-length file) 4))
                                                #\/)
                                   %load-compiled-extensions)))
               %load-path)))
