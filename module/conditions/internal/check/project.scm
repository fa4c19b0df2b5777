;;; Checking many files, each in a process of its own.
;;;
;;; Files that need the same load path are checked by one child process.  It
;;; loads their imports, once, and forks again for each file.

(define-module (conditions internal check project)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal check expand)
  #:use-module (conditions internal check file)
  #:use-module (conditions internal check files)
  #:use-module (conditions internal check finding)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile expansion)
  #:use-module (conditions internal report diagnose)
  #:use-module (conditions internal source location)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (check-files))

(define (call-in-child thunk on-death)
  "Return the value of THUNK, a datum, from a child process.  If that ends with no
value, return that of ON-DEATH for its status."
  (match (pipe)
    ((in . out)
     (set-port-encoding! in "UTF-8")
     (set-port-encoding! out "UTF-8")
     (flush-all-ports)
     (match (primitive-fork)
       (0 (dynamic-wind
            (const #t)
            (lambda ()
              (close-port in)
              ;; A program that an import starts must not hold the pipe open.
              (fcntl out F_SETFD FD_CLOEXEC)
              (write (thunk) out)
              (close-port out)
              (primitive-_exit 0))
            (lambda () (primitive-_exit 70))))
       (child
        (close-port out)
        (let* ((value (read in))
               (status (cdr (waitpid child))))
          (close-port in)
          (if (eof-object? value) (on-death status) value)))))))

(define (quietly thunk)
  "Call THUNK with nothing to read, and hide what it prints."
  (let ((void (%make-void-port "rw")))
    (parameterize ((current-input-port void)
                   (current-output-port void)
                   (current-error-port void)
                   (current-warning-port void))
      (thunk))))

(define (finding->failure finding file)
  (let* ((condition (match (finding-import finding)
                      (#f (finding-condition finding))
                      (name (%attach (finding-condition finding) '&context
                                     (%format "loading ~s, which ~a needs" name file)))))
         (failure (diagnose condition #:trace #f)))
    (set-failure-notes! failure (append (finding-notes finding) (failure-notes failure)))
    failure))

;; A finding leaves its process as the list (FILE PLACE MESSAGE IMPORTED? REPORT).
;; FILE is the one at fault, and REPORT is a pair of a severity and a text.
(define (finding->result finding file render)
  (let* ((at (finding-location finding))
         (import (finding-import finding))
         (at-fault (or (and=> import module-file) (and=> at location-file) file))
         (condition (finding-condition finding)))
    (list (file-identity at-fault)
          (and at (list (location-line at) (location-column at)))
          ;; That of a read error starts with one of the file's names.
          (if (eq? (exception-kind condition) 'read-error)
              'read-error
              (wg2:condition-ref condition 'message))
          (and import #t)
          (save-module-excursion
           (lambda ()
             (set-current-module (finding-module finding))
             (cons (finding-severity finding)
                   (render (finding->failure finding file) (finding-severity finding))))))))

(define (distinct-reports results)
  "Return the reports in RESULTS, with each fault once.  That of an import is left
out if the check of its own file found it."
  (define seen (make-hash-table))
  (define (new? key)
    (and (not (hash-ref seen key)) (hash-set! seen key #t)))
  (for-each (match-lambda ((file _ message #f _) (new? (list file message))) (_ #f)) results)
  (reverse (fold (lambda (result reports)
                   (match result
                     ((file place message imported? report)
                      (if (new? (if imported? (list file message) (list file place message)))
                          (cons report reports)
                          reports))))
                 '() results)))

(define (file-results file render)
  (define (results findings)
    (map (lambda (finding) (finding->result finding file render)) findings))
  (call-in-child
   (lambda () (results (quietly (lambda () (file-findings file)))))
   (lambda (status)
     (results
      (list (throw-finding (make-location #:file file) (current-module)
                           'misc-error
                           (list #f "the check of this file ended early, with ~A ~A"
                                 (match (status:term-sig status)
                                   (#f (list "status" (status:exit-val status)))
                                   (signal (list "signal" signal)))
                                 #f)))))))

(define (group-results files load-path render)
  "Return an alist from each of FILES to its results."
  (define (results share-imports?)
    (set! %load-path load-path)
    (map-in-order
     (lambda (file)
       (when share-imports?
         (quietly (lambda () (for-each import-ahead! (leading-imports file)))))
       ;; An import may have started a thread, of which forking warns.
       (parameterize ((current-warning-port (%make-void-port "w")))
         (cons file (file-results file render))))
     files))
  (if (null? (cdr files))
      (results #f)
      (call-in-child (lambda () (results #t)) (lambda (_) (results #f)))))

(define (check-files files directories render)
  "Return a pair of a severity and a text for each finding in FILES.  RENDER makes that from a
failure and the severity.  DIRECTORIES go first on the load path, and then those that the
modules among FILES are named from."
  (define standard-path %load-path)
  (false-if-error (grow-heap!))
  (set! %load-path (append directories standard-path))
  (let* ((parts (append-map (lambda (file) (delete (file-identity file) (files-read-by file)))
                            files))
         (wholes (match (remove (lambda (file) (member (file-identity file) parts)) files)
                   (() files)
                   (wholes wholes)))
         (roots (map module-root wholes))
         (all-roots (delete-duplicates roots))
         (results
          (append-map (lambda (root)
                        (group-results (filter-map (lambda (file its-root)
                                                     (and (equal? its-root root) file))
                                                   wholes roots)
                                       (delete #f `(,@directories ,root ,@standard-path
                                                                  ,@all-roots))
                                       render))
                      all-roots)))
    (distinct-reports (append-map (lambda (file) (assoc-ref results file)) wholes))))
