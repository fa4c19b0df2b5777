;;; A limit on the time that an explainer takes.
;;;
;;; A timer would need a signal or a thread, which belong to the program.  So the
;;; loops that can run long ask whether their time is up.

(define-module (conditions internal base deadline)
  #:export (call-with-deadline
            check-deadline))

(define deadline (make-fluid #f))

;; Reading the clock is a system call, so most checks skip it.
(define checks-per-reading 64)

(define (call-with-deadline seconds thunk)
  "Call THUNK, in which check-deadline raises after about SECONDS of processor time."
  (define checks 0)
  (define end #f)
  (define (check)
    (set! checks (+ checks 1))
    (when (zero? (modulo checks checks-per-reading))
      (let ((now (get-internal-run-time)))
        (cond ((not end) (set! end (+ now (* seconds internal-time-units-per-second))))
              ((> now end) (throw 'deadline-passed))))))
  (with-fluids ((deadline check))
    (thunk)))

(define (check-deadline)
  "Raise an error if the time from call-with-deadline is up."
  (let ((check (fluid-ref deadline)))
    (when check (check))))
