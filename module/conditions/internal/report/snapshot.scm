;;; The values in the frames of the current stack.
;;;
;;; They are printed at once, since a clean-up may change them before the report
;;; is written.  A trace that has them is never put in a condition, so they reach
;;; no datum and no log.

(define-module (conditions internal report snapshot)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal fallback)
  #:use-module (conditions internal guile stack)
  #:use-module (conditions internal report values)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (trace-with-values
            argument-texts))

(define frames-with-values 100)  ;at each end of the stack
(define argument-width 60)

(define (argument-texts snapshot)
  "Return the arguments in SNAPSHOT, as texts."
  snapshot)

(define (take-snapshot frame)
  (render-some (lambda (value) (shorten (written value) argument-width))
               (match (frame-argument-list frame)
                 ((? list? all) all)
                 (dotted (list dotted)))))

(define (trace-with-values)
  "Return a trace of the current stack, with snapshots of its frames."
  (let* ((trace (current-trace))
         (frames (let outward ((frame (stack-ref (make-stack #t) 0)) (frames '()))
                   (if frame (outward (frame-previous frame) (cons frame frames)) frames)))
         ;; The two stacks differ at their inner ends, so count from the outer.
         (depth (trace-depth trace))
         (count (min depth (length frames))))
    (make-trace (trace-stack trace) (trace-module trace) (trace-time trace)
                (fold (lambda (frame level snapshots)
                        (match (and (or (< level frames-with-values)
                                        (> level (- count frames-with-values)))
                                    (false-if-error (take-snapshot frame)))
                          (#f snapshots)
                          (snapshot (acons (- depth level 1) snapshot snapshots))))
                      '() frames (iota count)))))
