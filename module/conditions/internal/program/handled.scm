;;; Finding the error that a failing handler was called for.
;;;
;;; A handler that does not unwind runs on top of the first raise, so the stack has a
;;; second frame of raise-exception.  That gives the place of the first error.  The
;;; error itself is found only if the handler's frame still has it as an argument.

(define-module (conditions internal program handled)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile raise-frames)
  #:use-module (ice-9 match)
  #:use-module (rnrs bytevectors)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal guile variables) (frame-argument-values)
  #:autoload (conditions internal report stack) (trace-frames)
  #:export (raise-being-handled))

(define max-frames-searched 200)

(define (sub-trace trace start end)
  (let ((stack (make-bytevector (* 8 (- end start)))))
    (bytevector-copy! (trace-stack trace) (* 8 start) stack 0 (bytevector-length stack))
    (make-trace stack (trace-module trace) (trace-time trace)
                (filter-map (match-lambda
                              ((index . snapshot)
                               (and (<= start index) (cons (- index start) snapshot))))
                            (trace-snapshots trace)))))

(define (raise-indices trace)
  (filter (lambda (index)
            (raise-address? (bytevector-u64-native-ref (trace-stack trace) (* 8 index))))
          (iota (min max-frames-searched (trace-depth trace)))))

(define (handler-argument ordinal)
  "Return the condition in the frame that raise number ORDINAL on the current stack
has called, counting from 0 at the innermost; or #f."
  (let next ((frame (stack-ref (make-stack #t) 0)) (ordinal ordinal))
    (let ((caller (frame-previous frame)))
      (cond ((not caller) #f)
            ((not (raise-address? (frame-instruction-pointer caller))) (next caller ordinal))
            ((positive? ordinal) (next caller (- ordinal 1)))
            (else (match (frame-argument-values frame)
                    (((? condition? condition)) condition)
                    (_ #f)))))))

(define (passes-on? obj earlier)
  "Return true if OBJ is the condition EARLIER, perhaps with more, or is caused by it."
  (and (condition? obj)
       (or (eq? earlier (wg2:condition-ref obj 'subcondition))
           (lset<= eq? (simple-conditions earlier) (simple-conditions obj)))))

(define (raise-being-handled obj trace)
  "OBJ is being raised, and TRACE is that of the current stack.  If a handler raised
it, return the raise that the handler was called for; or else #f.  The object of
that raise is #f if it is no longer known."
  (let next ((indices (raise-indices trace)) (ordinal 1))
    (match indices
      ((inner outer . _)
       ;; A handler that only passes an error on leaves no frame between two raises.
       (let* ((between (sub-trace trace (+ inner 1) outer))
              (earlier (and (positive? (trace-depth between)) (handler-argument ordinal))))
         (if (if earlier
                 (not (passes-on? obj earlier))
                 (and (positive? (trace-depth between)) (pair? (trace-frames between))))
             (make-raise earlier (sub-trace trace outer (trace-depth trace)))
             (next (cdr indices) (+ ordinal 1)))))
      (_ #f))))
