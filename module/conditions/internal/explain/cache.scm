;;; The cache of explained code, with one entry for each source file.
;;;
;;; An entry is one file, put in place by renaming, so that two runs cannot mix their
;;; halves.  It has a line of numbers, a header, and the bytecode.  The numbers are the sizes
;;; of those two, and 1 if our back end made the code.  The header's fields each end with a null
;;; character: the context, and five for each dependency.
;;;
;;; An entry lists only its direct dependencies.  What lies behind one is summed up in its
;;; digest, which is a hash of the dependencies in its own entry.

(define-module (conditions internal explain cache)
  #:use-module (conditions internal base cache-file)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 binary-ports)
  #:use-module (ice-9 match)
  #:use-module (rnrs bytevectors)
  #:export (cache-directory
            file-dependency
            dependency-file
            digest
            note-loaded!
            loaded-dependencies
            loaded-digest
            read-entry
            write-entry
            write-warnings
            take-warnings
            self-test-passed-before?
            note-self-test-passed!))

(define-plain-record dependency make-dependency
  (file dependency-file)
  (stamp dependency-stamp)
  (name dependency-name)                ;under which it is sought on the load path, or ""
  (found dependency-found)              ;under that name, before the dependant began
  (digest dependency-digest))           ;or "" if what lies behind it is listed too

(define-public-record entry make-entry
  (bytecode entry-bytecode)
  (explained? entry-explained?)
  (dependencies entry-dependencies))    ;the file itself comes first

