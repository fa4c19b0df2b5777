;;; Checking many files, each in a process of its own.
;;;
;;; Files that need the same load path are checked by one child process.  It
;;; loads their imports, once, and forks again for each file.

(define-module (conditions internal check project)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal check children)
  #:use-module (conditions internal check expand)
  #:use-module (conditions internal check file)
  #:use-module (conditions internal check files)
  #:use-module (conditions internal check finding)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile expansion)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal report diagnose)
  #:use-module (conditions internal source location)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (check-files))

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

(define-public-record <options> make-options options?
  (directories '() options-directories)    ;for the front of the load path
  (jobs 1 options-jobs)
  (maybe-false? #f options-maybe-false?)
  (render #f options-render)               ;from a failure and a severity to a text
  (progress noop options-progress))        ;is told how many files have been started, of how many

(define (early-end status)
  (list #f "the check of this file ended early, with ~A ~A"
        (match (status:term-sig status)
          (#f (list "status" (status:exit-val status)))
          (signal (list "signal" signal)))
        #f))

(define (group-results files load-path options note-start)
  "Return an alist from each of FILES to its results.  NOTE-START is called on each."
  (define (entry file findings)
    (cons file (map (lambda (finding) (finding->result finding file (options-render options)))
                    findings)))
  (define (check file)
    (entry file (quietly (lambda ()
                           (file-findings file #:maybe-false? (options-maybe-false? options))))))
  (define (on-death file status)
    (entry file (list (throw-finding (make-location #:file file) (current-module) 'misc-error
                                     (early-end status)))))
  (define (results share-imports?)
    (set! %load-path load-path)
    (map-in-children check files on-death #:jobs (options-jobs options)
                     #:before (lambda (file)
                                (note-start file)
                                (when share-imports?
                                  (quietly (lambda ()
                                             (for-each import-ahead! (leading-imports file))))))))
  (if (null? (cdr files))
      (results #f)
      (call-in-child (lambda () (results #t)) (lambda (_) (results #f)))))

(define (check-files files options)
  "Return a pair of a severity and a text for each finding in FILES.  The directories of OPTIONS
go first on the load path, and then those that the modules among FILES are named from."
  (define directories (options-directories options))
  (define standard-path %load-path)
  (false-if-error (grow-heap!))
  (let* ((file-roots (map (lambda (file) (cons file (module-root file))) files))
         (parts (append-map (match-lambda
                              ((file . root)
                               (set! %load-path (delete #f `(,@directories ,root ,@standard-path)))
                               (delete (file-identity file) (files-read-by file))))
                            file-roots))
         (wholes (match (remove (lambda (file) (member (file-identity file) parts)) files)
                   (() files)
                   (wholes wholes)))
         (roots (map (lambda (file) (assq-ref file-roots file)) wholes))
         (all-roots (delete-duplicates roots))
         (groups (map (lambda (root)
                        (filter-map (lambda (file its-root) (and (equal? its-root root) file))
                                    wholes roots))
                      all-roots))
         (order (concatenate groups))
         (note-start (lambda (file)
                       ((options-progress options)
                        (- (length order) (length (memq file order)) -1) (length order))))
         (results
          (append-map (lambda (root group)
                        (group-results group
                                       (delete #f `(,@directories ,root ,@standard-path
                                                                  ,@all-roots))
                                       options note-start))
                      all-roots groups)))
    (distinct-reports (append-map (lambda (file) (assoc-ref results file)) wholes))))
