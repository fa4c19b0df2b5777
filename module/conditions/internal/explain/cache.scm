;;; The cache of explained code, with one entry for each source file.
;;;
;;; An entry is one file, put in place by renaming, so that two runs cannot mix their
;;; halves.  It has a line with two sizes, a header, and the bytecode.  The header's
;;; fields each end with a null character: the context, and four for each dependency.

(define-module (conditions internal explain cache)
  #:use-module (conditions internal fallback)
  #:use-module (conditions internal support)
  #:use-module (ice-9 binary-ports)
  #:use-module (ice-9 match)
  #:use-module (rnrs bytevectors)
  #:export (cache-directory
            file-dependency
            dependency-file
            read-entry
            write-entry
            write-warnings
            take-warnings))

(define-plain-record dependency make-dependency
  (file dependency-file)
  (stamp dependency-stamp)
  (name dependency-name)                ;under which it is sought on the load path, or ""
  (found dependency-found))             ;under that name, before the dependant began

(define (stamp file)
  "Return a string that changes whenever FILE does."
  (match (and file (stat file #f))
    (#f "")
    (info (string-join (map (lambda (field) (number->string (field info)))
                            (list stat:ino stat:size stat:mtime stat:mtimensec stat:ctime))))))

(define (found-stamp name path)
  (if (string-null? name) "" (stamp (search-path path name %load-extensions))))

(define* (file-dependency file #:optional (name "") (path %load-path))
  "Return a record of FILE as it is now, and of what NAME stands for on the load PATH."
  (make-dependency file (stamp file) name (found-stamp name path)))

(define (unchanged? dependency)
  (and (string=? (dependency-stamp dependency) (stamp (dependency-file dependency)))
       (string=? (dependency-found dependency)
                 (found-stamp (dependency-name dependency) %load-path))))

(define compiler-stamp
  (string-join (map (lambda (name)
                      (stamp (%search-load-path (in-vicinity "conditions/internal" name))))
                    '("guile/compiler" "guile/instructions" "explain/analysis"
                      "explain/frames" "explain/inlining" "explain/places" "explain/primitives"
                      "explain/scope" "explain/simplify" "explain/substitutes"))))

;; The program may change its environment or its directory.
(define cache-directory
  (let ((root (match (map getenv '("XDG_CACHE_HOME" "HOME"))
                (((? string? (? absolute-file-name? cache)) _) cache)
                ((_ (? string? (? absolute-file-name? home))) (in-vicinity home ".cache"))
                (_ #f))))
    (and root (string-append root "/guile-conditions/explain/" (version) "-" %host-type))))

(define (entry-name file suffix)
  (and cache-directory (string-append cache-directory file suffix)))

(define (fields->dependencies fields)
  (match fields
    ((file stamp name found . rest)
     (cons (make-dependency file stamp name found) (fields->dependencies rest)))
    (_ '())))

(define (dependency->fields dependency)
  (map (lambda (field) (field dependency))
       (list dependency-file dependency-stamp dependency-name dependency-found)))

(define (read-sizes port)
  (let next ((chars '()))
    (match (get-u8 port)
      ((or 10 (? eof-object?))
       (map string->number (string-split (reverse-list->string chars) #\space)))
      (byte (next (cons (integer->char byte) chars))))))

(define (parse-entry port context)
  (match (read-sizes port)
    (((? exact-integer? (? positive? header)) (? exact-integer? (? positive? code)))
     (and (= (+ (ftell port) header code) (stat:size (stat port)))
          (match (string-split (utf8->string (get-bytevector-n port header)) #\nul)
            ((key . fields)
             (let ((dependencies (fields->dependencies fields)))
               (and (string=? key (string-append compiler-stamp context))
                    (and-map unchanged? dependencies)
                    (cons (get-bytevector-n port code) dependencies)))))))
    (_ #f)))

(define (read-entry file context)
  "Return a pair of the bytecode of FILE, a canonical name, and its dependencies; or #f if
there is none that is fresh.  The string CONTEXT is all else that the code depends on."
  (let ((name (entry-name file ".entry")))
    (and name (file-exists? name)
         (false-if-error
          (call-with-input-file name (lambda (port) (parse-entry port context)) #:binary #t)))))

(define (make-directories name)
  (unless (file-exists? name)
    (make-directories (dirname name))
    ;; Another run may have made it meanwhile.
    (false-if-error (mkdir name #o700))))

(define (write-file name . bytevectors)
  "Make BYTEVECTORS the contents of the file NAME at one stroke, if that can be done."
  (when name
    (false-if-error
     (make-directories (dirname name))
     (let* ((temporary (string-append name ".XXXXXX"))
            (port (mkstemp! temporary "wb")))
       (unless (false-if-error (for-each (lambda (bytes) (put-bytevector port bytes))
                                         bytevectors)
                               (close-port port)
                               (rename-file temporary name)
                               #t)
         (delete-file temporary)
         (close-port port))))))

(define (write-entry file context bytecode dependencies)
  "Keep BYTECODE for read-entry, if the cache can be written."
  (let ((header (string->utf8
                 (string-join (cons (string-append compiler-stamp context)
                                    (apply append (map dependency->fields dependencies)))
                              (string #\nul) 'suffix))))
    (write-file (entry-name file ".entry")
                (string->utf8 (simple-format #f "~a ~a\n" (bytevector-length header)
                                             (bytevector-length bytecode)))
                header bytecode)))

(define (write-warnings file text)
  "Keep TEXT, the warnings for FILE, until take-warnings is called."
  (write-file (entry-name file ".warnings") (string->utf8 text)))

(define (take-warnings file)
  "Return the text that is kept for FILE, or #f, and keep it no longer."
  (let ((name (entry-name file ".warnings")))
    (and name (file-exists? name)
         (false-if-error
          (let ((text (utf8->string (call-with-input-file name get-bytevector-all #:binary #t))))
            (delete-file name)
            text)))))
