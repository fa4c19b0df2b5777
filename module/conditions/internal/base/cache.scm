;;; Bounded caches that any thread may use.
;;;
;;; A bucket is a list that is replaced and never changed, so no lock is needed.  Threads that race
;;; can only lose an entry.

(define-module (conditions internal base cache)
  #:use-module (conditions internal base support)
  #:export (make-cache))

(define bucket-size 8)

(define* (make-cache limit #:key by-identity?)
  "Return a procedure (key valid? compute).  It gives the value that it has for KEY, if that is
VALID?; or else keeps and gives the result of the thunk COMPUTE.  It keeps about LIMIT values.
Keys are compared with equal?, or else BY-IDENTITY?."
  (define buckets (make-vector (+ (quotient limit bucket-size) 1) '()))
  (lambda (key valid? compute)
    (let* ((index ((if by-identity? hashq hash) key (vector-length buckets)))
           (entry ((if by-identity? assq assoc) key (vector-ref buckets index))))
      (if (and entry (valid? (cdr entry)))
          (cdr entry)
          (let ((value (compute)))
            (vector-set! buckets index
                         (acons (if (string? key) (string-copy key) key) value
                                (take-at-most (- bucket-size 1)
                                              (delq entry (vector-ref buckets index)))))
            value)))))
