;;; The values in the frames of the current stack.
;;;
;;; They are printed at once, since a clean-up may change them before the report
;;; is written.  A trace that has them is never put in a condition, so they reach
;;; no datum and no log.

(define-module (conditions internal stack snapshot)
  #:use-module (conditions internal stack trace)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal guile bindings)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal guile stack)
  #:use-module (conditions internal guile variables)
  #:use-module (conditions internal stack captures)
  #:use-module (conditions internal stack raises)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal render line)
  #:use-module (conditions internal failure secrets)
  #:use-module (conditions internal stack summary)
  #:use-module (conditions internal failure values)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (trace-with-values
            trace-with-kept-values))

(define frames-with-values 100)  ;at each end of the stack
(define value-width 60)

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

(define (take-snapshot frame module globals secrets describe)
  (let* ((arguments (frame-argument-values frame))
         (parameters (parameter-names frame))
         (variables (frame-variables frame))
         (complete? (and arguments (not (any gone? arguments)))))
    (make-snapshot #:arguments (and complete? arguments)
                   #:parameters parameters
                   #:variables variables
                   #:assigned (frame-assigned-names frame)
                   #:input (any input-location (map cdr variables))
                   #:explained? (frame-explained? frame)
                   #:module module #:globals globals #:secrets secrets #:describe describe)))

(define (named-values snapshot)
  "Return an alist of all the values in SNAPSHOT, with their names or #f."
  (append (snapshot-variables snapshot)
          (map cons (snapshot-parameters snapshot) (or (snapshot-arguments snapshot) '()))
          (match (snapshot-arguments snapshot)
            (#f '())
            (arguments (map (lambda (value) (cons #f value))
                            (take-at-most max-items arguments))))))

(define (other-globals module)
  "Return an alist of the variables of the program's modules other than MODULE."
  (append-map own-variables
              (filter (lambda (other)
                        (and (not (eq? other module))
                             (not (memq (car (module-name other))
                                        '(conditions guile ice-9 language oop rnrs scheme scripts
                                          srfi sxml system texinfo web)))))
                      (loaded-modules))))

(define (find-secrets! secrets snapshots globals module)
  (let ((variables (append (append-map named-values snapshots)
                           ;; For a key that names the argument after it.
                           (map (lambda (snapshot) (cons* #f #f (snapshot-arguments snapshot)))
                                snapshots)
                           globals)))
    (for-each (match-lambda ((name . value) (find-shown-secrets! secrets name value))) variables)
    (find-all-secrets! secrets (append variables (other-globals module)))))

(define (value-printer secrets)
  "Return a procedure from a value to its text, which stays what it first was."
  (define texts (make-hash-table))
  (lambda (value)
    (or (hashq-ref texts value)
        (let ((text (shorten (call-hiding secrets (lambda () (value->text value))) value-width)))
          (hashq-set! texts value text)
          text))))

(define (trace-with-values trace stack)
  "Return TRACE with snapshots of its frames, which are at the outer end of STACK."
  (define module (trace-module trace))
  (define globals (own-variables module))
  (define secrets (make-secrets))
  (define print (value-printer secrets))
  (define (describe name value)
    (if (secret-name? name) mask (print value)))
  (define snapshots
    (filter-map (match-lambda
                  ((index . frame)
                   (and=> (false-if-error (take-snapshot frame module globals secrets describe))
                          (lambda (snapshot) (cons index snapshot)))))
                (useful-frames (outermost-and-innermost stack trace))))
  (find-secrets! secrets (map cdr snapshots) globals module)
  (for-each (lambda (entry position)
              (let ((snapshot (cdr entry)))
                (for-each print (take-at-most max-items (or (snapshot-arguments snapshot) '())))
                ;; A report shows the variables of its innermost frames only.
                (when (< position 3)
                  (for-each print (map cdr (snapshot-variables snapshot))))))
            snapshots (iota (length snapshots)))
  (make-trace (trace-stack trace) (trace-module trace) (trace-time trace) snapshots))

(define (trace-with-kept-values trace)
  "Return TRACE, which is from a condition, with snapshots if its stack was kept."
  (match (and (null? (trace-snapshots trace)) (kept-stack trace))
    (#f trace)
    (stack (trace-read-later (trace-with-values trace stack) #t))))
