;;; Where the files that `guild explain' has loaded really are.
;;;
;;; Compiled code names a file from a directory on the load path.  By the time of a
;;; report, the program may have changed that path, or its own directory.

(define-module (conditions internal explain sources)
  #:export (note-source!
            loaded-source
            loaded-file?))

(define sources (make-hash-table))
(define files (make-hash-table))

(define (note-source! name file)
  "Note that the canonical FILE was loaded under NAME."
  (hash-set! files file #t)
  (hash-set! sources name (and (equal? (hash-ref sources name file) file) file)))

(define (loaded-source name)
  "Return the one file that was loaded under NAME, or #f."
  (hash-ref sources name))

(define (loaded-file? file)
  "Return true if the canonical FILE was loaded."
  (hash-ref files file))
