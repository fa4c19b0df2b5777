;;; Print the module that lists what each of Guile's own modules exports, so
;;; that a hint can name one without loading it.

(use-modules (ice-9 ftw)
             (ice-9 match)
             (srfi srfi-1))

(define (symbol<? a b)
  (string<? (symbol->string a) (symbol->string b)))

(define (files-under directory)
  (append-map (lambda (entry)
                (let ((file (in-vicinity directory entry)))
                  (if (file-is-directory? file) (files-under file) (list file))))
              (scandir directory (lambda (entry) (not (string-prefix? "." entry)))
                       string<?)))

(define (declared-name file)
  (match (and (string-suffix? ".scm" file) (call-with-input-file file read))
    (((or 'define-module 'library 'define-library) name . _) (take-while symbol? name))
    (_ #f)))

;; The compiler's insides, and programs, are no answer to a missing name.
(define (for-users? name)
  (match name
    (('system (or 'foreign 'foreign-library 'foreign-object) . _) #t)
    ((or ('system 'base 'compile) ('system 'repl 'server)) #t)
    (((or 'language 'scripts 'system) . _) #f)
    (('ice-9 (or 'deprecated 'ports 'null 'r5rs 'safe 'safe-r5rs 'syncase 'lang)) #f)
    ((_ (not 'private) . rest) (not (memq 'internal rest)))
    (_ #t)))

(define (quietly thunk)
  (let ((void (%make-void-port "w")))
    (parameterize ((current-output-port void)
                   (current-error-port void)
                   (current-warning-port void))
      (false-if-exception (thunk)))))

(define (entry name)
  (and=> (quietly (lambda () (resolve-interface name)))
         (lambda (interface)
           (cons name (sort (remove (lambda (symbol) (module-variable the-scm-module symbol))
                                    (module-map (lambda (symbol _) symbol) interface))
                            symbol<?)))))

(define (macros-of entry)
  (match entry
    ((name . symbols)
     (filter (lambda (symbol) (macro? (module-ref (resolve-interface name) symbol #f)))
             symbols))))

(let* ((names (filter for-users? (filter-map declared-name (files-under (%library-dir)))))
       (entries (filter-map entry names))
       (macros (sort (delete-duplicates (append-map macros-of entries) eq?) symbol<?)))
  (for-each (lambda (form) (write form) (newline))
            `((define-module (conditions internal hints index)
                #:export (guile-exports guile-macros))
              (define guile-exports ',entries)
              (define guile-macros ',macros))))
