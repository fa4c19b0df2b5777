;;; The arguments that a procedure takes, where Guile knows them for certain.

(define-module (conditions internal guile arities)
  #:use-module (conditions internal base support)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module ((system vm debug) #:select (debug-context-base find-debug-context))
  #:use-module (system vm program)
  #:export (make-arity
            arity-required
            arity-optional
            arity-keywords
            arity-other-keys?
            arity-rest
            interpreted?
            procedure-arities))

;; One clause of a procedure.  A parameter whose name is unknown is called _.
(define-plain-record arity make-arity
  (required arity-required)
  (optional arity-optional)
  (keywords arity-keywords)        ;a list, or #f if the clause takes none
  (other-keys? arity-other-keys?)
  (rest arity-rest))               ;a name, or #f

(define (nameless required optional keywords other-keys? rest?)
  (make-arity (make-list required '_) (make-list optional '_) keywords other-keys?
              (and rest? '_)))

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

(define (image-of program)
  (and=> (find-debug-context (program-code program)) debug-context-base))

(define interpreter-image
  (delay (image-of (car (force one-clause-samples)))))

(define (interpreted? proc)
  "Return true if the procedure PROC was made by the interpreter."
  (and (program? proc) (eqv? (image-of proc) (force interpreter-image))))

(define (procedure-arities proc)
  "Return the arities of PROC.  A call that fits none of them is sure to fail.
Return #f if PROC may take anything, as a generic may."
  (and (program? proc)
       (match (procedure-property proc 'arglist)
         (((? integer? required) optional keywords other-keys? rest)
          (list (if (one-clause? proc)
                    (nameless required optional (keywords-or-false keywords other-keys?)
                              other-keys? rest)
                    (nameless required 0 #f #f #t))))
         (_
          (if (or (primitive-code? (program-code proc)) (interpreted? proc))
              (match (procedure-minimum-arity proc)
                ((required optional rest?) (list (nameless required optional #f #f rest?)))
                (#f #f))
              (match (program-arguments-alists proc)
                ((and alists ((? pair?) ..1)) (map compiled-arity alists))
                (_ #f)))))))
