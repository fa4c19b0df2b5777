;;; Keeping the stack of an explained program, and what it holds, within bounds.

(define-module (conditions internal guile live-stack)
  #:use-module (conditions internal core)
  #:use-module (conditions internal fallback)
  #:use-module ((system vm vm) #:select (call-with-stack-overflow-handler))
  #:autoload (conditions internal guile variables) (frame-dead-slots)
  #:export (call-with-bounded-stack
            release-dead-variables
            watch-heap!))

(define words-per-mebibyte (/ (* 1024 1024) 8))

(define (call-with-bounded-stack mebibytes thunk)
  "Call THUNK, and raise an error if its stack passes MEBIBYTES.  Guile's would grow until
the memory is gone, and then nothing can be reported."
  (define raised? #f)
  (define (overflow)
    (set! raised? (not raised?))
    (if raised?
        (raise-exception
         (wg2:make-condition '(memory implementation-restriction)
                             'message (simple-format #f "the stack has grown past ~a MiB" mebibytes)
                             'hint "a recursion may have no end; if it has, raise --max-stack"))
        ;; Clean-ups run before the stack is cut back.
        words-per-mebibyte))
  (call-with-stack-overflow-handler (* mebibytes words-per-mebibyte) thunk overflow))

;;; Explained code keeps the variables that optimized code would drop.  One of them may be
;;; the head of a stream with no end.  So each time that a large heap has grown, they go.

(define max-frames 2000)

(define (release-dead-variables)
  "Clear the variables that the explained frames of this thread will not use again."
  (let outward ((frame (stack-ref (make-stack #t) 0)) (left max-frames))
    (when (and frame (positive? left))
      (for-each (lambda (slot) (%clear-slot! (frame-address frame) slot))
                (frame-dead-slots frame))
      (outward (frame-previous frame) (- left 1)))))

(define least-limit (* 16 1024 1024))

(define (watch-heap!)
  "From now on, release dead variables whenever the live objects have grown by half."
  (define limit least-limit)
  (add-hook! after-gc-hook
             (lambda ()
               (let* ((stats (gc-stats))
                      (live (- (assq-ref stats 'heap-size) (assq-ref stats 'heap-free-size)))
                      (next (max least-limit (* live 3/2))))
                 (cond ((> live limit)
                        (set! limit next)
                        (false-if-error (release-dead-variables)))
                       (else (set! limit (min limit next))))))))
