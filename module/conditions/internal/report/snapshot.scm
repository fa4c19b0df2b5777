;;; The values in the frames of the current stack.
;;;
;;; They are printed at once, since a clean-up may change them before the report
;;; is written.  A trace that has them is never put in a condition, so they reach
;;; no datum and no log.

(define-module (conditions internal report snapshot)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal fallback)
  #:use-module (conditions internal guile bindings)
  #:use-module (conditions internal guile stack)
  #:use-module (conditions internal guile variables)
  #:use-module (conditions internal report failure)
  #:use-module (conditions internal report render line)
  #:use-module (conditions internal report secrets)
  #:use-module (conditions internal report stack)
  #:use-module (conditions internal report values)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (trace-with-values))

(define frames-with-values 100)  ;at each end of the stack
(define value-width 60)

(define (live-frames trace)
  "Return an alist from indices in TRACE to the frames of the current stack, for
both its ends.  The two stacks differ only at their inner ends."
  (define stack (make-stack #t))
  (define depth (trace-depth trace))
  (define offset (- (stack-length stack) depth))
  (define (between start end)
    (let next ((index start) (frame (and (< start end) (stack-ref stack (+ start offset)))))
      (if (and frame (< index end))
          (acons index frame (next (+ index 1) (frame-previous frame)))
          '())))
  (let ((middle (min depth frames-with-values)))
    (append (between (max 0 (- offset)) middle)
            (between (max middle (- depth frames-with-values)) depth))))

(define (useful-frames entries)
  "Return those ENTRIES of live-frames that are the user's, and the one that the
user's innermost frame called."
  (define (users? entry)
    (users-address? (frame-instruction-pointer (cdr entry))))
  (let ((first (list-index users? entries)))
    (append (if (and first (positive? first)) (list (list-ref entries (- first 1))) '())
            (filter users? entries))))

(define (parameter-names frame)
  (match (address-signatures (frame-instruction-pointer frame))
    ((signature) (append (signature-required signature) (signature-optional signature)))
    (_ '())))

(define (input-location value)
  "Return the last line that has been read from VALUE, if it is a file; or #f."
  (and (input-port? value)
       (not (port-closed? value))
       (string? (port-filename value))
       (let ((line (+ (port-line value) (if (zero? (port-column value)) 0 1))))
         (and (positive? line) (make-location #:file (port-filename value) #:line line)))))

(define (take-snapshot frame module globals describe)
  (let* ((arguments (frame-argument-values frame))
         (parameters (parameter-names frame))
         (variables (frame-variables frame))
         (complete? (and arguments (not (any gone? arguments)))))
    (make-snapshot #:arguments (and complete? arguments)
                   #:parameters parameters
                   #:variables variables
                   #:input (any input-location (map cdr variables))
                   #:explained? (frame-explained? frame)
                   #:module module #:globals globals #:describe describe)))

(define (named-values snapshot)
  "Return an alist of all the values in SNAPSHOT, with their names or #f."
  (append (snapshot-variables snapshot)
          (map cons (snapshot-parameters snapshot) (or (snapshot-arguments snapshot) '()))
          (match (snapshot-arguments snapshot)
            (#f '())
            (arguments (map (lambda (value) (cons #f value))
                            (take-at-most max-items arguments))))))

(define (secrets-in snapshots globals)
  (delete-duplicates
   (append-map (match-lambda ((name . value) (find-secrets name value)))
               (append globals
                       (append-map named-values snapshots)
                       ;; For a keyword that names the argument after it.
                       (map (lambda (snapshot) (cons #f (snapshot-arguments snapshot)))
                            snapshots)))
   eq?))

(define (secret-text secret)
  "Return what to mask where SECRET is printed inside another value."
  (let ((text (value->text secret)))
    (cond ((not (string? secret)) text)
          ((< (string-length secret) 4) text)
          (else (string-trim-both text (char-set #\" #\.))))))

(define (value-printer secrets)
  "Return a procedure from a value to its text, which stays what it first was."
  (define texts (make-hash-table))
  (define secret-texts (map secret-text (remove pair? secrets)))
  (lambda (value)
    (or (hashq-ref texts value)
        (let ((text (if (secret? value secrets)
                        mask
                        (shorten (mask-secrets (value->text value) secret-texts) value-width))))
          (hashq-set! texts value text)
          text))))

(define (trace-with-values)
  "Return a trace of the current stack, with snapshots of its frames."
  (define trace (current-trace))
  (define module (current-module))
  (define globals (own-variables module))
  (define print #f)
  (define (describe name value)
    (if (secret-name? name) mask (print value)))
  (define snapshots
    (filter-map (match-lambda
                  ((index . frame)
                   (and=> (false-if-error (take-snapshot frame module globals describe))
                          (lambda (snapshot) (cons index snapshot)))))
                (useful-frames (live-frames trace))))
  (set! print (value-printer (secrets-in (map cdr snapshots) globals)))
  (for-each (lambda (entry position)
              (let ((snapshot (cdr entry)))
                (for-each print (take-at-most max-items (or (snapshot-arguments snapshot) '())))
                ;; A report shows the variables of its innermost frames only.
                (when (< position 3)
                  (for-each print (map cdr (snapshot-variables snapshot))))))
            snapshots (iota (length snapshots)))
  (make-trace (trace-stack trace) (trace-module trace) (trace-time trace) snapshots))
