;;; Warnings about code that may run, and is very likely wrong.

(define-module (conditions internal check likely)
  #:use-module (conditions internal check calls)
  #:use-module (conditions internal check finding)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal core)
  #:use-module (conditions internal source format-string)
  #:use-module (conditions internal source location)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (likely-finding
            missing-format-finding))

(define (string-constant? node)
  (and (const? node) (string? (const-exp node))))

(define (identity-finding site name arguments)
  (match (cons name arguments)
    (((or 'eq? 'eqv?) . (? (lambda (nodes) (any string-constant? nodes))))
     (and (eq? (operator-name site) name)
          (warning site (%format "'~a' does not compare the characters of strings" name)
                   "use 'equal?' or 'string=?'")))
    ((or ((or 'memq 'memv) _ ($ <const> _ (? list? (? (lambda (items) (any string? items))))))
         ((or 'memq 'memv 'assq 'assv) (? string-constant?) _)
         ((or 'assq-ref 'assv-ref 'hashq-ref 'hashv-ref) _ (? string-constant?) . _))
     (match (operator-name site)
       ('case (warning site "'case' compares with 'eqv?', so a string never matches"
                       "use 'match', or 'cond' with 'string=?'"))
       (written
        (and (eq? written name)
             (warning site (%format "'~a' does not compare the characters of strings" name)
                      (%format "use '~a'" (case name
                                            ((memq memv) 'member)
                                            ((assq assv) 'assoc)
                                            ((assq-ref assv-ref) 'assoc-ref)
                                            (else 'hash-ref))))))))
    (_ #f)))

(define (constant-finding scope site name arguments)
  (and (memq name '(set-car! set-cdr! list-set! vector-set! vector-fill! string-set! string-fill!
                    sort! reverse!))
       (pair? arguments)
       (match (known-value scope (car arguments) site)
         (($ <const> _ (or (? pair?) (? vector?) (? string?)))
          (warning site (%format "'~a' changes a literal constant, which fails once it is compiled"
                                 name)
                   "make the object with 'list', 'vector' or 'string-copy'"))
         (_ #f))))

(define (format-finding site name arguments)
  (match (cons name arguments)
    (('format _ (= literal-string (? string? (= full-format-directive (? string? directive)))) . _)
     (and (eq? (operator-name site) 'format)
          (not (member '(ice-9 format) (map module-name (module-uses (site-module site)))))
          (warning site (%format "~a needs (ice-9 format), which this module does not import"
                                 directive)
                   "it works only if some other module has loaded that")))
    (_ #f)))

(define (missing-format-finding scope sites)
  "Return a warning for the first of SITES in SCOPE that needs (ice-9 format), or #f."
  (any (lambda (site)
         (match (site-node site)
           (($ <call> _ operator arguments)
            (format-finding site (core-name operator (known-value scope operator site)) arguments))
           (_ #f)))
       sites))

(define (sure-uses scope site node)
  "Return the references to local variables that are evaluated whenever NODE, in SITE, is."
  (let uses ((node node))
    (match node
      (($ <lexical-ref>) (list node))
      ;; An operator that is not known may be a macro that was not imported.
      (($ <call> _ operator arguments)
       (if (or (not (use? operator)) (known-value scope operator site))
           (append-map uses (cons operator arguments))
           '()))
      (($ <conditional> _ test) (uses test))
      (($ <seq> _ head tail) (append (uses head) (uses tail)))
      (($ <let> _ _ _ values body) (append-map uses (cons body values)))
      (_ '()))))

(define (early-use-finding scope site symbols values)
  ;; The compiler makes procedures first, wherever they are defined.
  (define (early-use value symbols values)
    (let ((later (filter-map (lambda (symbol value) (and (not (lambda? value)) symbol))
                             symbols values)))
      (find (lambda (use) (memq (lexical-ref-gensym use) later)) (sure-uses scope site value))))
  (let next ((symbols symbols) (values values))
    (match (and (pair? values) (or (and (not (lambda? (car values)))
                                        (early-use (car values) symbols values))
                                   'none))
      (#f #f)
      ('none (next (cdr symbols) (cdr values)))
      (use (warning-finding (or (src->location (tree-il-src use)) (site-location site))
                            (site-module site)
                            (%format "'~a' is used before its definition has given it a value"
                                     (lexical-ref-name use)))))))

(define (likely-finding scope site)
  "Return the warning for SITE, or #f."
  (match (site-node site)
    (($ <call> _ operator arguments)
     (let ((name (core-name operator (known-value scope operator site))))
       (and name
            (or (identity-finding site name arguments)
                (constant-finding scope site name arguments)))))
    (($ <letrec> _ _ _ symbols values) (early-use-finding scope site symbols values))
    (_ #f)))
