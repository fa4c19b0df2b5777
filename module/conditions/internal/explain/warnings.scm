;;; The compiler's warnings, as reports.
;;;
;;; They are shown when the program ends, so that one which has come true is not
;;; reported twice.  A program may be killed before that.  So they wait in the cache too,
;;; and the next run shows at once any that it finds there.

(define-module (conditions internal explain warnings)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal compiler guile warnings)
  #:use-module (conditions internal core)
  #:use-module (conditions internal explain autoloads)
  #:use-module (conditions internal explain cache)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal render text)
  #:use-module (conditions internal report diagnose)
  #:use-module (conditions internal report locate)
  #:use-module (conditions internal source location)
  #:use-module (ice-9 match)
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

(define (warning-text message name at)
  (let ((condition (if name
                       (make-exception-from-throw
                        'unbound-variable (list #f "Possibly unbound variable: ~S" (list name) #f))
                       (wg2:make-condition '() 'message message))))
    (string-append (failure->text (diagnose (with-location condition (and=> at short-location))
                                            #:trace #f)
                                  (current-warning-port) #:label 'warning #:gnu? #t)
                   "\n")))

;; Each takes a search of the file for its hints.
(define max-warnings 50)

(define (report-warnings file warnings module)
  (let next ((warnings warnings) (seen '()))
    (match warnings
      (() '())
      ((warning . rest)
       (let* ((message (compiler-warning-message warning))
              (name (compiler-warning-name warning))
              (at (and=> (compiler-warning-location warning) real-location))
              ;; One use of a macro may draw the same warning for each name that it defines.
              (key (cons (car (string-split message #\space)) at)))
         (cond ((or (autoloaded-in-vain? module name) (member key seen)) (next rest seen))
               ((= (length seen) max-warnings)
                (list (make-warning file #f module #f
                                    (warning-text (%format "~a has more warnings" (short-name file))
                                                  #f #f))))
               (else (cons (make-warning file at module name (warning-text message name at))
                           (next rest (cons key seen))))))))))

(define held '())
(define process (getpid))

(define (store-warnings file)
  (write-warnings file (string-concatenate
                        (filter-map (lambda (warning)
                                      (and (equal? (warning-file warning) file)
                                           (warning-report warning)))
                                    held))))

(define (hold-warnings! file compiler-warnings module)
  "Keep for later the COMPILER-WARNINGS, which were given for FILE in MODULE."
  (let ((warnings (save-module-excursion
                   (lambda ()
                     (set-current-module module)
                     (report-warnings file compiler-warnings module)))))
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
