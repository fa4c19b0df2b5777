;;; Choosing the place of a failure, and its excerpt.

(define-module (conditions internal report locate)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal source excerpt)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal stack frames)
  #:use-module (conditions internal stack repeats)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal source binders) (binds-as?)
  #:autoload (conditions internal source bindings) (procedure-form?)
  #:autoload (conditions internal source forms) (form-ancestors form-operator)
  #:export (locate!
            located-hook
            move-to!))

(define (set-location! failure location source)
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
  (set-location! failure location (source-at-raise failure (location-file location))))

(define (named-location failure)
  "Return the place that the condition of FAILURE names itself, or #f."
  (and=> (own-location (failure-object failure))
         (lambda (at)
           (case (failure-key failure)
             ;; The reader counts from 1, and has passed the character at fault.
             ((read-error) (make-location #:like (real-location at) #:in-message? #t
                                          #:column (max 0 (- (location-column at) 2))))
             ((syntax-error) (real-location at))
             (else at)))))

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

(define* (set-frames! failure frames callees #:key keep-backtrace?)
  (set-failure-stack! failure (make-stack-summary #:like (failure-stack failure)
                                                  #:frames frames #:callees callees))
  (when (and (pair? (failure-backtrace failure)) (not keep-backtrace?))
    (set-failure-backtrace! failure (shorten-backtrace frames))))

(define (drop-failed-application! failure)
  "Guile makes a frame to call what is no procedure, which passes for its caller's."
  (match (cons (failure-throw-arguments failure) (failure-frames failure))
    (((_ "Wrong type to apply: ~S" . _) first second . rest)
     (when (and (null? (stack-callees (failure-stack failure))) (frame-code-address first)
                (eqv? (frame-code-address first) (frame-code-address second)))
       (set-frames! failure (cons second rest) (list first))))
    (_ #f)))

(define (frame-form frame)
  (and (frame-location frame) (form-at-location (frame-source-file frame) (frame-location frame))))

(define (macros-thunk? frame caller)
  "Return true if FRAME runs the body of the form that CALLER is at, as a thunk that the user did
not write."
  (and (not (frame-name frame))
       (frame-snapshot frame) (frame-snapshot caller)
       (snapshot-explained? (frame-snapshot frame)) (snapshot-explained? (frame-snapshot caller))
       (null? (snapshot-arguments (frame-snapshot frame)))
       (let ((body (frame-form frame))
             (form (frame-form caller)))
         (and body form
              (eq? form (find (lambda (outer) (or (eq? outer form) (procedure-form? outer)))
                              (cons body (form-ancestors body))))))))

(define (merge-variables inner outer)
  (append inner (remove (lambda (variable) (assq (car variable) inner)) outer)))

(define (joined-frame inner outer)
  (define (both field join)
    (join (field (frame-snapshot inner)) (field (frame-snapshot outer))))
  (make-frame #:like outer #:location (frame-location inner)
              #:snapshot (make-snapshot #:like (frame-snapshot outer)
                                        #:variables (both snapshot-variables merge-variables)
                                        #:assigned (both snapshot-assigned append)
                                        #:input (both snapshot-input (lambda (a b) (or a b))))))

(define (join-thunks! failure)
  "Give the body of a form such as `guard' no frame but that of the procedure around it."
  (when (and (pair? (failure-frames failure)) (frame-snapshot (car (failure-frames failure))))
    (set-frames! failure
                 (let next ((frames (failure-frames failure)) (done '()))
                   (match frames
                     (() (reverse! done))
                     ((frame . rest)
                      (if (and (pair? rest) (macros-thunk? frame (car rest)))
                          (next (cons (joined-frame frame (car rest)) (cdr rest)) done)
                          (next rest (cons frame done))))))
                 (stack-callees (failure-stack failure)))))

(define (leave-libraries! failure)
  "If an installed library failed, make its frames the callees of the program's own call.  If the
program has none inside what caught FAILURE, then it is itself installed."
  (let* ((frames (failure-frames failure))
         (stack (failure-stack failure))
         (own (list-index (negate frame-installed?) frames)))
    (when (and own (positive? own) (< own (or (stack-inside stack) +inf.0))
               (frame-location (list-ref frames own)))
      (set-frames! failure (drop frames own) (append (stack-callees stack) (take frames own))
                   #:keep-backtrace? #t))))

(define (leave-transformers! failure)
  "A macro that refuses a form is not at fault, but whatever asked to expand that."
  (define (in-macro? frame)
    (and=> (frame-form frame)
           (lambda (form)
             (any (lambda (outer)
                    (or (binds-as? outer 'define-syntax) (eq? (form-operator outer) 'syntax-rules)))
                  (cons form (form-ancestors form))))))
  (when (eq? (failure-key failure) 'syntax-error)
    (receive (inner outer) (span in-macro? (failure-frames failure))
      (when (and (pair? inner) (pair? outer))
        (set-frames! failure outer (append (stack-callees (failure-stack failure)) inner))))))

(define (locate! failure)
  "Give FAILURE its location, source and excerpt, as far as they are known.
Return true if the condition named the place itself."
  (drop-failed-application! failure)
  (join-thunks! failure)
  (leave-libraries! failure)
  (match (named-location failure)
    (#f (leave-transformers! failure)
        (and=> (blamed-frame failure)
               (lambda (frame)
                 (run-hook located-hook (frame-location frame))
                 (set-location! failure (frame-location frame) (frame-source-file frame))))
        #f)
    (location (move-to! failure location) #t)))
