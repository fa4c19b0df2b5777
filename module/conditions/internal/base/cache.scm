;;; Bounded caches that any thread may use.
;;;
;;; Guile locks a weak table by itself, and lets no async run meanwhile.  Each
;;; entry here holds its own key, so none is collected.

(define-module (conditions internal base cache)
  #:export (make-cache
            memoize))

(define* (make-cache limit #:key by-identity?)
  "Return a procedure (key valid? compute).  It gives the value that it has for
KEY, if that is VALID?; or else keeps and gives the result of the thunk COMPUTE.
It forgets everything once it has kept LIMIT values.  Keys are compared with
equal?, or else BY-IDENTITY?."
  (define ref (if by-identity? hashq-ref hash-ref))
  (define store! (if by-identity? hashq-set! hash-set!))
  (define table (make-weak-key-hash-table))
  (define count 0)
  (lambda (key valid? compute)
    (let ((entry (ref table key)))
      (if (and entry (valid? (cdr entry)))
          (cdr entry)
          (let ((value (compute))
                (key (cond (entry (car entry))
                           ((and (string? key) (not by-identity?)) (string-copy key))
                           (else key))))
            (set! count (+ count 1))
            (when (> count limit)
              (set! count 0)
              (set! table (make-weak-key-hash-table)))
            (store! table key (cons key value))
            value)))))

(define (memoize limit proc)
  "Return a procedure that calls PROC on its one argument, unless it has the result
for that very object among the last LIMIT or so."
  (let ((cache (make-cache limit #:by-identity? #t)))
    (lambda (obj)
      (cache obj (lambda (_) #t) (lambda () (proc obj))))))
