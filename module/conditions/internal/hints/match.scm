;;; A value that fits no pattern of a `match'.

(define-module (conditions internal hints match)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal failure code)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal hints spelling)
  #:use-module (conditions internal source excerpt)
  #:use-module (conditions internal source form-text)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (explain-match))

(define (heads forms)
  (filter-map (lambda (form) (match (form-children form) ((head _ . _) head) (_ #f))) forms))

(define (form-patterns form)
  "Return the patterns of FORM, if it is one of the forms of (ice-9 match)."
  (match (cons (form-operator form) (form-operands form))
    ((or ('match _ . clauses) ((or 'match-lambda 'match-lambda*) . clauses)) (heads clauses))
    ((or ('match-let (? form-symbol) bindings . _)
         ((or 'match-let 'match-let* 'match-letrec) bindings . _))
     ;; Each of several patterns has a value of its own, and we cannot tell which failed.
     (match (remove form-symbol (heads (form-children bindings)))
       ((pattern) (list pattern))
       (_ '())))
    (_ '())))

(define (patterns-at form)
  "Return the patterns that were tried at FORM, which may be one of the clauses."
  (match (form-patterns form)
    (() (match (and=> (form-parent form) form-patterns)
          ((? (lambda (patterns)
                (and patterns
                     (any (lambda (pattern) (eq? (form-parent pattern) form)) patterns)))
              patterns)
           patterns)
          (_ '())))
    (patterns patterns)))

(define max-patterns 8)

(define (tried-hint patterns)
  (let ((shown (min max-patterns (length patterns))))
    (hint "the value must fit ~a"
          (either (append (map form->text (take patterns shown))
                          (if (< shown (length patterns))
                              (list (counted (- (length patterns) shown) "other pattern"))
                              '()))))))

(define (pattern-tag pattern)
  "Return the symbol that PATTERN asks for, alone or at the head of a list."
  (match (form->datum pattern)
    ((or ('quote (? symbol? tag)) (('quote (? symbol? tag)) . _)) tag)
    (_ #f)))

(define (pattern-length pattern)
  "Return the length of the lists that fit PATTERN, or #f if there is no one length."
  (match (form->datum pattern)
    (((or 'quote 'quasiquote 'and 'or 'not '? '= '$ '@ 'set! 'get! 'object 'struct) . _) #f)
    ((? list? parts)
     (and (not (any (lambda (part) (memq part '(... ___ ..1 *** ..= ..* unquote))) parts))
          (length parts)))
    (_ #f)))

(define (nearest-hints value patterns)
  "Say why the pattern that comes nearest to VALUE does not fit."
  (define tag (if (pair? value) (car value) value))
  (define (length-hints pattern)
    (let ((wanted (pattern-length pattern)))
      (if (and wanted (list? value) (not (= wanted (length value))))
          (list (hint "~a needs a list of ~a, but the value has ~a" (form->text pattern)
                      (counted wanted "element") (length value)))
          '())))
  (match (filter (lambda (pattern) (and tag (eq? (pattern-tag pattern) tag))) patterns)
    ((pattern) (length-hints pattern))
    (() (cond ((and (null? (cdr patterns)) (not (pattern-tag (car patterns))))
               (length-hints (car patterns)))
              ((symbol? tag)
               (map (lambda (near) (hint "did you mean the symbol '~a'?" near))
                    (near-names tag (filter-map pattern-tag patterns))))
              (else '())))
    (_ '())))

(define max-marked 3)

(define (pattern-marks failure patterns value)
  "Return a note that marks the pattern with the tag of VALUE, or all PATTERNS if they are few."
  (define tag (if (pair? value) (car value) value))
  (match (match (filter (lambda (pattern) (and tag (eq? (pattern-tag pattern) tag))) patterns)
           (() patterns)
           (tagged tagged))
    ((? (lambda (marked) (> (length marked) max-marked))) '())
    (marked (list (make-note #:excerpt (form-excerpt (failure-source failure) (failure-form failure)
                                                     (map (cut cons <> "does not fit") marked)))))))

(define (explain-match failure)
  "List the patterns that were tried, and say why the nearest does not fit."
  (match (list (and=> (failure-form failure) patterns-at) (failure-throw-arguments failure))
    (((? pair? patterns) (_ _ value))
     (append (pattern-marks failure patterns value)
             (cons (tried-hint patterns) (nearest-hints value patterns))))
    (_ '())))
