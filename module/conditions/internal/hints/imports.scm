;;; A module, or a shared object, that was not found.

(define-module (conditions internal hints imports)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal hints paths)
  #:use-module (conditions internal hints spelling)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal source forms) (form->datum form-line form-operands form-operator)
  #:autoload (conditions internal source text) (read-source source-forms)
  #:export (explain-missing-module
            explain-missing-shared-object))

(define max-directories 6)

(define (directories-text directories)
  (let ((all (delete-duplicates
              (map (lambda (directory) (short-name (or (real-name directory) directory)))
                   directories))))
    (string-append (string-join (take-at-most max-directories all) ", ")
                   (if (> (length all) max-directories) ", ..." ""))))

;;; Modules.

(define (declaration file)
  "Return the form of FILE that declares its module, or #f."
  (and=> (read-source file #f)
         (lambda (source)
           (find (lambda (form)
                   (and (memq (form-operator form) '(define-module library define-library))
                        (pair? (form-operands form))))
                 (source-forms source)))))

(define (declared-name form)
  (match (form->datum (car (form-operands form)))
    ((? list? name) (remove list? name))
    (other other)))

(define (found-file-hints name file)
  "Return the hints for the module NAME, which FILE should have defined."
  (match (declaration file)
    (#f (list (hint "~a was found, but does not start with (define-module ~s)"
                    (short-name file) name)))
    ((= declared-name (? (lambda (declared) (equal? declared name)))) '())
    (form (list (hint "~a was found, but line ~a declares ~s, not ~s" (short-name file)
                      (form-line form) (declared-name form) name)))))

(define (ancestors directory count)
  (if (zero? count) '() (cons directory (ancestors (dirname directory) (- count 1)))))

(define (nearby-directories failure)
  "Return the directories where the user of a module might keep it."
  (delete-duplicates
   `("." ,@(append-map (lambda (location)
                         (ancestors (dirname (short-name (location-file location))) 3))
                       (delq #f (cons (failure-location failure)
                                      (map frame-location
                                           (take-at-most 3 (failure-frames failure))))))
     ,(dirname (car (command-line))))))

(define (near-module-hints parts directories)
  (did-you-mean "~s"
                (delete-duplicates
                 (append-map (lambda (directory)
                               (map (lambda (parts) (map string->symbol parts))
                                    (path-corrections (string-append directory "/") parts
                                                      ".scm")))
                             directories))))

(define (missing-module-hints name nearby)
  (define parts (map symbol->string name))
  (define stem (string-join parts "/"))
  (define (having suffix directories)
    (find (lambda (directory) (file-exists? (in-vicinity directory (string-append stem suffix))))
          directories))
  (cond ((search-path %load-path stem (delete "" %load-extensions))
         => (lambda (file) (found-file-hints name file)))
        ((having ".scm" nearby)
         => (lambda (directory)
              (list (hint "~s has it, but is not on the load path; use guile -L" directory))))
        ((having ".sld" %load-path) (list (hint "~a.sld is only sought with --r7rs" stem)))
        ((having ".sls" %load-path) (list (hint "~a.sls is only sought with --r6rs" stem)))
        ((having ".scm.in" %load-path)
         (list (hint "there is only ~a.scm.in, from which the project's build makes it" stem)))
        (else
         (match (near-module-hints parts %load-path)
           (() (list (hint "~a.scm was sought in ~a" stem (directories-text %load-path))
                     (hint "add its directory with guile -L DIRECTORY, or to GUILE_LOAD_PATH")))
           (hints hints)))))

(define (explain-missing-module failure)
  "Say what is wrong with the module's file, or where it was sought."
  (match (and (eq? (failure-key failure) 'misc-error) (failure-property failure 'what))
    (((? symbol? name) ..1) (missing-module-hints name (nearby-directories failure)))
    (_ '())))

;;; Shared objects.

(define (path-variable name)
  (delete "" (parse-path (getenv name))))

(define (extension-directories)
  (append (path-variable "GUILE_EXTENSIONS_PATH")
          (path-variable "LTDL_LIBRARY_PATH")
          (if (getenv "GUILE_SYSTEM_EXTENSIONS_PATH")
              (path-variable "GUILE_SYSTEM_EXTENSIONS_PATH")
              (map (lambda (key) (assq-ref %guile-build-info key)) '(libdir extensiondir)))))

(define (shared-object-hints file)
  "Return the hints for FILE, which the system's loader did not find."
  (define directories (extension-directories))
  (define (existing name)
    (find file-exists? (map (lambda (directory) (in-vicinity directory name))
                            (append directories (path-variable "LD_LIBRARY_PATH")))))
  (define (versioned)
    (any (lambda (number) (existing (simple-format #f "~a.~a" file number))) (iota 30)))
  (cond ((file-exists? file)
         (list (hint "~a is in the current directory, which is not searched; write \"./~a\""
                     file file)))
        ((existing (string-append "lib" file))
         (list (hint "there is a lib~a; Guile does not add the \"lib\"" file)))
        ((and (string-suffix? ".so" file) (versioned))
         => (lambda (found)
              (list (hint "there is only ~a; use that name, or install the library's \
development package" found))))
        (else
         (list (hint "~a was sought in ~a, and then where the system's loader looks" file
                     (directories-text directories))
               (hint "add its directory to GUILE_EXTENSIONS_PATH")))))

(define (explain-missing-shared-object failure)
  "Say where a shared object was sought, or that it needs one that is missing."
  (match (failure-throw-arguments failure)
    (("dlopen" _ ((? string? file) (? string? message)) . _)
     ;; The loader's message starts with the file that it did not find, after a phrase on musl.
     (let* ((lead "Error loading shared library ")
            (message (if (string-prefix? lead message)
                         (string-drop message (string-length lead))
                         message))
            (missing (string-take message (or (string-contains message ": ") 0))))
       (cond ((string-null? missing) '())
             ((string=? missing file)
              (if (string-index file #\/) '() (shared-object-hints file)))
             (else (list (hint "~a was found, but needs ~a; add the directory of that to \
LD_LIBRARY_PATH" file missing))))))
    (("load-foreign-library" _ ((? string? file) _) . _)
     (cond ((not (string-index file #\/)) '())
           ((string-contains (basename file) ".so") (file-hints file))
           (else (let ((sought (string-append file ".so")))
                   (cons (hint "the file that was sought is ~s" sought) (file-hints sought))))))
    (_ '())))
