;;; Where the files that `guild explain' has loaded really are.
;;;
;;; Compiled code names a file from a directory on the load path.  By the time of a
;;; report, the program may have changed that path, or its own directory.

(define-module (conditions internal explain sources)
  #:export (note-source!
            loaded-source))

(define sources '())

(define (note-source! name file)
  "Note that the canonical FILE was loaded under NAME."
  (let ((known (assoc name sources)))
    (cond ((not known) (set! sources (acons name file sources)))
          ((not (equal? (cdr known) file)) (set-cdr! known #f)))))

(define (loaded-source name)
  "Return the one file that was loaded under NAME, or #f."
  (assoc-ref sources name))
