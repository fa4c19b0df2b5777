;;; Reading the values in the frames of a stack.

(define-module (conditions internal stack snapshot)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal guile arities)
  #:use-module (conditions internal guile variables)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal stack frames)
  #:use-module (conditions internal stack raises)
  #:use-module (conditions internal stack summary)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (take-snapshots))

(define frames-with-values 100)  ;at each end of the stack

(define (outermost-and-innermost stack trace)
  "Return an alist from indices in TRACE to the frames of STACK, for both its ends."
  (let* ((depth (trace-depth trace))
         (middle (min depth frames-with-values)))
    (append (stack-frames-between stack trace 0 middle)
            (stack-frames-between stack trace (max middle (- depth frames-with-values)) depth))))

(define (useful-frames entries)
  "Return those ENTRIES of such an alist that are the user's, and the one that the
user's innermost frame called."
  (define (users? entry)
    (users-address? (frame-instruction-pointer (cdr entry))))
  (let ((first (list-index users? entries)))
    (append (if (and first (positive? first)) (list (list-ref entries (- first 1))) '())
            (filter users? entries))))

(define (parameter-names frame)
  (match (address-arities (frame-instruction-pointer frame))
    ((arity) (arity-names arity))
    (_ '())))

(define (input-location value)
  "Return the last line that has been read from VALUE, if it is a file; or #f."
  (and (input-port? value)
       (not (port-closed? value))
       (string? (port-filename value))
       (let ((line (+ (port-line value) (if (zero? (port-column value)) 0 1))))
         (and (positive? line) (make-location #:file (port-filename value) #:line line)))))

(define (take-snapshot frame common)
  (let* ((arguments (frame-argument-values frame))
         (parameters (parameter-names frame))
         (variables (frame-variables frame))
         (complete? (and arguments (not (any gone? arguments)))))
    (make-snapshot #:like common
                   #:arguments (and complete? arguments)
                   #:parameters parameters
                   #:variables variables
                   #:assigned (frame-assigned-names frame)
                   #:input (any input-location (map cdr variables))
                   #:explained? (frame-explained? frame))))

(define (take-snapshots trace stack common)
  "Return an alist from indices in TRACE to snapshots of its frames, which are at the outer end
of STACK.  The snapshot COMMON has the fields that they share."
  (filter-map (match-lambda
                ((index . frame)
                 (and=> (false-if-error (take-snapshot frame common))
                        (lambda (snapshot) (cons index snapshot)))))
              (useful-frames (outermost-and-innermost stack trace))))
