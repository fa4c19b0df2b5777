;;; Bounded caches that any thread may use.
;;;
;;; Guile locks a weak table by itself, and lets no async run meanwhile.  Each
;;; entry here holds its own key, so none is collected.

(define-module (conditions internal report cache)
  #:export (make-cache))

(define (make-cache limit)
  "Return a procedure (key valid? compute).  It gives the value that it has for
KEY, if that is VALID?; or else keeps and gives the result of the thunk COMPUTE.
It forgets everything once it has kept LIMIT values."
  (define table (make-weak-key-hash-table))
  (define count 0)
  (lambda (key valid? compute)
    (let ((entry (hash-ref table key)))
      (if (and entry (valid? (cdr entry)))
          (cdr entry)
          (let ((value (compute))
                (key (cond (entry (car entry))
                           ((string? key) (string-copy key))
                           (else key))))
            (set! count (+ count 1))
            (when (> count limit)
              (set! count 0)
              (set! table (make-weak-key-hash-table)))
            (hash-set! table key (cons key value))
            value)))))
