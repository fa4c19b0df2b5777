;;; Keeping the stack of a raise.
;;;
;;; A trace holds only the address of each frame, which is quick to take and
;;; keeps no argument alive.  Names and lines are looked up when they are asked
;;; for, in (conditions internal report frames).

(define-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal support)
  #:export (make-trace
            trace?
            trace-stack
            trace-module
            trace-time
            trace-arguments
            received-trace
            received-trace?
            has-scene?
            trace-depth
            current-trace
            condition-trace))

(define-plain-record backtrace make-trace trace?
  (stack trace-stack)           ;a bytevector of addresses, or a list of frames
  (module trace-module)         ;the current one at the raise
  (time trace-time)             ;of the raise, in seconds
  (arguments trace-arguments))  ;pairs of the index of a frame and a text

(define (trace-depth trace)
  "Return how many frames TRACE has."
  (quotient (array-length (trace-stack trace)) 8))

(define (current-trace)
  "Return a trace of the current stack."
  (make-trace (%stack-addresses) (current-module) (current-time) '()))

(define (received-trace frames)
  "Return a trace of FRAMES, which were looked up in another process."
  (make-trace frames #f #f '()))

(define (received-trace? trace)
  "Return true if TRACE came from received-trace."
  (not (trace-module trace)))

(define (condition-trace obj)
  "Return the trace of the first raise of OBJ, or #f."
  (let ((traces (if (condition? obj) (%attachments obj '&backtrace) '())))
    (and (pair? traces) (trace? (car traces)) (car traces))))

(define (has-scene? obj)
  "Return true if a report of OBJ might look at files or modules."
  (and (condition? obj)
       (or (condition-trace obj)
           (%throw-key obj)
           (wg2:condition-ref obj 'source)
           (condition-of-type? obj '(not-found))
           (pair? (%attachments obj '&received)))
       #t))
