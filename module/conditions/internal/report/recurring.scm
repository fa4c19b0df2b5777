;;; Explaining an error that keeps coming back, as it does in a server.
;;;
;;; Tracing a value, or seeking a near name, takes far longer than the rest of a
;;; report.  The same frames and the same plain value give the same notes, until a
;;; module is loaded or the source changes.  Other definitions give no sign, so notes
;;; are kept for a second at most.

(define-module (conditions internal report recurring)
  #:use-module (conditions internal base cache)
  #:use-module (conditions internal hints explainers)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal base support)
  #:use-module (srfi srfi-1)
  #:export (explain-recurring!))

(define modules-defined 0)
(add-hook! module-defined-hook (lambda (_) (set! modules-defined (+ modules-defined 1))))

(define-plain-record explanation make-explanation
  (inputs explanation-inputs)     ;a list of objects, to compare with eqv?
  (expiry explanation-expiry)
  (notes explanation-notes))

(define (plain? value)
  "Return true if VALUE cannot change, and holds nothing that should be freed."
  (or (boolean? value) (null? value) (unspecified? value) (eof-object? value) (char? value)
      (symbol? value) (and (exact-integer? value) (< (abs value) (expt 2 64)))))

(define (inputs failure)
  "Return all that the notes of FAILURE depend on, or #f if they cannot be kept."
  (let ((frames (failure-frames failure))
        (what (assq 'what (failure-properties failure))))
    (and (memq (failure-key failure) '(unbound-variable wrong-type-arg out-of-range))
         (pair? frames)
         (eq? (frame-location (car frames)) (failure-location failure))
         (not (any frame-snapshot frames))
         (not (stack-interpreted? (failure-stack failure)))
         (string? (failure-property failure 'message))
         what
         (plain? (cdr what))
         (list (failure-key failure) (cdr what) (failure-source failure) modules-defined
               (stack-module (failure-stack failure))
               (string->symbol (failure-property failure 'message))))))

(define explanations (make-cache 200 #:by-identity? #t))

(define (explain-recurring! failure)
  "Like explain!, but take the notes from the last such failure if they still hold."
  (define before (failure-notes failure))
  (define wanted (inputs failure))
  (define (holds? explanation)
    (and (< (get-internal-real-time) (explanation-expiry explanation))
         (every eqv? wanted (explanation-inputs explanation))))
  (define (explain)
    (explain! failure)
    (make-explanation wanted (+ (get-internal-real-time) internal-time-units-per-second)
                      (drop (failure-notes failure) (length before))))
  (if wanted
      (let ((explanation (explanations (failure-frames failure) holds? explain)))
        (set-failure-notes! failure (append before (explanation-notes explanation))))
      (explain! failure)))
