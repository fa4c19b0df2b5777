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
            trace-depth
            current-trace
            condition-trace))

(define-plain-record backtrace make-trace trace?
  (stack trace-stack)           ;a bytevector of addresses
  (module trace-module)         ;the current one at the raise
  (time trace-time)             ;of the raise, in seconds
  (arguments trace-arguments))  ;pairs of the index of a frame and a text

(define (trace-depth trace)
  "Return how many frames TRACE has."
  (quotient (array-length (trace-stack trace)) 8))

(define (current-trace)
  "Return a trace of the current stack."
  (make-trace (%stack-addresses) (current-module) (current-time) '()))

(define (condition-trace obj)
  "Return the trace of the first raise of OBJ, or #f."
  (let ((traces (if (condition? obj) (%attachments obj '&backtrace) '())))
    (and (pair? traces) (trace? (car traces)) (car traces))))
