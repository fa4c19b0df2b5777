;;; Autoloads of modules that are not installed.
;;;
;;; A program may name one that it never needs.  The compiler tries each name in it, and Guile
;;; then complains.  When the program runs, its header makes new autoloads, which still do.

(define-module (conditions internal explain autoloads)
  #:use-module (conditions internal base files)
  #:export (quieten-autoloads!
            autoloaded-in-vain?))

(define looked-at (make-weak-key-hash-table))
(define failed-names (make-weak-key-hash-table))   ;of each module

(define (installed? name)
  (let ((file (module-stem name)))
    (or (resolve-module name #f #:ensure #f)
        (%search-load-path file)
        (search-path %load-compiled-path file %load-compiled-extensions))))

(define (quieten! interface module)
  (let ((binder (module-binder interface)))
    (set-module-binder!
     interface
     (lambda (interface name define?)
       (if (installed? (module-name interface))
           (binder interface name define?)
           (let ((port (open-output-string)))
             (parameterize ((current-warning-port port))
               (binder interface name define?))
             (unless (string-null? (get-output-string port))
               (hashq-set! failed-names module (cons name (hashq-ref failed-names module '()))))
             #f))))))

(define (quieten-autoloads! module)
  "Keep the autoloads that MODULE has now from complaining of a missing module."
  (for-each (lambda (interface)
              (when (and (eq? (module-kind interface) 'autoload)
                         (not (hashq-ref looked-at interface)))
                (hashq-set! looked-at interface #t)
                (unless (installed? (module-name interface))
                  (quieten! interface module))))
            (module-uses module)))

(define (autoloaded-in-vain? module name)
  "Return true if MODULE would get NAME from such a module."
  (memq name (hashq-ref failed-names module '())))
