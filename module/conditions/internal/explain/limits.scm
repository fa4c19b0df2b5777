;;; Keeping the stack of an explained program, and what it holds, within bounds.

(define-module (conditions internal explain limits)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile core-format)
  #:use-module (conditions internal stack captures)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (rnrs bytevectors)
  #:use-module ((system vm vm) #:select (call-with-stack-overflow-handler))
  #:autoload (conditions internal guile variables) (frame-dead-slots)
  #:export (call-with-bounded-stack
            release-dead-variables
            watch-heap!))

(define words-per-mebibyte (/ (* 1024 1024) 8))

(define frames-at-each-end 200)

(define (stack-ends)
  "Return a trace of both ends of the current stack, with a gap between them."
  (match (if (%stack-layout-known?) (%stack-ends frames-at-each-end) '(0))
    ((between . addresses)
     (current-trace (uint-list->bytevector (if (zero? between)
                                               addresses
                                               `(,@(list-head addresses frames-at-each-end)
                                                 ,(gap->address between)
                                                 ,@(list-tail addresses frames-at-each-end)))
                                           (native-endianness) 8)))))

(define (call-with-bounded-stack mebibytes thunk)
  "Call THUNK, and raise an error if its stack passes MEBIBYTES.  Guile's would grow until
the memory is gone, and then nothing can be reported.  The error comes after unwinding, since
each look at such a stack copies it."
  (define tag (make-prompt-tag))
  (define unwinding? #f)
  (define (overflow)
    (unless unwinding?
      (set! unwinding? #t)
      (abort-to-prompt tag (stack-ends)))
    ;; Clean-ups run before the stack is cut back.
    words-per-mebibyte)
  (call-with-prompt tag
    (lambda ()
      (call-with-stack-overflow-handler (* mebibytes words-per-mebibyte) thunk overflow))
    (lambda (_ trace)
      (raise-exception
       (%attach (wg2:make-condition
                 '(memory implementation-restriction)
                 'message (simple-format #f "the stack has grown past ~a MiB" mebibytes)
                 'hint "a recursion may have no end; if it has one, raise --max-stack")
                '&backtrace trace)))))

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
  (%after-each-gc!
   (lambda ()
     (let* ((stats (gc-stats))
            (live (- (assq-ref stats 'heap-size) (assq-ref stats 'heap-free-size)))
            (next (max least-limit (* live 3/2))))
       (cond ((> live limit)
              (set! limit next)
              (forget-captures!)
              ;; A suspended copy of the stack would not be where its frames were found.
              (call-with-blocked-asyncs
               (lambda () (false-if-error (call-as-tool (lambda () (release-dead-variables)))))))
             (else (set! limit (min limit next))))))))
