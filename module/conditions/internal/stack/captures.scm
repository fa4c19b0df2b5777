;;; Copies of the stack, from which `guild explain' reads values after it has unwound.
;;;
;;; A program may catch an error and raise it again, or keep it in a group.  To print the values
;;; at each raise would be slow, and would run the program's printers.  So the stack is only
;;; copied, and only for the first errors from each place: see captures.h.

(define-module (conditions internal stack captures)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:export (keep-stack!
            kept-stack
            recent-captures
            forget-captures!
            last-returned-from
            note-return!))

;; The stack has the frames of the trace at its outer end.
(define-public-record capture make-capture
  (trace capture-trace)
  (stack capture-stack)
  (objects capture-objects))            ;a list of what was raised, if the frames may not tell

;;; For the traces in conditions.  Those must not hold values, which would reach logs.

(define stacks (make-weak-key-hash-table))

(define (keep-stack! trace)
  "Keep a copy of the current stack for as long as TRACE, which is of its outer end."
  (and=> (%copy-stack) (lambda (stack) (hashq-set! stacks (trace-stack trace) stack))))

(define (kept-stack trace)
  "Return the stack that is kept for TRACE, or #f."
  (hashq-ref stacks (trace-stack trace)))

;;; For errors that may be raised again.

(define (recent-captures)
  "Return the stacks that were unwound lately, the latest first."
  (map (match-lambda
         (#(_ addresses stack module time objects)
          (make-capture (make-trace #:stack addresses #:module module #:time time) stack objects)))
       (variable-ref (%recent-captures))))

(define (forget-captures!)
  "Let go of all the copies, and of the objects in them."
  (variable-set! (%recent-captures) '())
  (hash-clear! stacks))

;;; For handlers that return, after which Guile no longer has their error.

(define frames-to-compare 16)
(define returned-from (make-thread-local-fluid #f))

(define (note-return! obj)
  "Note, for last-returned-from, that the handler for OBJ is about to return."
  (fluid-set! returned-from (make-raise obj (current-trace (%stack-addresses frames-to-compare)))))

(define (last-returned-from)
  "Return the last raise from which such a handler returned in this thread, or #f.  Its trace
has only the innermost frames."
  (fluid-ref returned-from))
