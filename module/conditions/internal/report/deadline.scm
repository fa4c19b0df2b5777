;;; A limit on the time that an explainer takes.
;;;
;;; A timer would need a signal or a thread, which belong to the program.  So the
;;; loops that can run long ask whether their time is up.

(define-module (conditions internal report deadline)
  #:export (call-with-deadline
            check-deadline))

(define deadline (make-fluid #f))

(define (call-with-deadline seconds thunk)
  "Call THUNK, in which check-deadline raises after SECONDS of processor time."
  ;; Reading the clock is a system call, so it starts only at the first check.
  (with-fluids ((deadline (cons seconds #f)))
    (thunk)))

(define (check-deadline)
  "Raise an error if the time from call-with-deadline is up."
  (let ((limit (fluid-ref deadline)))
    (cond ((not limit) #t)
          ((not (cdr limit))
           (set-cdr! limit (+ (get-internal-run-time)
                              (* (car limit) internal-time-units-per-second))))
          ((> (get-internal-run-time) (cdr limit)) (throw 'deadline-passed)))))
