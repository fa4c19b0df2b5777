;;; Keeping the stack of a raise.
;;;
;;; A trace holds only the address of each frame, which is quick to take and
;;; keeps no argument alive.  Names and lines are looked up when they are asked
;;; for, in summary.scm.

(define-module (conditions internal stack trace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:use-module (rnrs bytevectors)
  #:export (received-trace
            received-trace?
            may-name-files?
            trace-depth
            trace-address
            sub-trace
            outer-end?
            trace-hook
            trace-to-keep
            current-trace
            condition-trace
            passing-hook
            gap->address
            address->gap))

(define-public-record <backtrace> make-trace trace?
  (stack #f trace-stack)                ;a bytevector of addresses, or a list of frames
  (module #f trace-module)              ;the current one at the raise, unless it was received
  (time #f trace-time)                  ;of the raise, in seconds
  (snapshots '() trace-snapshots)       ;an alist from the index of a frame to its values
  ;; If those were read after the stack had unwound: #t, or the trace of a new raise.
  (later #f trace-later))

(define (trace-depth trace)
  "Return how many frames TRACE has."
  (quotient (array-length (trace-stack trace)) 8))

(define* (current-trace #:optional (addresses (%stack-addresses)))
  "Return a trace of the current stack, or of those ADDRESSES from it."
  (make-trace #:stack addresses #:module (current-module) #:time (current-time)))

(define (trace-address trace index)
  "Return the address of the frame at INDEX in TRACE, counting from the innermost."
  (bytevector-u64-native-ref (trace-stack trace) (* 8 index)))

;;; In a trace, an odd number stands for frames that were not kept.  No code has such an address.

(define (gap->address count)
  "Return what stands in a trace for COUNT frames."
  (+ (* 2 count) 1))

(define (address->gap address)
  "Return how many frames ADDRESS stands for, or #f if it is a true address, or none."
  (and address (odd? address) (quotient address 2)))

(define (sub-trace trace start end)
  "Return a trace of the frames of TRACE from the index START to END."
  (let ((stack (make-bytevector (* 8 (- end start)))))
    (bytevector-copy! (trace-stack trace) (* 8 start) stack 0 (bytevector-length stack))
    (make-trace #:like trace #:stack stack
                #:snapshots (map (lambda (entry) (cons (- (car entry) start) (cdr entry)))
                                 (filter (lambda (entry) (<= start (car entry)))
                                         (trace-snapshots trace))))))

(define (outer-end? part whole)
  "Return true if the frames of the trace PART are the outermost ones of the trace WHOLE."
  (let ((extra (- (trace-depth whole) (trace-depth part))))
    (and (>= extra 0)
         (bytevector=? (trace-stack part)
                       (trace-stack (sub-trace whole extra (trace-depth whole)))))))

;; Holds #f, or a procedure that is told of each condition that is passed on.
(define passing-hook (make-variable #f))

;; Holds #f, or under `guild explain' a procedure that improves on trace-to-keep.
(define trace-hook (make-variable #f))

(define (trace-to-keep obj trace)
  "Return the trace to keep in OBJ, which is being raised.  TRACE is of the current stack."
  (let ((hook (variable-ref trace-hook)))
    (if hook (hook obj trace) trace)))

(define (received-trace frames)
  "Return a trace of FRAMES, which were looked up in another process."
  (make-trace #:stack frames))

(define (received-trace? trace)
  "Return true if TRACE came from received-trace."
  (not (trace-module trace)))

(define (condition-trace obj)
  "Return the trace of the first raise of OBJ, or #f."
  (let ((traces (if (condition? obj) (%attachments obj '&backtrace) '())))
    (and (pair? traces) (trace? (car traces)) (car traces))))

;; An object, with the trace of one raise of it; or #f for a full stack or heap.
(define-public-record raise make-raise
  (object raise-object)
  (trace raise-trace))

;; What the sender of a datum found out, which its receiver could not.
(define-public-record diagnosis make-diagnosis
  (location diagnosis-location) ;(file line column) as in the datum, or #f
  (interpreted? diagnosis-interpreted?)
  (hints diagnosis-hints))

(define (may-name-files? obj)
  "Return true if a report of OBJ might look at files or modules."
  (and (condition? obj)
       (or (condition-trace obj)
           (%throw-key obj)
           (wg2:condition-ref obj 'source)
           (condition-of-type? obj '(not-found))
           (pair? (%attachments obj '&received)))
       #t))
