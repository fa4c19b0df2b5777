;;; A name that is unbound here, although the source binds it nearby.

(define-module (conditions internal hints scoping)
  #:use-module (conditions internal failure code)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source macros)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal source tokens)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (hidden-binding-hints
            distant-binding-hints))

(define (unbound-use failure name)
  "Return the form of NAME at the place of FAILURE that has no local binding."
  (and=> (failure-form failure)
         (lambda (at)
           (match (remove (lambda (use) (or (form-quoted? use) (find-binding use) (binds? use)))
                          (occurrences name at))
             ((use . _) use)
             (() #f)))))

(define (bindings-of form)
  "Return the bindings of FORM, if it is one of the lets that the hints here speak of."
  (if (memq (form-operator form) '(let let* let-values let*-values do)) (let-bindings form) '()))

(define (bound-names binding)
  (match (form-children binding)
    (((? form-symbol name) . _) (list name))
    ((names . _) (form-children names))
    (() '())))

(define (let-binds? outer use)
  (memq use (append-map bound-names (bindings-of outer))))

(define (binds? use)
  "Return true if USE is where a let gives a variable its name."
  (any (lambda (outer) (let-binds? outer use)) (form-ancestors use)))

;;; The bindings of one let.

(define (sibling-hint name use outer)
  "Return a hint if USE is in a value of the let OUTER, and that binds NAME."
  (let* ((path (form-ancestors use))
         (all (bindings-of outer))
         (own (list-index (lambda (binding) (memq binding path)) all))
         (other (and own
                     (list-index (lambda (binding)
                                   (memq name (map form-symbol (bound-names binding))))
                                 all)))
         (operator (form-operator outer)))
    (define (in-procedure?)
      (any (lambda (form) (binds-as? form 'lambda 'case-lambda))
           (take-while (lambda (form) (not (eq? form outer))) path)))
    (cond ((not other) #f)
          ((or (eq? operator 'do) (named-let? outer))
           (hint "the first values of a ~a do not see its variables; bind '~a' outside it"
                 (if (eq? operator 'do) "'do'" "named 'let'") name))
          ((< other own)
           (hint "'~a' does not see its own bindings, such as '~a' on line ~a; '~a' does"
                 operator name (form-line (list-ref all other))
                 (if (eq? operator 'let) 'let* 'let*-values)))
          ((and (in-procedure?) (memq operator '(let let*)))
           (hint "'~a' cannot see '~a' from ~a; 'letrec' can" operator name
                 (if (= own other) "its own value" "an earlier binding")))
          ((= own other) (hint "'~a' is not bound until its own value is known" name))
          (else (hint "'~a' is only bound later, on line ~a; move it up~a" name
                      (form-line (list-ref all other))
                      (if (eq? operator 'let) ", and use 'let*'" ""))))))

;;; Hygiene.

(define (template-binds? definition name)
  "Return true if a template in the macro's DEFINITION binds NAME around something."
  (define rules? (null? (occurrences 'syntax-case definition)))
  (and (pair? (occurrences name definition))
       (null? (occurrences 'datum->syntax definition))
       (form-fold (lambda (form found?)
                    (or found?
                        (match (and (form-symbol form) (find-binding form #:name name))
                          (#f #f)
                          ((= binding-binder binder)
                           (and (memq definition (form-ancestors binder))
                                (not (eq? (form-operator binder) 'syntax-rules))
                                (or rules? (form-quoted? binder)))))))
                  #f definition)))

(define (hygiene-hint failure name outer)
  "Return a hint if OUTER is the use of a macro that binds its own NAME."
  (let* ((macro (form-operator outer))
         (source (failure-source failure))
         (module (failure-module failure))
         (definition (and macro (macro-definition macro outer source module))))
    (and definition
         (binds-as? definition 'define-syntax)
         (template-binds? definition name)
         (every (lambda (pattern) (null? (occurrences name pattern)))
                (macro-patterns macro outer source module))
         (hint "the '~a' that the macro '~a' binds is hidden from its caller; let the caller \
pass the name" name macro))))

(define (renamed-hint name module)
  "Guile gives a definition that a macro introduces its name and a hash."
  (define prefix (string-append (symbol->string name) "-"))
  (define (renamed? other)
    (let ((text (symbol->string other)))
      (and (string-prefix? prefix text)
           (>= (string-length text) (+ (string-length prefix) 6))
           (string-every char-set:hex-digit text (string-length prefix))
           (string-index text char-set:digit (string-length prefix)))))
  (and (any renamed? (own-names module))
       (hint "a macro defines a '~a', but that is hidden from its caller; let the caller \
pass the name" name)))

(define (hidden-binding-hints failure name)
  "Return the hints for a binding of NAME that was surely meant, but that the place
of FAILURE cannot see; or #f if there is none."
  (let ((use (unbound-use failure name)))
    (and=> (or (and use
                    (any (lambda (outer)
                           (or (sibling-hint name use outer) (hygiene-hint failure name outer)))
                         (form-ancestors use)))
               (renamed-hint name (failure-module failure)))
           list)))

;;; Bindings elsewhere.

(define (last-line form)
  (match (form-children form)
    (() (form-line form))
    (children (last-line (last children)))))

(define (other-binder-hint name use)
  "Return a hint if another form in the same top-level form binds NAME for its body."
  (define (binder-of occurrence)
    (find (lambda (outer)
            (or (let-binds? outer occurrence)
                (memq occurrence (or (procedure-formals outer) '()))))
          (form-ancestors occurrence)))
  (define (before? binder)
    (< (form-start binder) (form-start use)))
  (match (form-ancestors use)
    (() #f)
    (outer
     (match (remove (lambda (binder) (memq binder outer))
                    (filter-map binder-of (remove form-quoted? (occurrences name (last outer)))))
       (() #f)
       ((or (= (lambda (binders) (filter before? binders)) (_ ... binder)) (binder . _))
        (hint "'~a' is bound only inside the '~a' of line ~a, which ends on line ~a" name
              (form-operator binder) (form-line binder) (last-line binder)))))))

(define (inner-definition-hint name source)
  "Return a hint if a top-level procedure of SOURCE defines NAME in its body."
  (any (lambda (form)
         (and (procedure-formals form)
              (procedure-binding-name form)
              (and=> (find-definition name (procedure-body form))
                     (lambda (binding)
                       (let ((inner (binding-binder binding)))
                         (hint "'~a' is defined on line ~a, but inside '~a'~a" name
                               (form-line inner)
                               (token-text (form-token (procedure-binding-name form)))
                               (if (= (form-column inner) (form-column form))
                                   ", which lacks a )"
                                   "")))))))
       (top-level-forms (source-forms source))))

(define (distant-binding-hints failure name)
  "Return the hints for a binding of NAME in the same source whose scope does not have the
place of FAILURE."
  (match (and=> (unbound-use failure name)
                (lambda (use)
                  (or (other-binder-hint name use)
                      (inner-definition-hint name (failure-source failure)))))
    (#f '())
    (note (list note))))
