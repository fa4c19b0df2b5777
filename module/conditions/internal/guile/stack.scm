;;; What Guile's debugging information says of frames and procedures.

(define-module (conditions internal guile stack)
  #:use-module (ice-9 match)
  #:use-module (ice-9 rdelim)
  #:use-module ((ice-9 threads) #:select (make-mutex with-mutex))
  #:use-module (system vm debug)
  #:use-module ((system vm frame) #:select (frame-call-representation))
  #:use-module (system vm program)
  #:export (address->frame
            interpreter-file?
            object-file-of
            frame-argument-list
            address-signatures
            procedure-signatures))

;; A look-up takes up to 2 ms, and code is never unloaded.
(define known-frames (make-hash-table))
(define known-frames-lock (make-mutex))

(define (look-up address)
  (let ((context (find-debug-context address)))
    (if context
        (let ((source (find-source-for-addr address context)))
          (cons (and=> (find-program-debug-info address context)
                       program-debug-info-name)
                (if (and source (source-file source))
                    (list (source-file source) (source-line-for-user source)
                          (source-column source))
                    '(#f #f #f))))
        (list (and (primitive-code? address) (primitive-code-name address))))))

(define (address->frame address)
  "Return (name file line column) for the code at ADDRESS, with the file as it
was named to the compiler; or just (name) if it is a primitive."
  (or (with-mutex known-frames-lock (hashv-ref known-frames address))
      (let ((frame (look-up address)))
        (with-mutex known-frames-lock (hashv-set! known-frames address frame))
        frame)))

(define primitive-code-name (@@ (system vm program) primitive-code-name))

(define (interpreter-file? file)
  "Return true if FILE is where every interpreted frame seems to be."
  (equal? file "ice-9/eval.scm"))

(define (object-file-of address)
  "Return the name of the file from which the code at ADDRESS was mapped, as
Linux gives it, or #f."
  (define (maps? line)
    (match (string-split (car (string-split line #\space)) #\-)
      ((low high) (<= (string->number low 16) address (string->number high 16)))))
  (and (file-exists? "/proc/self/maps")
       (call-with-input-file "/proc/self/maps"
         (lambda (port)
           (let next ((line (read-line port)))
             (cond ((eof-object? line) #f)
                   ((maps? line)
                    (and=> (string-index line #\/)
                           (lambda (start) (substring line start))))
                   (else (next (read-line port)))))))))

(define (frame-argument-list frame)
  "Return the arguments of FRAME, with _ for each that is no longer there.
Without debugging information Guile would read slots that were never set."
  (if (find-program-arity (frame-instruction-pointer frame))
      (cdr (frame-call-representation frame))
      '()))

;;; A signature is (required optional keywords rest), all lists of names but
;;; the last.  The name of an argument is #f where Guile does not keep it.

(define (alist->signature alist)
  (list (assq-ref alist 'required) (assq-ref alist 'optional)
        (map car (assq-ref alist 'keyword)) (assq-ref alist 'rest)))

(define (address-signatures address)
  "Return the signatures of the compiled procedure that ADDRESS is in."
  (map (lambda (arity) (alist->signature (arity-arguments-alist arity)))
       (or (and (not (interpreter-file? (and=> (find-source-for-addr address)
                                               source-file)))
                (and=> (find-program-debug-info address)
                       (lambda (info)
                         (find-program-arities (program-debug-info-addr info)))))
           '())))

(define (procedure-signatures proc)
  "Return the signatures of PROC, one for each clause that is known."
  (define (nameless required optional keywords rest?)
    (list (list (make-list required #f) (make-list optional #f) keywords
                (and rest? 'rest))))
  (match (if (program? proc) (address-signatures (program-code proc)) '())
    (()
     (match (or (procedure-property proc 'arglist) (procedure-minimum-arity proc))
       (((? integer? required) (? integer? optional) (keywords ...) _ rest)
        (nameless required optional (map car keywords) rest))
       (((? integer? required) (? integer? optional) rest?)
        (nameless required optional '() rest?))
       (_ '())))
    (signatures signatures)))
