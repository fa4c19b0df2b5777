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
  #:export (likely-finding))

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

(define (sure-uses node)
  "Return the references to local variables that are evaluated whenever NODE is."
  (match node
    (($ <lexical-ref>) (list node))
    (($ <call> _ operator arguments) (append-map sure-uses (cons operator arguments)))
    (($ <conditional> _ test) (sure-uses test))
    (($ <seq> _ head tail) (append (sure-uses head) (sure-uses tail)))
    (($ <let> _ _ _ values body) (append-map sure-uses (cons body values)))
    (_ '())))

(define (early-use-finding site symbols values)
  ;; The compiler makes procedures first, wherever they are defined.
  (define (early-use value symbols values)
    (let ((later (filter-map (lambda (symbol value) (and (not (lambda? value)) symbol))
                             symbols values)))
      (find (lambda (use) (memq (lexical-ref-gensym use) later)) (sure-uses value))))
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
                (constant-finding scope site name arguments)
                (format-finding site name arguments)))))
    (($ <letrec> _ _ _ symbols values) (early-use-finding site symbols values))
    (_ #f)))