(define (stamp file)
  "Return a string that changes whenever FILE does."
  (match (and file (stat file #f))
    (#f "")
    (info (string-join (map (lambda (field) (number->string (field info)))
                            (list stat:ino stat:size stat:mtime stat:mtimensec stat:ctime))))))

(define (found-stamp name path)
  (if (string-null? name) "" (stamp (search-path path name %load-extensions))))

(define* (file-dependency file #:optional (name "") (path %load-path) digest)
  "Return a record of FILE as it is now, and of what NAME stands for on the load PATH."
  (make-dependency file (stamp file) name (found-stamp name path) (or digest "")))

(define (dependency->fields dependency)
  (map (lambda (field) (field dependency))
       (list dependency-file dependency-stamp dependency-name dependency-found
             dependency-digest)))

(define (fields->dependencies fields)
  (match fields
    ((file stamp name found digest . rest)
     (cons (make-dependency file stamp name found digest) (fields->dependencies rest)))
    (_ '())))

(define* (digest dependencies #:optional (earlier ""))
  "Return a short string that sums up DEPENDENCIES, and an EARLIER such string."
  (number->string
   (string-hash (string-join (cons earlier (apply append (map dependency->fields dependencies)))
                             (string #\nul)))
   36))

;;; The files that this run has loaded as a whole, by their canonical names.

(define-plain-record loaded make-loaded
  (dependencies loaded-file-dependencies)
  (path loaded-path))

(define loaded-files (make-hash-table))
(define digests (make-hash-table))      ;of those, and of the entries that were looked at

(define (note-loaded! file dependencies path)
  "Note that FILE is being loaded, with DEPENDENCIES that were found on the load PATH."
  (hash-set! loaded-files file (make-loaded dependencies path))
  (hash-set! digests file (digest dependencies)))

(define (loaded-dependencies file)
  "Return the direct dependencies of FILE, if it was loaded."
  (match (hash-ref loaded-files file)
    (#f '())
    (loaded (loaded-file-dependencies loaded))))

(define (loaded-digest file path)
  "Return the digest of FILE if it was loaded, and can be checked with the load PATH; or #f."
  (let ((loaded (hash-ref loaded-files file)))
    (and loaded (equal? (loaded-path loaded) path) (hash-ref digests file))))

;;; Entries.

(define compiler-stamp
  (let ((top (string-append (or our-directory "") "conditions/internal/")))
    (define (in-ours name)
      (string-append top name))
    (define (files-in folder)
      (map (lambda (name) (in-vicinity (in-ours folder) name))
           (sort (or (false-if-error (directory-entries (in-ours folder) +inf.0)) '()) string<?)))
    (string-join
     (map stamp `(,(%search-load-path "language/tree-il/compile-bytecode")
                  ,@(files-in "compiler") ,@(files-in "compiler/guile")
                  ,@(map in-ours '("explain/substitutes.scm" "explain/substitution.scm"
                                   "guile/inlinable.scm" "guile/scope-records.scm")))))))

;; The program may change its environment or its directory.
(define cache-directory
  (let ((root (match (map getenv '("XDG_CACHE_HOME" "HOME"))
                (((? string? (? absolute-file-name? cache)) _) cache)
                ((_ (? string? (? absolute-file-name? home))) (in-vicinity home ".cache"))
                (_ #f))))
    (and root (string-append root "/guile-conditions/explain/" (version) "-" %host-type))))

(define (entry-name file suffix)
  (and cache-directory (string-append cache-directory file suffix)))

(define (read-numbers port)
  (let next ((chars '()))
    (match (get-u8 port)
      ((or 10 (? eof-object?))
       (map string->number (string-split (reverse-list->string chars) #\space)))
      (byte (next (cons (integer->char byte) chars))))))

(define (call-with-fresh-entry file proc)
  "If FILE has an entry whose dependencies are unchanged, return what PROC does for its context,
its dependencies, and a thunk that reads the whole entry.  Otherwise return #f."
  (define (parse port)
    (match (read-numbers port)
      (((? exact-integer? (? positive? header)) (? exact-integer? (? positive? code)) explained)
       (and (= (+ (ftell port) header code) (stat:size (stat port)))
            (match (string-split (utf8->string (get-bytevector-n port header)) #\nul)
              ((key . (= fields->dependencies dependencies))
               (and (and-map unchanged? dependencies)
                    (proc key dependencies
                          (lambda ()
                            (make-entry (get-bytevector-n port code) (eqv? explained 1)
                                        dependencies))))))))
      (_ #f)))
  (let ((name (entry-name file ".entry")))
    (and name (file-exists? name)
         (false-if-error (call-with-input-file name parse #:binary #t)))))

(define (current-digest file)
  (unless (hash-get-handle digests file)
    (hash-set! digests file #f)         ;in case of a cycle
    (hash-set! digests file
               (call-with-fresh-entry file (lambda (_ dependencies read) (digest dependencies)))))
  (hash-ref digests file))

(define (unchanged? dependency)
  (and (string=? (dependency-stamp dependency) (stamp (dependency-file dependency)))
       (string=? (dependency-found dependency)
                 (found-stamp (dependency-name dependency) %load-path))
       (or (string-null? (dependency-digest dependency))
           (equal? (dependency-digest dependency) (current-digest (dependency-file dependency))))))

(define (read-entry file context)
  "Return the entry of FILE, a canonical name, or #f if there is none that is fresh.  The string
CONTEXT is all that the code depends on, other than files."
  (call-with-fresh-entry file
                         (lambda (key _ read)
                           (and (string=? key (string-append compiler-stamp context)) (read)))))

(define (write-entry file context entry)
  "Keep ENTRY for read-entry, if the cache can be written."
  (let ((header (string->utf8
                 (string-join (cons (string-append compiler-stamp context)
                                    (apply append
                                           (map dependency->fields (entry-dependencies entry))))
                              (string #\nul) 'suffix))))
    (write-cache-file (entry-name file ".entry")
                      (string->utf8 (simple-format #f "~a ~a ~a\n" (bytevector-length header)
                                                   (bytevector-length (entry-bytecode entry))
                                                   (if (entry-explained? entry) 1 0)))
                      header (entry-bytecode entry))))

;;; Texts.

(define (read-text name)
  (and name (file-exists? name)
       (false-if-error
        (match (call-with-input-file name get-bytevector-all #:binary #t)
          ((? eof-object?) "")
          (bytes (utf8->string bytes))))))

(define (write-warnings file text)
  "Keep TEXT, the warnings for FILE, until take-warnings is called."
  (write-cache-file (entry-name file ".warnings") (string->utf8 text)))

(define (take-warnings file)
  "Return the text that is kept for FILE, or #f, and keep it no longer."
  (let* ((name (entry-name file ".warnings"))
         (text (read-text name)))
    (and text (false-if-error (delete-file name) text))))

(define (self-test-passed-before?)
  "Return true if note-self-test-passed! was called with this very compiler."
  (equal? (read-text (entry-name "" ".passed")) compiler-stamp))

(define (note-self-test-passed!)
  "Remember that the compiler works, if the cache can be written."
  (write-cache-file (entry-name "" ".passed") (string->utf8 compiler-stamp)))
