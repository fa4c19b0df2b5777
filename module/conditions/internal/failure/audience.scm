;;; Whose mistake an error is, and what the program's user is told of one of theirs.

(define-module (conditions internal failure audience)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure fields)
  #:use-module (conditions internal source location)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (user-error-predicate
            exit-status
            hide-program-places!))

(define (user-error-predicate also?)
  "Return a predicate for users' errors: those with that type, those that ALSO?
accepts, and groups of nothing else.  ALSO? is the program's predicate, or #f."
  (define (typed? obj)
    (%has-symbol-type? obj 'user-error))
  (define (with-predicate groups)
    (define (users? obj)
      (or (typed? obj)
          (false-if-error #:user-code (also? obj))
          (users-group? obj)))
    (define (users-group? obj)
      (let ((members (group-members obj)))
        ;; The table saves walking a group twice, and ends a cycle.
        (and (pair? members)
             (cdr (or (hashq-get-handle groups obj)
                      (let ((entry (hashq-create-handle! groups obj #f)))
                        (set-cdr! entry (every users? members))
                        entry))))))
    users?)
  (if also? (with-predicate (make-hash-table)) typed?))

(define (exit-status obj)
  "Return the status that OBJ, a user's error, asks for.  For a group it is the
highest of its members'."
  (define seen (make-hash-table))
  (let status-of ((obj obj))
    (let ((stated (and (%has-symbol-type? obj 'user-error)
                       (wg2:condition-ref obj 'exit-status)))
          (members (group-members obj)))
      (cond ((and (exact-integer? stated) (<= 0 stated 255)) stated)
            ((not (pair? members)) 1)
            ((hashq-ref seen obj) 0)
            (else (hashq-set! seen obj #t)
                  (fold max 0 (map status-of members)))))))

(define (suspect-notes failure)
  "If the user's file had called a procedure of the program, the mistake may be the program's."
  (match (failure-property failure 'program-procedure)
    (#f '())
    (name (list (make-note #:kind 'note
                           #:text (%format "raised inside the program's procedure '~a'; \
for the full report, set GUILE_EXPLAIN=1" name))))))

(define (hide-program-places! failure)
  "Take from FAILURE all that is about the program's own source.  A place that the
condition names itself is in the user's file, so that stays, and so do the hints."
  (define own-location? (own-location (failure-object failure)))
  (define (hint-for-user note)
    (and (eq? (note-kind note) 'hint)
         (not (note-reveals-values? note))
         (if own-location? note (make-note #:text (note-text note)))))
  (unless own-location?
    (set-failure-location! failure #f)
    (set-failure-excerpt! failure #f))
  (set-failure-notes! failure (append (filter-map hint-for-user (failure-notes failure))
                                      (suspect-notes failure))))
