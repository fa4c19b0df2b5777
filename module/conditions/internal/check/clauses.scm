;;; Clauses of `match' and `guard' that an earlier one hides.

(define-module (conditions internal check clauses)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal check callees)
  #:use-module (conditions internal check expand)
  #:use-module (conditions internal check finding)
  #:use-module (conditions internal check forms)
  #:use-module (conditions internal check rehearsal)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal source reader)
  #:use-module (ice-9 and-let-star)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (hidden-clause-findings))

(define (code-forms form)
  "Return the lists in FORM that may be code, outermost first."
  (match (form-operator form)
    ((or 'quote 'quasiquote 'syntax 'quasisyntax 'syntax-rules 'define-syntax-rule) '())
    (_ (if (pair? (unwrap form)) (cons form (append-map code-forms (elements form))) '()))))

(define (macro-in? module name)
  (and=> (existing-variable module name) (compose macro? variable-ref)))

(define (hidden-clauses clauses hides?)
  "Return a pair for each of CLAUSES that an earlier one HIDES?: it, and that one."
  (let next ((earlier '()) (clauses clauses))
    (match clauses
      (() '())
      ((clause . rest)
       (let ((hider (find (lambda (other) (hides? (syntax->datum other) (syntax->datum clause)))
                          earlier))
             (others (next (append earlier (list clause)) rest)))
         (if hider (acons clause hider others) others))))))

(define (matches-all? clause)
  (match clause
    ((_ ('=> _) . _) #f)
    (((? symbol?) _ . _) #t)
    (_ #f)))

;;; Guards.

(define (least-condition type)
  (make-struct/no-tail type))

(define (make-standard-samples)
  "Return a condition of each standard type, with no other type than those that it implies."
  (append (map (lambda (name) (alist->condition (list name) '()))
               (map car (%standard-symbol-types)))
          (map (lambda (name)
                 (make-exception (alist->condition (list name) '())
                                 (least-condition (%standard-type '&serious))))
               '(user-error error-group))
          (filter-map (lambda (value)
                        (and (record-type? value) (exception-type? value) (least-condition value)))
                      (module-map (lambda (_ variable) (variable-ref variable))
                                  (resolve-interface '(conditions internal base standard-types))))))

(define standard-samples (delay (make-standard-samples)))

(define (imported-type module name)
  "Return the condition type whose predicate MODULE imports as NAME from the project, or #f."
  (and-let* ((variable (existing-variable module name))
             (home (home-of variable name module)))
    (any (lambda (form)
           (match (syntax->datum form)
             (('define-condition-type (? symbol? type) _ . rest)
              (let ((descriptor (module-ref home type #f)))
                (and (memq name (take-while symbol? rest))
                     (string-suffix? "?" (symbol->string name))
                     (record-type? descriptor) descriptor)))
             (_ #f)))
         (project-forms home))))

(define (defined-type scope module name)
  "Return the condition type for which the project defines the predicate NAME, or #f."
  (match (definitions scope module name)
    (((and definition (= definition-value (? lambda? procedure))))
     (and (eq? (form-operator (toplevel-form (site-toplevel (definition-site definition))))
               'define-condition-type)
          (tree-il-fold (lambda (node found)
                          (match node
                            (($ <call> _ ($ <module-ref> _ _ 'instance?) (_ descriptor))
                             (let ((value (rehearsed-value scope descriptor
                                                           (definition-site definition))))
                               (and (record-type? value) value)))
                            (_ found)))
                        (lambda (_ found) found) #f procedure)))
    (() (imported-type module name))
    (_ #f)))

(define (implies? scope module later earlier)
  "Return true if the predicate EARLIER is true of whatever LATER is.  Both are names."
  (define (predicate name)
    (cond ((defined-type scope module name)
           => (lambda (descriptor) (lambda (obj) (%instance? obj descriptor))))
          ((pair? (definitions scope module name)) #f)
          (else (let ((variable (existing-variable module name)))
                  (and (library-name variable name)
                       (string-suffix? "?" (symbol->string name))
                       (lambda (obj)
                         (false-if-error #:user-code ((variable-ref variable) obj))))))))
  (or (eq? later earlier)
      (and-let* ((later? (predicate later))
                 (earlier? (predicate earlier))
                 (samples (match (defined-type scope module later)
                            (#f (filter later? (force standard-samples)))
                            (descriptor (list (least-condition descriptor)))))
                 ((pair? samples)))
        (every earlier? samples))))

(define (hidden-in form scope module)
  (match (and (memq (form-operator form) '(match match-lambda match-lambda* guard))
              (macro-in? module (form-operator form))
              (cons (form-operator form) (cdr (elements form))))
    ((or ('match _ . clauses) ((or 'match-lambda 'match-lambda*) . clauses))
     (hidden-clauses clauses (lambda (earlier later) (matches-all? earlier))))
    (('guard (= elements ((= unwrap (? symbol? variable)) . clauses)) . _)
     (let ((raised? (lambda (name) (eq? name variable))))
       (hidden-clauses clauses
                       (match-lambda*
                         (((#t . _) _) #t)
                         (((((? symbol? earlier) (? raised?)) . _)
                           (((? symbol? later) (? raised?)) . _))
                          (implies? scope module later earlier))
                         (_ #f)))))
    (_ '())))

(define (hidden-clause-findings unit scope)
  "Return a warning for each clause in UNIT that can never be taken."
  (define (finding module)
    (match-lambda
      ((clause . hider)
       (warning-finding (syntax-location clause) module "this clause can never be taken"
                        (list (make-note #:kind 'note #:about (syntax-location hider)
                                         #:text "this one takes all that it would"))))))
  (append-map (lambda (toplevel)
                (let ((module (toplevel-module toplevel)))
                  (append-map (lambda (form) (map (finding module) (hidden-in form scope module)))
                              (code-forms (toplevel-form toplevel)))))
              (filter toplevel-tree (unit-toplevels unit))))
