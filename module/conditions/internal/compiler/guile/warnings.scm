;;; The warnings of Guile's compiler, which it gives only as text.

(define-module (conditions internal compiler guile warnings)
  #:use-module (conditions internal compiler analysis)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source location)
  #:use-module (ice-9 match)
  #:use-module (language tree-il analyze)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:use-module (system base message)
  #:export (tree-warnings))

(define-public-record compiler-warning make-compiler-warning
  (message compiler-warning-message)
  (location compiler-warning-location)  ;or #f
  (name compiler-warning-name))         ;that may be unbound, or #f

(define (warnings-text tree module)
  (call-with-output-string
    (lambda (port)
      (parameterize ((current-warning-port port))
        (with-fluids ((*current-warning-prefix* ""))
          ((make-analyzer 1 (cadr (memq #:warnings %auto-compilation-options)))
           tree module))))))

(define (parse-location text)
  (match (reverse (string-split text #\:))
    (((= string->number (? integer? column)) (= string->number (? integer? line)) . file)
     (make-location #:file (string-join (reverse file) ":") #:line line #:column column))
    (_ #f)))

(define (first-uses tree)
  "Return a table from each top-level name in TREE to the source of its first use."
  (let ((table (make-hash-table)))
    (for-each-node (lambda (node)
                     (match node
                       ((or ($ <toplevel-ref> _ _ name) ($ <toplevel-set> _ _ name))
                        (unless (hashq-ref table name)
                          (hashq-set! table name (tree-il-src node))))
                       (_ #f)))
                   tree)
    table))

(define separator ": warning: ")
(define unbound-prefix "possibly unbound variable `")

(define (tree-warnings tree module)
  "Return the warnings that Guile's auto-compiler gives for TREE in MODULE."
  (define uses (delay (first-uses tree)))
  (define (parse line end)
    (let* ((message (substring line (+ end (string-length separator))))
           (name (and (string-prefix? unbound-prefix message)
                      (string->symbol (substring message (string-length unbound-prefix)
                                                 (- (string-length message) 1))))))
      (make-compiler-warning message
                             (or (parse-location (substring line 0 end))
                                 ;; Guile 3.0.8 loses the place of an unbound variable.
                                 (and name (src->location (hashq-ref (force uses) name))))
                             name)))
  (filter-map (lambda (line)
                (and=> (string-contains line separator) (lambda (end) (parse line end))))
              (string-split (warnings-text tree module) #\newline)))
