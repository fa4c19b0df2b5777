;;; The copies of a module on the load path, their versions, and which of
;;; them Guile itself would give.  Nothing here runs a copy's source.

(define-module (conditions internal import copies)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile loading)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal import sets)
  #:use-module (conditions internal source reader)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal import version-file) (read-version-file)
  #:export (copy-name
            copy-directory
            copy-source
            copy-version
            missing-version-advice
            call-with-source
            real-directories
            copy-in
            copies-on
            all-copies
            best-copy
            guile-gives?))

;; The directory and the file are #f for a module that has no source.
(define-plain-record <copy> make-copy
  (name copy-name)
  (directory copy-directory)
  (file copy-source))

(define (call-with-source file proc)
  "Call PROC on a port that reads FILE as Guile reads source.  The port keeps
the absolute name, as a relative one could mean any copy."
  (let ((port (with-fluids ((%file-port-name-canonicalization #f))
                (open-source file))))
    (dynamic-wind (const #t)
                  (lambda () (proc port))
                  (lambda () (close-port port)))))

;;; Versions.

(define (as-version obj)
  (and (pair? obj) (list? obj) (every exact-integer? obj) obj))

(define (declaration form)
  "Return a list of the version, or #f, that FORM gives to a module.  Return
#f if it defines none."
  (define (applies? clause)
    (eval `(cond-expand (,(car clause) #t) (else #f)) the-root-module))
  (match form
    (('define-module options ...)
     (list (and=> (or (memq #:version options) (memq ':version options))
                  (lambda (rest) (as-version (cadr rest))))))
    (((or 'library 'define-library) name _ ...)
     (list (as-version (and=> (parse-library-name name) cdr))))
    (('begin forms ...) (any declaration forms))
    (('cond-expand clauses ...)
     (and=> (find applies? clauses)
            (lambda (clause) (any declaration (cdr clause)))))
    (_ #f)))

(define (declared-version copy)
  "Return the version that the source of COPY declares, or #f."
  (false-if-error
   #:user-code
   (call-with-source (copy-source copy)
     (lambda (port)
       (let next ()
         (let ((form (read port)))
           (and (not (eof-object? form))
                (match (declaration form)
                  ((version) version)
                  (#f (next))))))))))

(define (module-declared-version module)
  (as-version (module-version module)))

(define (own-version-file copy)
  "Return the file that states the version of COPY's whole library, such as
json.version for (json parser).  It need not exist."
  (in-vicinity (copy-directory copy)
               (string-append (module-stem (list (car (copy-name copy)))) ".version")))

(define (version-files copy)
  "Return the files that may give the version of COPY.  One that is named after
the module, or after a module above it, hides those of the whole directory."
  (define (existing names)
    (filter regular-file?
            (map (lambda (name) (in-vicinity (copy-directory copy) name)) names)))
  (let ((name (copy-name copy)))
    (match (existing (map (lambda (count)
                            (string-append (module-stem (take name count)) ".version"))
                          (iota (length name) (length name) -1)))
      (() (existing '("VERSION" ".version" ".tarball-version")))
      ((nearest . _) (list nearest)))))

(define (copy-version copy)
  "Return the version of COPY, or #f."
  (if (copy-source copy)
      (or (declared-version copy)
          (any (lambda (file) (as-version (read-version-file file))) (version-files copy)))
      (module-declared-version (resolve-module (copy-name copy)))))

(define (missing-version-advice copy)
  "Return a sentence on how to give a version to COPY, which has a source file."
  (match (version-files copy)
    (() (simple-format #f "to give ~s a version, write it in the file ~a"
                       (copy-name copy) (own-version-file copy)))
    ((file . _)
     (simple-format #f "~a ~a; write the version on a line of its own, as in 1.4.0"
                    file (read-version-file file)))))

;;; Finding copies.

(define (real-directories path)
  "Return those of PATH that exist, each once, by their absolute names."
  (delete-duplicates
   (filter-map (lambda (entry)
                 (let ((directory (if (string-null? entry) "." entry)))
                   (and (file-exists? directory) (canonicalize-path directory))))
               path)))

(define (file-in directory name extensions)
  (find regular-file?
        (map (lambda (extension)
               (in-vicinity directory (string-append (module-stem name) extension)))
             extensions)))

(define (copy-in directory name)
  "Return the copy of the module NAME in DIRECTORY, or #f."
  (and=> (file-in directory name %load-extensions)
         (lambda (file) (make-copy name directory file))))

(define (copies-on path name)
  (filter-map (lambda (directory) (copy-in directory name))
              (real-directories path)))

(define (compiled-directory copy)
  "Return the directory in which Guile would find a compiled file for COPY, or #f.
It takes the first of that name that is no older, whichever copy it came from."
  (define (time file)
    (let ((status (stat file)))
      (+ (* (stat:mtime status) 1000000000) (stat:mtimensec status))))
  (find (lambda (directory)
          (and=> (file-in directory (copy-name copy) %load-compiled-extensions)
                 (lambda (file) (>= (time file) (time (copy-source copy))))))
        (real-directories %load-compiled-path)))

(define (owner-of compiled copies)
  "Return the one of COPIES that the directory COMPILED was built from, or #f if
their names do not tell.  A compiled file does not record that."
  (define (unshared-parts copy)
    (let next ((own (string-split (copy-directory copy) #\/))
               (other (string-split compiled #\/)))
      (if (and (pair? own) (pair? other) (string=? (car own) (car other)))
          (next (cdr own) (cdr other))
          own)))
  (define (nearness copy)
    (- (string-count (copy-directory copy) #\/) (length (unshared-parts copy))))
  ;; PREFIX/share/guile/site/3.0 goes with PREFIX/lib/guile/3.0/site-ccache.
  (define (same-prefix? copy)
    (match (unshared-parts copy)
      (("share" "guile" . _) #t)
      (_ #f)))
  ;; src/lamp-2 goes with go/lamp-2.
  (define (same-name? copy)
    (string=? (basename (copy-directory copy)) (basename compiled)))
  ;; lamp-2 and lamp-2/module go with lamp-2/build.
  (define (same-tree? copy)
    (<= (length (unshared-parts copy)) 1))
  (let* ((best (apply max (map nearness copies)))
         (nearest (filter (lambda (copy) (= (nearness copy) best)) copies)))
    (match (filter (lambda (copy)
                     (or (same-prefix? copy)
                         (same-name? copy)
                         (and (null? (cdr nearest)) (same-tree? copy))))
                   nearest)
      ((owner) owner)
      (_ #f))))

(define (candidates name)
  "Return the copies that Guile's module NAME can come from."
  (match (loaded-module name)
    (#f (copies-on %load-path name))
    (module (filter (lambda (copy)
                      (equal? (declared-version copy) (module-declared-version module)))
                    (copies-on (load-path-of module) name)))))

(define (guile-copy name)
  "Return the copy that Guile gives for NAME.  Return #f if that has no source,
or if it is not certain which copy Guile's compiled file came from."
  (match (candidates name)
    (() #f)
    ((only) only)
    ((and copies (first . others))
     (match (compiled-directory first)
       (#f first)
       (compiled
        (or (owner-of compiled copies)
            ;; A version that no other copy declares can be checked after loading.
            (let ((version (declared-version first)))
              (and version
                   (not (member version (map declared-version others)))
                   first))))))))

(define (guile-gives? copy)
  "Return true if COPY is what its name means to Guile."
  (equal? (and=> (guile-copy (copy-name copy)) copy-directory)
          (copy-directory copy)))

(define (all-copies name)
  "Return the copies of the module NAME, with the one that Guile gives first.
A module that has no source is loaded, as nothing else tells its version."
  (let* ((copies (copies-on %load-path name))
         (given (or (guile-copy name)
                    (and (null? (candidates name))
                         (resolve-module name #:ensure #f)
                         (loaded-module name)
                         (make-copy name #f #f)))))
    (if given
        (cons given (remove (lambda (copy)
                              (equal? (copy-source copy) (copy-source given)))
                            copies))
        copies)))

(define (best-copy copies constraint)
  "Return the first of the highest COPIES that satisfy CONSTRAINT, or #f."
  (let ((entries (map (lambda (copy) (cons (copy-version copy) copy)) copies)))
    (and=> (best-version (filter-map car entries) constraint)
           (lambda (version) (assq-ref entries version)))))
