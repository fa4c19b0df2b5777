;;; What Guile's debugging information says of frames and procedures.

(define-module (conditions internal guile stack)
  #:use-module (conditions internal base support)
  #:use-module (ice-9 match)
  #:use-module (ice-9 rdelim)
  #:use-module (system vm debug)
  #:use-module (system vm program)
  #:export (address-info
            address-info-name
            address-info-primitive?
            address-info-file
            address-info-line
            address-info-column
            interpreter-file?
            object-file-of
            signature-required
            signature-optional
            signature-keywords
            signature-rest
            primitive-procedure?
            procedure-runs-at?
            address-signatures
            procedure-signatures))

(define-plain-record address-info make-address-info
  (name address-info-name)
  (primitive? address-info-primitive?)
  (file address-info-file)              ;as it was named to the compiler, or #f
  (line address-info-line)
  (column address-info-column))

(define (address-info address)
  "Return what is known of the code at ADDRESS.  This takes up to 2 ms."
  (match (find-debug-context address)
    (#f (make-address-info (and (primitive-code? address) (primitive-code-name address))
                           #t #f #f #f))
    (context
     (let ((name (and=> (find-program-debug-info address context) program-debug-info-name))
           (source (find-source-for-addr address context)))
       (if (and source (source-file source))
           (make-address-info name #f (source-file source) (source-line-for-user source)
                              (source-column source))
           (make-address-info name #f #f #f #f))))))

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

;;; Signatures.  The name of an argument is #f where Guile does not keep it.

(define-plain-record signature make-signature
  (required signature-required)
  (optional signature-optional)
  (keywords signature-keywords)
  (rest signature-rest))                ;a name, or #f for none

(define (alist->signature alist)
  (make-signature (assq-ref alist 'required) (assq-ref alist 'optional)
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

(define (primitive-procedure? proc)
  "Return true if PROC is written in C."
  (and (program? proc) (primitive-code? (program-code proc))))

(define (procedure-runs-at? proc address)
  "Return true if ADDRESS is in the code of PROC."
  (and (program? proc)
       (eqv? (and=> (find-program-debug-info address) program-debug-info-addr)
             (program-code proc))))

(define (procedure-signatures proc)
  "Return the signatures of PROC, one for each clause that is known."
  (define (nameless required optional keywords rest?)
    (list (make-signature (make-list required #f) (make-list optional #f) keywords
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
