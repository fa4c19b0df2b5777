;;; The arguments that a procedure takes, where Guile knows them for certain.

(define-module (conditions internal guile arities)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module ((system vm debug)
                #:select (arity-arguments-alist debug-context-base find-debug-context
                          find-program-arities find-program-debug-info program-debug-info-addr))
  #:use-module (system vm program)
  #:export (interpreted?
            procedure-arities
            arity-accepts?
            arity-names
            address-arities))

;; One clause of a procedure.  A parameter whose name is unknown is #f.
(define-public-record arity make-arity
  (required arity-required)
  (optional arity-optional)
  (keywords arity-keywords)        ;a list, or #f if the clause takes none
  (other-keys? arity-other-keys?)
  (rest arity-rest))               ;a name, or #f

(define (nameless required optional keywords other-keys? rest?)
  (make-arity (make-list required #f) (make-list optional #f) keywords other-keys?
              (and rest? 'rest)))

(define (arity-names arity)
  "Return the names of the required and the optional parameters of ARITY."
  (append (arity-required arity) (arity-optional arity)))

(define (arity-accepts? arity count)
  "Return true unless COUNT arguments are too few or too many for ARITY."
  (and (<= (length (arity-required arity)) count)
       (or (arity-rest arity) (arity-keywords arity) (<= count (length (arity-names arity))))))

(define (keywords-or-false keywords other-keys?)
  (and (or other-keys? (pair? keywords)) (map car keywords)))

(define (compiled-arity alist)
  (let ((other-keys? (assq-ref alist 'allow-other-keys?)))
    (make-arity (assq-ref alist 'required) (assq-ref alist 'optional)
                (keywords-or-false (assq-ref alist 'keyword) other-keys?)
                other-keys? (assq-ref alist 'rest))))

;; The interpreter describes a `case-lambda' by its shortest clause alone, as if
;; it were a `lambda*'.  What sets it apart is that its closure holds one more
;; procedure, for the other clauses.
(define (procedures-held closure)
  (count procedure? (program-free-variables closure)))

(define one-clause-samples
  (delay (eval '(list (lambda* (#:optional a) a) (lambda* (#:key a) a)) the-root-module)))

(define (one-clause? closure)
  (any (lambda (sample)
         (and (= (program-code sample) (program-code closure))
              (= (procedures-held sample) (procedures-held closure))))
       (force one-clause-samples)))

(define (image-at address)
  (and=> (find-debug-context address) debug-context-base))

(define interpreter-image
  (delay (image-at (program-code (car (force one-clause-samples))))))

(define (interpreted? proc)
  "Return true if the procedure PROC was made by the interpreter."
  (and (program? proc) (eqv? (image-at (program-code proc)) (force interpreter-image))))

(define (address-arities address)
  "Return the arities of the compiled procedure that ADDRESS is in, or none."
  (match (and (not (eqv? (image-at address) (force interpreter-image)))
              (find-program-debug-info address))
    (#f '())
    (info (map (compose compiled-arity arity-arguments-alist)
               (or (find-program-arities (program-debug-info-addr info)) '())))))

(define (procedure-arities proc)
  "Return the arities of PROC.  A call that fits none of them is sure to fail.
Return none if PROC may take anything, as a generic may."
  (match (and (program? proc) (list (procedure-property proc 'arglist)))
    (#f '())
    ((((? integer? required) optional keywords other-keys? rest))
     (list (if (one-clause? proc)
               (nameless required optional (keywords-or-false keywords other-keys?)
                         other-keys? rest)
               (nameless required 0 #f #f #t))))
    (_ (match (and (or (primitive-code? (program-code proc)) (interpreted? proc))
                   (procedure-minimum-arity proc))
         ((required optional rest?) (list (nameless required optional #f #f rest?)))
         (#f (address-arities (program-code proc)))))))
