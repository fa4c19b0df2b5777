;;; The compiler's warnings, as reports.
;;;
;;; They are shown when the program ends, so that one which has come true is not
;;; reported twice.  A program may be killed before that.  So they wait in the cache too,
;;; and the next run shows at once any that it finds there.

(define-module (conditions internal explain warnings)
  #:use-module (conditions internal core)
  #:use-module (conditions internal explain analysis)
  #:use-module (conditions internal explain cache)
  #:use-module (conditions internal fallback)
  #:use-module (conditions internal report failure)
  #:use-module (conditions internal report files)
  #:use-module (conditions internal report gather)
  #:use-module (conditions internal report locate)
  #:use-module (conditions internal report render text)
  #:use-module (conditions internal support)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (hold-warnings!
            show-warnings))

(define-plain-record warning make-warning
  (file warning-file)                   ;that was compiled
  (location warning-location)           ;or #f
  (kind warning-kind)                   ;the first word of its message
  (report warning-report))

(define (location-in file line column)
  (make-location #:file (or (find-source file) file) #:line line #:column column))

(define (parse-location text)
  (match (reverse (string-split text #\:))
    (((= string->number (? integer? column)) (= string->number (? integer? line)) . file)
     (location-in (string-join (reverse file) ":") line column))
    (_ #f)))

(define (first-use name tree)
  "Return the location of the first use of the top-level NAME in TREE, or #f."
  (let ((source #f))
    (for-each-node (lambda (node)
                     (match node
                       ((or ($ <toplevel-ref> _ _ used) ($ <toplevel-set> _ _ used))
                        (when (and (eq? used name) (not source))
                          (set! source (tree-il-src node))))
                       (_ #f)))
                   tree)
    (and source (assq-ref source 'filename)
         (location-in (assq-ref source 'filename) (+ (assq-ref source 'line) 1)
                      (assq-ref source 'column)))))

(define unbound-prefix "possibly unbound variable `")
(define separator ": warning: ")

(define (line->warning file line tree)
  (let* ((end (string-contains line separator))
         (message (if end (substring line (+ end (string-length separator))) line))
         (name (and (string-prefix? unbound-prefix message)
                    (string->symbol (substring message (string-length unbound-prefix)
                                               (- (string-length message) 1)))))
         ;; Guile 3.0.8 loses the place of an unbound variable.
         (at (or (and end (parse-location (substring line 0 end)))
                 (and name (first-use name tree))))
         (condition
          (make-compound-condition
           (if name
               (make-exception-from-throw 'unbound-variable
                                          (list #f "Possibly unbound variable: ~S" (list name)
                                                #f))
               (wg2:make-condition '() 'message message))
           (if at
               (wg2:make-condition '() 'source (short-name (location-file at))
                                   'position (cons (location-line at) (location-column at)))
               (wg2:make-condition '())))))
    (make-warning file at (car (string-split message #\space))
                  (string-append (failure->text (gather-failure condition #:trace #f)
                                                (current-warning-port) #:label 'warning
                                                #:gnu? #t)
                                 "\n"))))

(define (alike? a b)
  "One use of a macro may draw the same warning for each name that it defines."
  (and (string=? (warning-kind a) (warning-kind b))
       (equal? (warning-location a) (warning-location b))))

(define held '())
(define process (getpid))

(define (hold-warnings! file text tree module)
  "Keep for later the warnings in TEXT, which were given for FILE, whose TREE is in MODULE."
  (let ((warnings (save-module-excursion
                   (lambda ()
                     (set-current-module module)
                     (delete-duplicates (map (lambda (line) (line->warning file line tree))
                                             (delete "" (string-split text #\newline)))
                                        alike?)))))
    (set! held (append held warnings))
    (write-warnings file (string-concatenate (map warning-report warnings)))))

(define (same-line? a b)
  (and a b (equal? (location-file a) (location-file b)) (= (location-line a) (location-line b))))

(define failed '())

(add-hook! located-hook
           (lambda (location) (set! failed (lset-adjoin same-line? failed location))))

(define (show-warnings)
  "Show the warnings that are held, but none for a line where an error has been reported."
  (let ((warnings (if (= (getpid) process) held '())))
    (set! held '())
    (for-each (lambda (warning)
                (take-warnings (warning-file warning))
                (unless (any (lambda (at) (same-line? at (warning-location warning))) failed)
                  (false-if-error (display (warning-report warning) (current-warning-port)))))
              warnings)))
