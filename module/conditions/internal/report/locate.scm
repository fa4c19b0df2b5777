;;; Choosing the place of a failure, and its excerpt.

(define-module (conditions internal report locate)
  #:use-module (conditions internal source excerpt)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure fields)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal stack repeats)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal failure values)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal source forms) (form-ancestors form-at form-operator)
  #:autoload (conditions internal source bindings) (procedure-formals)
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

(define* (set-frames! failure frames callees #:key keep-backtrace?)
  (let ((stack (failure-stack failure)))
    (set-failure-stack! failure
                        (make-stack-summary #:frames frames #:callees callees
                                            #:inside (stack-inside stack)
                                            #:module (stack-module stack) #:time (stack-time stack)
                                            #:interpreted? (stack-interpreted? stack)))
    (when (and (pair? (failure-backtrace failure)) (not keep-backtrace?))
      (set-failure-backtrace! failure (shorten-backtrace frames)))))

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
              (eq? form (find (lambda (outer)
                                (or (eq? outer form)
                                    (and (procedure-formals outer)
                                         (not (eq? (form-operator outer) 'let)))))
                              (cons body (form-ancestors body))))))))

(define (joined-frame inner outer)
  (define (both field)
    (append (field (frame-snapshot inner)) (field (frame-snapshot outer))))
  (let ((snapshot (frame-snapshot outer)))
    (make-frame #:name (frame-name outer) #:address (frame-code-address outer)
                #:location (frame-location inner)
                #:snapshot (make-snapshot #:arguments (snapshot-arguments snapshot)
                                          #:parameters (snapshot-parameters snapshot)
                                          #:variables (both snapshot-variables)
                                          #:assigned (both snapshot-assigned)
                                          #:explained? #t
                                          #:input (or (snapshot-input (frame-snapshot inner))
                                                      (snapshot-input snapshot))
                                          #:module (snapshot-module snapshot)
                                          #:globals (snapshot-globals snapshot)
                                          #:secrets (snapshot-secrets snapshot)
                                          #:describe (snapshot-describe snapshot)))))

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
                    (memq (form-operator outer) '(define-syntax define-syntax-rule syntax-rules)))
                  (cons form (form-ancestors form))))))
  (when (eq? (failure-key failure) 'syntax-error)
    (call-with-values (lambda () (span in-macro? (failure-frames failure)))
      (lambda (inner outer)
        (when (and (pair? inner) (pair? outer))
          (set-frames! failure outer (append (stack-callees (failure-stack failure)) inner)))))))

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
                 (set-place! failure (frame-location frame) (frame-source-file frame))))
        #f)
    (location (move-to! failure location) #t)))
