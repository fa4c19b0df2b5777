;;; What Guile's debugging information says of frames and procedures.

(define-module (conditions internal guile stack)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 match)
  #:use-module (ice-9 rdelim)
  #:use-module (system vm debug)
  #:use-module (system vm program)
  #:export (address-info
            interpreter-file?
            object-file-of
            primitive-procedure?
            procedure-runs-at?))

(define-public-record address-info make-address-info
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

(define (primitive-procedure? proc)
  "Return true if PROC is written in C."
  (and (program? proc) (primitive-code? (program-code proc))))

(define (procedure-runs-at? proc address)
  "Return true if ADDRESS is in the code of PROC."
  (and (program? proc)
       (eqv? (and=> (find-program-debug-info address) program-debug-info-addr)
             (program-code proc))))
