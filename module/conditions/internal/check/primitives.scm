;;; What Guile's procedures give, from what is known of their arguments.

(define-module (conditions internal check primitives)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal check facts)
  #:use-module (conditions internal origin signatures)
  #:use-module (conditions internal origin types)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (primitive-result
            accessor-path
            missing-pair))

(define paths (make-hash-table))

(define (accessor-path name)
  "If NAME is `cadr' or one of its kin, return the parts that it takes in turn; or else #f."
  (remembered paths name
              (match (assq-ref '((first . car) (second . cadr) (third . caddr) (fourth . cadddr))
                               name)
                (#f (let ((path (pair-selectors name))) (and (pair? path) path)))
                (other (pair-selectors other)))))

(define (missing-pair name facts)
  "If NAME is such an accessor, and its argument in FACTS has a part that must be a pair and is not,
return the fact for that part.  Otherwise return #f."
  (match (cons (accessor-path name) facts)
    (((path ... _) whole)
     (let next ((fact whole) (path path))
       (cond ((not (overlap? (fact-type fact) (type pair))) fact)
             ((null? path) #f)
             (else (next (fact-part fact (car path)) (cdr path))))))
    (_ #f)))

(define (atom? value)
  "Return true if `eq?' and `equal?' agree on VALUE."
  (or (symbol? value) (keyword? value) (char? value) (boolean? value) (null? value)
      (and (exact-integer? value) (< (abs value) (expt 2 29)))))

(define (computed name facts call)
  "Return a fact for what the comparison or the lookup NAME gives, if FACTS are of constants."
  (define (key? value)
    (or (atom? value) (and (string? value) (memq name '(equal? member assoc assoc-ref)))))
  (match (cons name (map fact-constant facts))
    ((or ((or 'eq? 'eqv? 'equal? 'memq 'memv 'member 'assq 'assv 'assoc) ((? key?)) (_))
         ((or 'eq? 'eqv? 'equal? 'assq-ref 'assv-ref 'assoc-ref) (_) ((? key?))))
     (false-if-error #:user-code
                     (constant-fact (apply (module-ref the-scm-module name)
                                           (map (compose car fact-constant) facts))
                                    call)))
    (((or 'eq? 'eqv? 'equal?) . (or (((? atom?)) _) (_ ((? atom?)))))
     (and (not (apply overlap? (map fact-type facts))) (constant-fact #f call)))
    (_ #f)))

(define (tested signature fact call)
  (cond ((not (overlap? (fact-type fact) (signature-tested signature))) (constant-fact #f call))
        ((subtype? (fact-type fact) (signature-sure signature)) (constant-fact #t call))
        (else #f)))

(define (structure name facts call)
  "Return a fact for what NAME gives, if it makes or takes apart a pair or a record; or else #f."
  (define (some-of items kinds)
    (list-fact (or (fact-element items) any-fact) call kinds))
  (match (cons name facts)
    (('list . items) (items-fact items call))
    (((or 'cons 'cons*) items ... tail) (items-fact items call tail))
    (('acons key value tail) (pair-fact (pair-fact key value call) tail call))
    (((= accessor-path (? pair? path)) whole)
     (fold (lambda (key fact) (fact-part fact key)) whole path))
    (('struct-ref record (= fact-constant (index))) (fact-part record index))
    ((or ('list-ref items _) ('last items))
     (and (overlap? (fact-type items) (type pair)) (fact-element items)))
    (('reverse items) (some-of items (logand (fact-type items) (type list))))
    ((or ((or 'filter 'remove) _ items) ((or 'list-head 'delete-duplicates) items . _))
     (some-of items (type list)))
    (('append _ ... (= fact-element (? fact?)))
     (list-fact (reduce join-facts #f (map (lambda (fact) (or (fact-element fact) any-fact)) facts))
                call))
    (_ #f)))

(define (splits? call)
  "Return true if CALL asks `read-line' for a pair, which it gives at the end of a file too."
  (any (lambda (node) (and (const? node) (eq? (const-exp node) 'split))) (call-args call)))

(define (declared-result signature call)
  (let ((result (signature-result signature)))
    (make-fact #:like (if (signature-element signature)
                          (list-fact (made-fact (signature-element signature) call) call)
                          any-fact)
               #:type result #:node call #:doubt call
               ;; It may return whatever the procedure that it calls does.
               #:count (and (not (and (signature-calls? signature) (= result any-type)))
                            (signature-count signature))
               #:nothing (if (and (signature-fallible? signature) (not (splits? call)))
                             (logand result (type false eof))
                             no-type))))

(define (primitive-result signature facts call)
  "Return a fact for what CALL gives.  It calls SIGNATURE on the values of FACTS, which fit that."
  (let ((name (signature-name signature)))
    (or (match facts
          ((fact) (and (signature-tested signature) (tested signature fact call)))
          ((_ _) (computed name facts call))
          (_ #f))
        (structure name facts call)
        (declared-result signature call))))
