;;; The copies of a module on the load path, their versions, and which of
;;; them Guile itself would give.  Nothing here runs a copy's source.

(define-module (conditions internal import copies)
  #:use-module (conditions internal core)
  #:use-module (conditions internal fallback)
  #:use-module (conditions internal guile loading)
  #:use-module (conditions internal import sets)
  #:use-module (conditions internal support)
  #:use-module (ice-9 match)
  #:use-module (ice-9 textual-ports)
  #:use-module (srfi srfi-1)
  #:export (copy-name
            copy-directory
            copy-source
            copy-version
            declared-version
            regular-file?
            call-with-source
            name->path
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

(define (regular-file? file)
  (and=> (stat file #f) (lambda (status) (eq? (stat:type status) 'regular))))

(define (call-with-source file proc)
  "Call PROC on a port that reads FILE as Guile reads source.  The port keeps
the absolute name, as a relative one could mean any copy."
  (let ((port (with-fluids ((%file-port-name-canonicalization #f))
                (open-input-file file #:guess-encoding #t #:encoding "UTF-8"))))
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

(define (git-description? text)
  "Return true if TEXT is like 2.4-7-g1a2b3c4, which is after 2.4."
  (let next ((parts (cdr (string-split text #\-))))
    (match parts
      ((count hash _ ...)
       (or (and (string->number count)
                (string-prefix? "g" hash)
                (string-every char-set:hex-digit hash 1))
           (next (cdr parts))))
      (_ #f))))

(define (version-in-file file)
  (and (regular-file? file)
       (false-if-error
        (let ((text (string-trim-both
                     (call-with-source file
                       (lambda (port) (get-string-n port 1000))))))
          (or (and (not (git-description? text))
                   (false-if-error (string->version text)))
              (find-version text))))))

(define (copy-version copy)
  "Return the version of COPY, or #f."
  (if (copy-source copy)
      (or (declared-version copy)
          (any (lambda (name)
                 (version-in-file (in-vicinity (copy-directory copy) name)))
               '("VERSION" ".version" ".tarball-version")))
      (module-declared-version (resolve-module (copy-name copy)))))

;;; Finding copies.

(define (name->path name)
  (string-join (map symbol->string name) "/"))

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
               (in-vicinity directory (string-append (name->path name) extension)))
             extensions)))

(define (copy-in directory name)
  "Return the copy of the module NAME in DIRECTORY, or #f."
  (and=> (file-in directory name %load-extensions)
         (lambda (file) (make-copy name directory file))))

(define (copies-on path name)
  (filter-map (lambda (directory) (copy-in directory name))
              (real-directories path)))

(define (compiled-copy copies)
  "Return the one of COPIES that Guile would run.  It finds the first source,
but then takes any compiled file of that name that is no older, whichever copy
it came from.  That is taken to be the copy that is installed nearest to it."
  (define (time file)
    (let ((status (stat file)))
      (+ (* (stat:mtime status) 1000000000) (stat:mtimensec status))))
  (let* ((first (car copies))
         (compiled (any (lambda (directory)
                          (let ((file (file-in directory (copy-name first)
                                               %load-compiled-extensions)))
                            (and file
                                 (>= (time file) (time (copy-source first)))
                                 file)))
                        (real-directories %load-compiled-path))))
    (define (nearness copy)
      (let count ((a (string-split (copy-directory copy) #\/))
                  (b (string-split compiled #\/)))
        (if (and (pair? a) (pair? b) (string=? (car a) (car b)))
            (+ 1 (count (cdr a) (cdr b)))
            0)))
    (if compiled
        (reduce (lambda (copy best)
                  (if (> (nearness copy) (nearness best)) copy best))
                #f copies)
        first)))

(define (guile-copy name)
  "Return the copy that Guile gives for NAME, or #f if that has no source."
  (let* ((module (loaded-module name))
         (copies (copies-on (if module (load-path-of module) %load-path) name))
         (copies (if module
                     (filter (lambda (copy)
                               (equal? (declared-version copy)
                                       (module-declared-version module)))
                             copies)
                     copies)))
    (match copies
      (() #f)
      ((only) only)
      (_ (compiled-copy copies)))))

(define (guile-gives? copy)
  "Return true if COPY is what its name means to Guile."
  (equal? (and=> (guile-copy (copy-name copy)) copy-directory)
          (copy-directory copy)))

(define (all-copies name)
  "Return the copies of the module NAME, with the one that Guile gives first.
A module that has no source is loaded, as nothing else tells its version."
  (let* ((copies (copies-on %load-path name))
         (given (or (guile-copy name)
                    (and (resolve-module name #:ensure #f)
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
