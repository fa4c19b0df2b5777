;;; Telling an error that was passed on from one that a handler raised.
;;;
;;; A handler that does not unwind runs on top of the first raise, so the stack has a
;;; second frame of raise-exception.  That gives the place of the first error.  The
;;; error itself is found only if a frame of the handler still has it as an argument.

(define-module (conditions internal stack raises)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile raise-frames)
  #:use-module (conditions internal stack captures)
  #:use-module (conditions internal stack throws)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal guile variables) (frame-argument-values frame-variables)
  #:autoload (conditions internal stack summary) (trace-frames users-address?)
  #:export (stack-frames-between
            from-first-raise
            first-raise-among
            raise-being-handled
            non-continuable?
            unwinding-for))

(define max-frames-searched 1000)

(define (raise-indices trace)
  (filter (lambda (index) (raise-address? (trace-address trace index)))
          (iota (min max-frames-searched (trace-depth trace)))))

(define (stack-frames-between stack trace start end)
  "Return an alist from the indices START to END in TRACE to the frames of STACK.  The two
differ only at their inner ends."
  (let* ((offset (- (stack-length stack) (trace-depth trace)))
         (start (max start (- offset))))
    (let next ((index start) (frame (and (< start end) (stack-ref stack (+ start offset)))))
      (if (and frame (< index end))
          (acons index frame (next (+ index 1) (frame-previous frame)))
          '()))))

(define (users-frames? trace start end)
  (and (< start end) (pair? (trace-frames (sub-trace trace start end)))))

;;; The same error.

(define (same-error? obj earlier)
  "Return true if OBJ is the raised object EARLIER, perhaps with more, or thrown again."
  (or (eq? obj earlier)
      (thrown-again? obj earlier)
      (and (condition? obj) (condition? earlier)
           (match (simple-conditions earlier)
             (() #f)
             (parts (lset<= eq? parts (simple-conditions obj)))))))

(define (has-error? values obj)
  "Return true if the list VALUES has the raised OBJ in it, or is its key and arguments."
  (or (any (lambda (value) (same-error? obj value)) values)
      (match values
        ((key . rest) (or (thrown-as? obj key rest)
                          (and (= (length rest) 1) (thrown-as? obj key (car rest)))))
        (() #f))))

(define (handler-arguments stack trace outer)
  "Return the arguments of the frame that the raise at index OUTER in TRACE has called."
  (match (stack-frames-between stack trace (- outer 1) outer)
    (((_ . frame)) (frame-argument-values frame))
    (_ #f)))

(define (held-between? obj stack trace start end)
  "Return true if a frame from the index START to END in TRACE has OBJ among its arguments."
  (any (match-lambda ((_ . frame) (has-error? (or (frame-argument-values frame) '()) obj)))
       (stack-frames-between stack trace start end)))

(define (from-first-raise obj trace stack)
  "OBJ is raised at TRACE, whose frames the promise STACK has.  Return TRACE without the
handlers that only passed OBJ on."
  (let next ((indices (raise-indices trace)) (start 0))
    (match indices
      ((inner outer . _)
       (cond ((not (users-frames? trace (+ inner 1) outer)) (next (cdr indices) start))
             ((held-between? obj (force stack) trace (max (+ inner 1) (- outer 4)) outer)
              (next (cdr indices) outer))
             (else (next '() start))))
      (_ (if (zero? start) trace (sub-trace trace start (trace-depth trace)))))))

;;; An error that was caught, and is raised again.

(define max-handler-frames 8)

(define (caught-in? capture obj)
  "Return true if CAPTURE was taken as the stack unwound for OBJ."
  (let ((trace (capture-trace capture)))
    (match (raise-indices trace)
      (() #f)
      ((raise . _)
       (or (has-error? (capture-objects capture) obj)
           (held-between? obj (capture-stack capture) trace
                          (max 0 (- raise max-handler-frames)) raise))))))

(define (unwinding-for obj)
  "Return the trace of the raise of OBJ, if it is the latest for which the stack was unwound."
  (match (recent-captures)
    ((capture . _) (and (caught-in? capture obj) (capture-trace capture)))
    (() #f)))

(define (handler-callers obj trace stack)
  "Return a trace of the callers of each inner frame of TRACE that has OBJ, as a handler would."
  (define (callers index)
    (sub-trace trace (min (+ index 1) (trace-depth trace)) (trace-depth trace)))
  (let ((start (match (raise-indices trace) (() 0) ((raise . _) (+ raise 1)))))
    (append-map (match-lambda
                  ((index . frame)
                   (cond ((not (users-address? (frame-instruction-pointer frame))) '())
                         ((not (or (has-error? (or (frame-argument-values frame) '()) obj)
                                   (has-error? (map cdr (frame-variables frame)) obj)))
                          '())
                         ((frame-procedure-name frame) (list (callers index)))
                         ;; The frame with Guile's `guard' calls its clause from a new place.
                         (else (list (callers index) (callers (+ index 1)))))))
                (stack-frames-between stack trace start
                                      (min (trace-depth trace) (+ start max-handler-frames))))))

(define (first-raise-among captures obj trace stack)
  "OBJ is raised at TRACE, whose frames STACK has.  If a handler raises it that caught it at
one of CAPTURES, return the trace and the stack of its first raise; or else #f and #f."
  (let ((callers (if (null? captures) '() (handler-callers obj trace stack))))
    (match (find-tail (lambda (capture)
                        (and (any (lambda (outer) (outer-end? outer (capture-trace capture)))
                                  callers)
                             (caught-in? capture obj)))
                      captures)
      (#f (values #f #f))
      ((capture . earlier)
       (let* ((stack (capture-stack capture))
              (whole (capture-trace capture))
              (trace (from-first-raise obj
                                       (sub-trace whole (car (raise-indices whole))
                                                  (trace-depth whole))
                                       (delay stack))))
         (receive (first first-stack) (first-raise-among earlier obj trace stack)
           (if first (values first first-stack) (values trace stack))))))))

;;; An error in a handler.

(define (non-continuable? obj)
  "Return true if OBJ is what Guile raises when a handler returns, and may not."
  (%instance? obj (%standard-type '&non-continuable)))

(define (returned-from trace raise)
  "Return what was raised at index RAISE in TRACE, if its handler was seen to return; or #f."
  (match (last-returned-from)
    (#f #f)
    (noted
     (match (raise-indices (raise-trace noted))
       (() #f)
       ((index . _)
        (and (every (lambda (offset)
                      (and (< (+ raise offset) (trace-depth trace))
                           (= (trace-address trace (+ raise offset))
                              (trace-address (raise-trace noted) (+ index offset)))))
                    (iota (- (trace-depth (raise-trace noted)) index 1) 1))
             (raise-object noted)))))))

(define (raise-being-handled obj trace stack)
  "OBJ is first raised at TRACE, whose frames the promise STACK has.  If a handler raised it,
or returned, return the raise that the handler was called for; or else #f.  The object of that
raise is #f if it is no longer known."
  (define (raise-at index earlier)
    (make-raise earlier (sub-trace trace index (trace-depth trace))))
  (let next ((indices (raise-indices trace)))
    (match indices
      ((inner outer . _)
       ;; A handler that only passes an error on leaves no frame between two raises.
       (match (and (< (+ inner 1) outer) (handler-arguments (force stack) trace outer))
         (((? condition? earlier))
          (if (or (same-error? obj earlier)
                  (and (condition? obj) (eq? earlier (wg2:condition-ref obj 'subcondition))))
              (next (cdr indices))
              (raise-at outer earlier)))
         (_ (cond ((users-frames? trace (+ inner 1) outer) (raise-at outer #f))
                  ((and (non-continuable? obj) (returned-from trace outer))
                   => (lambda (earlier) (raise-at outer earlier)))
                  (else (next (cdr indices)))))))
      (_ #f))))
