;;; Catching errors together with their backtraces.
;;;
;;; The handlers here only take note of what is raised.  The code that reports it is
;;; loaded after the stack has unwound.

(define-module (conditions internal stack catching)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile handlers)
  #:use-module (conditions internal guile short-cut)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal stack trace)
  #:use-module (conditions internal stack user-code)
  #:use-module (ice-9 match)
  #:autoload (conditions internal stack summary) (trace-during)
  #:export (caught-with-backtrace
            mere-warning?
            error-to-catch?
            call-catching))

(define-public-record caught make-caught
  (object caught-object)
  (trace caught-trace)     ;of its first raise, or #f for a full stack or heap
  (during caught-during)   ;the earlier raise whose handler was running, or #f
  (live caught-live))      ;the trace of the stack that was unwound for it, or #f

(define (caught-with-backtrace caught)
  "Return the object of CAUGHT.  A condition gets its trace, without any values."
  (let ((obj (caught-object caught))
        (trace (caught-trace caught)))
    (if (and trace (condition? obj) (not (condition-trace obj)))
        (%attach obj '&backtrace (make-trace #:like trace #:snapshots '() #:later #f))
        obj)))

(define (mere-warning? obj)
  "Return true if OBJ is a warning, and not also a serious condition."
  (and (%instance? obj (%standard-type '&warning))
       (not (%instance? obj (%standard-type '&serious)))))

(define (error-to-catch? obj)
  "Return true unless OBJ, a raised object, is a warning or a request to stop.  For
Control-C, Guile's web server throws `interrupt', and its REPL `signal'."
  (not (or (%exit-request? obj)
           (mere-warning? obj)
           (memq (%throw-key obj) '(interrupt signal)))))

(define (still-unhandled all)
  "Return the list ALL, which is latest first, in order and without the errors that
the program got over.  One is unhandled if the next came while it was unwinding."
  (if (null? (cdr all))
      all
      (let* ((latest (car all))
             (live (caught-live latest))
             (before (caught-live (cadr all))))
        (if (and live before (not (trace-during live before)))
            (list latest)
            (append (still-unhandled (cdr all))
                    (list (make-caught (caught-object latest)
                                       (or (and live before
                                                (trace-during (caught-trace latest) before))
                                           (caught-trace latest))
                                       #f live)))))))

(define* (call-catching thunk on-caught
                        #:key (catch? error-to-catch?) on-warning find-trace before-unwinding)
  "Return the values of THUNK.  If it raises what CATCH? accepts, unwind, and call
ON-CAUGHT on a list of that and of what the clean-ups raised on the way.
ON-WARNING, if given, is the handler for warnings.  FIND-TRACE, if given, gets what is raised
and a trace of the stack.  It returns a better trace, and the raise whose handler is running.
BEFORE-UNWINDING, if given, is called on what was caught while the stack is still there."
  (define tag (make-prompt-tag 'caught))
  (define all '())

  (define (unwind obj live trace during)
    (let ((caught (make-caught obj trace during live)))
      (when before-unwinding
        (before-unwinding caught))
      (set! all (cons caught all)))
    (abort-to-prompt tag))
  (define (handle-error obj)
    (if (catch? obj)
        (let ((live (current-trace)))
          (if (%exit-request? obj)
              (unwind obj live live #f)
              (unwind-for-error (blame-user-code (%name-files obj #t)) live)))
        (pass-on obj)))
  (define (unwind-for-error obj live)
    (match (and find-trace
                (false-if-error (call-with-values (lambda () (find-trace obj live)) cons)))
      ((trace . during) (unwind obj live trace during))
      (#f (unwind obj live (trace-to-keep obj live) #f))))
  ;; This is a handler of its own, so that handle-error sees the error of returning
  ;; from a raise that cannot be continued.
  (define (handle-warning obj)
    (if (and on-warning (mere-warning? obj))
        (on-warning obj)
        (pass-on obj)))
  ;; Guile reports a full stack or heap only to a handler that unwinds first.  These
  ;; are innermost, or it would complain of skipping the others.
  (define (catching key thunk)
    (with-exception-handler (lambda (obj) (unwind obj #f #f #f)) thunk
      #:unwind? #t #:unwind-for-type key))

  (call-with-prompt tag
    (lambda ()
      (call-with-handler handle-error
        (lambda ()
          (call-with-handler handle-warning
            (lambda ()
              (catching 'out-of-memory (lambda () (catching 'stack-overflow thunk))))))))
    (lambda (_)
      (on-caught (or (false-if-error (still-unhandled all)) (reverse all))))))
