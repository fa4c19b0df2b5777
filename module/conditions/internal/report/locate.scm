;;; Choosing the place of a failure, and its excerpt.

(define-module (conditions internal report locate)
  #:use-module (conditions internal report excerpt)
  #:use-module (conditions internal report failure)
  #:use-module (conditions internal report fields)
  #:use-module (conditions internal report files)
  #:use-module (conditions internal report repeats)
  #:use-module (conditions internal report source)
  #:use-module (conditions internal report values)
  #:use-module (ice-9 match)
  #:autoload (conditions internal report forms) (form-at form-operator)
  #:export (locate!
            located-hook
            move-to!
            failure-form))

(define (failure-form failure)
  "Return the source form at the place of FAILURE, or #f."
  (form-at-location (failure-source failure) (failure-location failure)))

(define (form-at-location source location)
  (and source
       (form-at (source-forms source) (location-line location) (location-column location))))

(define (set-place! failure location source)
  (set-failure-location! failure location)
  (set-failure-source! failure source)
  (set-failure-excerpt!
   failure
   (and source
        (location-excerpt source location
                          (and (eq? (failure-key failure) 'unbound-variable)
                               (displayed (failure-property failure 'what)))))))

(define (source-at-raise failure file)
  "Return the source in FILE, unless it has changed since FAILURE was raised."
  (read-source file (and=> (and=> (failure-stack failure) stack-time) 1+)))

(define (move-to! failure location)
  "Make LOCATION the place of FAILURE."
  (set-place! failure location (source-at-raise failure (location-file location))))

(define (named-location failure)
  "Return the place that the condition of FAILURE names itself, or #f."
  (define key (failure-key failure))
  (define read-error? (eq? key 'read-error))
  (match (stated-location (failure-properties failure) (if read-error? 'what 'source))
    (#f #f)
    (at (make-location
         #:file (or (and (memq key '(read-error syntax-error)) (find-source (location-file at)))
                    (location-file at))
         #:line (location-line at)
         ;; The reader counts from 1, and has passed the character at fault.
         #:column (if read-error? (max 0 (- (location-column at) 2)) (location-column at))
         #:in-message? read-error?))))

(define (calls? caller callee)
  "Return true if the frame CALLER is at a call of the frame CALLEE, by its name."
  (and (frame-name callee)
       (eq? (frame-name callee)
            (and=> (form-at-location (frame-source-file caller) (frame-location caller))
                   form-operator))))

(define (blamed-frame failure)
  "Return the user's innermost frame, or #f.  A procedure finds its own
arguments wrong, but the mistake is in the call, if that is still there."
  (match (filter frame-location (take-at-most 2 (failure-frames failure)))
    (() #f)
    ((callee caller)
     (if (and (memq (failure-key failure) '(wrong-number-of-args keyword-argument-error))
              (eq? callee (failure-raising-frame failure))
              (calls? caller callee))
         caller
         callee))
    ((frame) frame)))

;; Runs on the place of each failure that was found on its stack.
(define located-hook (make-hook 1))

(define (drop-failed-application! failure)
  "Guile makes a frame to call what is no procedure, which passes for its caller's."
  (match (cons (failure-throw-arguments failure) (failure-frames failure))
    (((_ "Wrong type to apply: ~S" . _) first second . rest)
     (let ((stack (failure-stack failure)))
       (when (and (null? (stack-callees stack)) (frame-code-address first)
                  (eqv? (frame-code-address first) (frame-code-address second)))
         (set-failure-stack! failure
                             (make-stack-summary #:frames (cons second rest)
                                                 #:callees (list first)
                                                 #:module (stack-module stack)
                                                 #:time (stack-time stack)
                                                 #:interpreted? (stack-interpreted? stack)))
         (when (pair? (failure-backtrace failure))
           (set-failure-backtrace! failure (shorten-backtrace (cons second rest)))))))
    (_ #f)))

(define (locate! failure)
  "Give FAILURE its location, source and excerpt, as far as they are known.
Return true if the condition named the place itself."
  (drop-failed-application! failure)
  (match (named-location failure)
    (#f (and=> (blamed-frame failure)
               (lambda (frame)
                 (run-hook located-hook (frame-location frame))
                 (set-place! failure (frame-location frame) (frame-source-file frame))))
        #f)
    (location (move-to! failure location) #t)))
