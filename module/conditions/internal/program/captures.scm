;;; Copies of the stack, from which `guild explain' reads values after it has unwound.
;;;
;;; A program may catch an error and raise it again, or keep it in a group.  To print the values
;;; at each raise would be slow, and would run the program's printers.  So the stack is only
;;; copied, and only for the first errors from each place.

(define-module (conditions internal program captures)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal support)
  #:use-module (rnrs bytevectors)
  #:export (capture-trace
            capture-stack
            capture-objects
            keep-stack!
            kept-stack
            note-unwinding!
            recent-captures
            forget-captures!
            noting-return
            last-returned-from))

;; The stack has the frames of the trace at its outer end.
(define-plain-record capture make-capture
  (trace capture-trace)
  (stack capture-stack)
  (objects capture-objects))            ;a list of what was raised, if the frames may not tell

(define frames-per-place 16)
(define copies-per-place 100)
(define max-depth 5000)
(define counts (make-bytevector 4096 0))

(define (place-of addresses)
  (let next ((index 0) (sum 0))
    (if (< index (bytevector-length addresses))
        (next (+ index 8) (logand (+ (* sum 31) (ash (bytevector-u16-native-ref addresses index) -2)
                                     (bytevector-u16-native-ref addresses (+ index 6)))
                                  4095))
        sum)))

(define (may-copy? place)
  (let ((count (bytevector-u8-ref counts place)))
    (and (< count copies-per-place)
         (begin (bytevector-u8-set! counts place (+ count 1))
                (< (bytevector-length (%stack-addresses max-depth)) (* 8 max-depth))))))

;;; For the traces in conditions.  Those must not hold values, which would reach logs.

(define stacks (make-weak-key-hash-table))

(define (keep-stack! trace)
  "Keep a copy of the current stack for as long as TRACE, which is of its outer end."
  (when (may-copy? (place-of (%stack-addresses frames-per-place)))
    (hashq-set! stacks (trace-stack trace) (make-stack #t))))

(define (kept-stack trace)
  "Return the stack that is kept for TRACE, or #f."
  (hashq-ref stacks (trace-stack trace)))

;;; For errors that may be raised again.

(define max-recent 16)
(define recent '())                     ;pairs of a place and a capture, latest first

(define (note-unwinding! . objects)
  "Note that the current stack is about to be unwound, perhaps for an error.  OBJECTS has that,
if it is known."
  (let ((place (place-of (%stack-addresses frames-per-place)))
        (earlier recent))
    (set! recent
          (if (may-copy? place)
              (acons place (make-capture (current-trace) (make-stack #t) objects)
                     (list-head earlier (min max-recent (length earlier))))
              ;; An older one could pass for this one.
              (filter (lambda (entry) (not (= (car entry) place))) earlier)))))

(define (recent-captures)
  "Return the stacks that were unwound lately, the latest first."
  (map cdr recent))

(define (forget-captures!)
  "Let go of all the copies, and of the objects in them."
  (set! recent '())
  (hash-clear! stacks))

;;; For handlers that return, after which Guile no longer has their error.

(define returned-from (make-thread-local-fluid #f))

(define (noting-return handler)
  "Return a handler like HANDLER, for last-returned-from."
  (lambda (obj)
    (call-with-values (lambda () (handler obj))
      (lambda results
        (fluid-set! returned-from
                    (make-raise obj (make-trace (%stack-addresses frames-per-place) #f #f '())))
        (apply values results)))))

(define (last-returned-from)
  "Return the last raise from which such a handler returned in this thread, or #f.  Its trace
has only the innermost frames."
  (fluid-ref returned-from))
