;;; The compiler's warnings, as reports.
;;;
;;; They are shown when the program ends, so that one which has come true is not
;;; reported twice.  A program may be killed before that.  So they wait in the cache too,
;;; and the next run shows at once any that it finds there.

(define-module (conditions internal explain warnings)
  #:use-module (conditions internal core)
  #:use-module (conditions internal compiler analysis)
  #:use-module (conditions internal explain autoloads)
  #:use-module (conditions internal explain cache)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal failure gather)
  #:use-module (conditions internal report locate)
  #:use-module (conditions internal render text)
  #:use-module (conditions internal base support)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (hold-warnings!
            review-warnings!
            show-warnings))

(define-plain-record warning make-warning
  (file warning-file)                   ;that was compiled
  (location warning-location)           ;or #f
  (module warning-module)
  (name warning-name)                   ;that may be unbound there, or #f
  (report warning-report))

(define (location-in file line column)
  (make-location #:file (or (find-source file) file) #:line line #:column column))

(define (parse-location text)
  (match (reverse (string-split text #\:))
    (((= string->number (? integer? column)) (= string->number (? integer? line)) . file)
     (location-in (string-join (reverse file) ":") line column))
    (_ #f)))

(define (first-uses tree)
  "Return a table from each top-level name in TREE to the source of its first use."
  (let ((table (make-hash-table)))
    (for-each-node (lambda (node)
                     (match node
                       ((or ($ <toplevel-ref> _ _ name) ($ <toplevel-set> _ _ name))
                        (unless (hashq-ref table name)
                          (hashq-set! table name (tree-il-src node))))
                       (_ #f)))
                   tree)
    table))

(define (source->location source)
  (and source (assq-ref source 'filename)
       (location-in (assq-ref source 'filename) (+ (assq-ref source 'line) 1)
                    (assq-ref source 'column))))

(define unbound-prefix "possibly unbound variable `")
(define separator ": warning: ")

(define (warning-text message name at)
  (let ((condition
         (make-compound-condition
          (if name
              (make-exception-from-throw 'unbound-variable
                                         (list #f "Possibly unbound variable: ~S" (list name) #f))
              (wg2:make-condition '() 'message message))
          (if at
              (wg2:make-condition '() 'source (short-name (location-file at))
                                  'position (cons (location-line at) (location-column at)))
              (wg2:make-condition '())))))
    (string-append (failure->text (gather-failure condition #:trace #f) (current-warning-port)
                                  #:label 'warning #:gnu? #t)
                   "\n")))

;; Each takes a search of the file for its hints.
(define max-warnings 50)

(define (text->warnings file text tree module)
  (define uses (first-uses tree))
  (let next ((lines (string-split text #\newline)) (seen '()))
    (match lines
      (() '())
      (((and line (= (lambda (line) (string-contains line separator)) (? integer? end))) . rest)
       (let* ((message (substring line (+ end (string-length separator))))
              (name (and (string-prefix? unbound-prefix message)
                         (string->symbol (substring message (string-length unbound-prefix)
                                                    (- (string-length message) 1)))))
              ;; Guile 3.0.8 loses the place of an unbound variable.
              (at (or (parse-location (substring line 0 end))
                      (and name (source->location (hashq-ref uses name)))))
              ;; One use of a macro may draw the same warning for each name that it defines.
              (key (cons (car (string-split message #\space)) at)))
         (cond ((or (autoloaded-in-vain? module name) (member key seen)) (next rest seen))
               ((= (length seen) max-warnings)
                (list (make-warning file #f module #f
                                    (warning-text (%format "~a has more warnings" (short-name file))
                                                  #f #f))))
               (else (cons (make-warning file at module name (warning-text message name at))
                           (next rest (cons key seen)))))))
      ((_ . rest) (next rest seen)))))

(define held '())
(define process (getpid))

(define (store-warnings file)
  (write-warnings file (string-concatenate
                        (filter-map (lambda (warning)
                                      (and (equal? (warning-file warning) file)
                                           (warning-report warning)))
                                    held))))

(define (hold-warnings! file text tree module)
  "Keep for later the warnings in TEXT, which were given for FILE, whose TREE is in MODULE."
  (let ((warnings (save-module-excursion
                   (lambda ()
                     (set-current-module module)
                     (text->warnings file text tree module)))))
    (unless (null? warnings)
      (set! held (append held warnings))
      (store-warnings file))))

(define (review-warnings!)
  "Drop the warnings of names that are bound by now, as one is at the end of a cycle of imports."
  (define unbound (list 'unbound))
  (call-with-values
      (lambda ()
        (partition (lambda (warning)
                     (or (not (warning-name warning))
                         (eq? unbound (visible-value (warning-module warning)
                                                     (warning-name warning) unbound))))
                   held))
    (lambda (true false)
      (set! held true)
      (for-each store-warnings (delete-duplicates (map warning-file false))))))

(define (same-line? a b)
  (and a b (equal? (location-file a) (location-file b)) (= (location-line a) (location-line b))))

(define failed '())

(add-hook! located-hook
           (lambda (location) (set! failed (lset-adjoin same-line? failed location))))

(define (show-warnings)
  "Show the warnings that are held, but none for a line where an error has been reported."
  (review-warnings!)
  (let ((warnings (if (= (getpid) process) held '())))
    (set! held '())
    (for-each (lambda (warning)
                (take-warnings (warning-file warning))
                (unless (any (lambda (at) (same-line? at (warning-location warning))) failed)
                  (false-if-error (display (warning-report warning) (current-warning-port)))))
              warnings)))
