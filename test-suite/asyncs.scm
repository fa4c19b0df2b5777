;;; An async, a signal handler or after-gc-hook can run between any two steps of a
;;; guard.  Here a hook of the virtual machine stands in for it, at every step.
;;;
;;; The programs pass through each state of (conditions internal guile short-cut):
;;; off; being turned on; in a body; looking for the first handler; in a guard's
;;; tests; looking for the handlers outside those; in one of them; and unwinding.

(use-modules (conditions)
             (conditions internal guile short-cut)
             (srfi srfi-1)
             (srfi srfi-64)
             (system vm vm))

(test-begin "asyncs")

(define (call-with-interruptions add-hook! remove-hook! interrupt thunk)
  "Call THUNK, and call INTERRUPT each time that a hook of the machine runs."
  (define (hook . _) (interrupt))
  (define engine (vm-engine))
  ;; A collection inside a hook clears live slots of the frame that it interrupted.
  (dynamic-wind
    (lambda () (gc-disable) (set-vm-engine! 'debug) (add-hook! hook))
    (lambda ()
      (call-with-vm (lambda ()
                      (set-vm-trace-level! 1)
                      (let ((result (thunk)))
                        (set-vm-trace-level! 0)
                        result))))
    (lambda ()
      (set-vm-trace-level! 0)
      (remove-hook! hook)
      (set-vm-engine! engine)
      (gc-enable))))

(define (at-each-instruction interrupt thunk)
  (call-with-interruptions vm-add-next-hook! vm-remove-next-hook! interrupt thunk))

(define (at-each-call interrupt thunk)
  (call-with-interruptions vm-add-apply-hook! vm-remove-apply-hook! interrupt thunk))

(define-syntax-rule (programs (name expected body) ...)
  (list (list name 'expected (lambda () body)) ...))

(define-syntax-rule (declining body)
  (guard (e ((eq? e 'never) 'wrong)) body))

(define-syntax-rule (taking body)
  (guard (e ((eq? e 'outer) 'taken)) body))

(define selective-programs
  (programs
   ("a body returns" 1 (taking 1))
   ("a guard takes it" taken (taking (raise 'outer)))
   ("a guard declines" taken (taking (declining (declining (raise 'outer)))))
   ("catch takes it" key (catch 'key (lambda () (declining (throw 'key))) identity))
   ("a context passes it on" taken
    (taking (with-condition-context "c" (declining (raise 'outer)))))))

;; These have a handler that would take an async's raise too.
(define other-programs
  (programs
   ("a total guard's body returns" 1 (guard (e (else 'wrong)) 1))
   ("a total guard takes it" outer (guard (e (else e)) (declining (raise 'outer))))
   ("a test raises" taken (taking (guard (e ((raise 'outer) 'wrong)) (raise 'first))))
   ("a test has a guard" taken
    (guard (e ((taking (raise 'outer)) => identity)) (raise 'first)))
   ("a handler returns" 2
    (with-exception-handler 1+ (lambda () (declining (raise-continuable 1)))))))

(define (handles-its-own-raises?)
  (and (guard (e ((eq? e 'inner) #t)) (raise 'inner))
       (guard (e ((eq? e 'inner) #t)) (declining (raise 'inner)))
       (guard (e (else (eq? e 'inner))) (declining (raise 'inner)))
       (guard (e ((eq? e 'inner) #t)) (guard (e ((raise 'inner) #f)) (raise 'first)))))

(define (catching-all thunk)
  (with-exception-handler (lambda (obj) (list 'escaped obj)) thunk #:unwind? #t))

(define (turn-off!)
  (fluid-set! remaining #f))

(define (check-guards-in-asyncs name expected program)
  (define runs 0)
  (define handled 0)
  (define (interrupt)
    (set! runs (+ runs 1))
    (when (handles-its-own-raises?)
      (set! handled (+ handled 1))))
  (turn-off!)
  (test-equal (string-append name ", and each async's guards take their own raises")
    (list expected #t 0)
    (let ((result (catching-all (lambda () (at-each-instruction interrupt program)))))
      (list result (> runs 50) (- runs handled)))))

(define (sightings-of-raise-at step program)
  "Raise from an async at call STEP of PROGRAM.  Return how often a handler around
PROGRAM saw that, or #f if PROGRAM has fewer calls."
  (define calls 0)
  (define sightings 0)
  (define (interrupt)
    (set! calls (+ calls 1))
    (when (= calls step)
      (raise-continuable 'signal)))
  (define (count-sighting obj)
    (when (eq? obj 'signal)
      (set! sightings (+ sightings 1))))
  (turn-off!)
  (catching-all
   (lambda ()
     (with-exception-handler count-sighting (lambda () (at-each-call interrupt program)))))
  (and (>= calls step) sightings))

(define (check-raises-from-asyncs name program)
  (test-equal (string-append name ", and an async's raise goes out once") '(1)
    (let next ((step 1) (counts '()))
      (let ((sightings (sightings-of-raise-at step program)))
        (if sightings
            (next (+ step 1) (lset-adjoin = counts sightings))
            counts)))))

(for-each
 (lambda (short-cut)
   (define (name row)
     (simple-format #f "short cut ~a: ~a" short-cut (first row)))
   (use-short-cut! short-cut)
   (for-each (lambda (row) (check-guards-in-asyncs (name row) (second row) (third row)))
             (append selective-programs other-programs))
   (for-each (lambda (row) (check-raises-from-asyncs (name row) (third row)))
             selective-programs))
 '(always never))

(use-short-cut! 'helpful)

(test-equal "a real async, a signal handler and after-gc-hook can run in a guard's tests"
  '(#t #t #t)
  (map (lambda (arrange)
         (let* ((result 'pending)
                (interrupt (lambda _ (set! result (handles-its-own-raises?)))))
           (taking (guard (e ((begin (arrange interrupt)
                                     (while (eq? result 'pending) (usleep 100))
                                     #f)
                              'wrong))
                     (raise 'outer)))
           result))
       (list system-async-mark
             (lambda (interrupt) (sigaction SIGUSR1 interrupt) (kill (getpid) SIGUSR1))
             (lambda (interrupt)
               (add-hook! after-gc-hook interrupt)
               (gc)
               (usleep 100)
               (remove-hook! after-gc-hook interrupt)))))

(test-end "asyncs")
