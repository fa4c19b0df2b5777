;;; Writing to a port that several threads or fibers share.

(define-module (conditions internal report output)
  #:use-module (ice-9 threads)
  #:export (write-whole))

(define port-locks (make-weak-key-hash-table))
(define table-lock (make-mutex))

(define (port-lock port)
  (with-mutex table-lock
    (or (hashq-ref port-locks port)
        ;; A custom port may itself report something.
        (let ((lock (make-recursive-mutex)))
          (hashq-set! port-locks port lock)
          lock))))

(define (flush-without-suspending port)
  (let* ((module (resolve-module '(ice-9 suspendable-ports) #f #:ensure #f))
         (waiter (and module (module-ref module 'current-write-waiter #f))))
    (if waiter
        (parameterize ((waiter (lambda (port) (select '() (list (fileno port)) '()))))
          (force-output port))
        (force-output port))))

(define* (write-whole text port #:key flush?)
  "Write the string TEXT to PORT, with nothing from another such call in between."
  ;; A mutex belongs to a thread, so a fiber that holds one must not be suspended.
  ;; Fibers are preempted by an async.
  (call-with-blocked-asyncs
   (lambda ()
     (with-mutex (port-lock port)
       (display text port)
       (when flush?
         (flush-without-suspending port))))))
