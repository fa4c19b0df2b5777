;;; Finding calls that are sure to fail: by their number of arguments, their
;;; keywords, their format string, or because what they call is no procedure.

(define-module (conditions internal check calls)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal check finding)
  #:use-module (conditions internal check forms)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile arities)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal origin signatures)
  #:use-module (conditions internal origin types)
  #:use-module (conditions internal source format-string)
  #:use-module (conditions internal source location)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal check stubs) (make-stub named-procedure)
  #:autoload (conditions internal hints arguments) (keyword-hints)
  #:export (call-finding
            outer-parentheses-hint
            core-name
            literal-string
            tested-first?
            operator-name
            warning))

;;; Arguments.

(define (lambda-arities node)
  (let next ((clause (lambda-body node)))
    (match clause
      (#f '())
      (($ <lambda-case> _ required optional rest keywords _ _ _ alternate)
       (cons (make-arity required (or optional '()) (and keywords (map car (cdr keywords)))
                         (and keywords (car keywords)) rest)
             (next alternate))))))

(define (keyword-node? node)
  (and (const? node) (keyword? (const-exp node))))

(define (may-be-keyword? node)
  (or (keyword-node? node) (not (or (const? node) (lambda? node)))))

(define (keyword-fault arity arguments)
  "Return (MESSAGE CULPRIT) if ARGUMENTS, which follow the positional ones, cannot
be right for ARITY.  CULPRIT is Tree-IL."
  (match arguments
    (() #f)
    (((? keyword-node? keyword) . rest)
     (cond ((not (or (memq (const-exp keyword) (arity-keywords arity))
                     (arity-other-keys? arity)))
            (list "Unrecognized keyword" keyword))
           ((pair? rest) (keyword-fault arity (cdr rest)))
           (else (and (memq (const-exp keyword) (arity-keywords arity))
                      (list "Keyword argument has no value" keyword)))))
    ((argument . rest)
     (cond ((arity-rest arity)
            (and (not (may-be-keyword? argument)) (keyword-fault arity rest)))
           ((and (may-be-keyword? argument) (pair? rest))
            (and (keyword-fault arity (cdr rest)) (list "Invalid keyword" argument)))
           ((and (may-be-keyword? argument) (arity-other-keys? arity)) #f)
           (else (list "Invalid keyword" argument))))))

(define (arity-fault arity arguments)
  "Return #f if ARGUMENTS may fit ARITY.  Otherwise return `count', or what
keyword-fault does."
  (let ((extra (- (length arguments) (length (arity-required arity))))
        (optional (length (arity-optional arity))))
    (cond ((negative? extra) 'count)
          ((arity-keywords arity)
           (let skip ((arguments (take-right arguments extra)) (optional optional))
             (if (or (zero? optional) (null? arguments) (keyword-node? (car arguments)))
                 (keyword-fault arity arguments)
                 ;; An optional argument that is not a constant may be a keyword.
                 (and (or (not (may-be-keyword? (car arguments)))
                          (keyword-fault arity arguments))
                      (skip (cdr arguments) (- optional 1))))))
          (else (and (not (arity-rest arity)) (> extra optional) 'count)))))

;; Reading them from Guile's debugging information is slow.
(define known-arities (make-hash-table))

(define (value-arities value)
  "Return the arities of VALUE, a result of known-value, if they are known."
  (match value
    ((? variable?) (remembered known-arities value (procedure-arities (variable-ref value))))
    (($ <lambda> _ _ (? identity)) (lambda-arities value))
    (_ '())))

(define (value-procedure value name)
  "Return a procedure that looks like VALUE, for a condition to hold."
  (if (variable? value)
      (named-procedure value)
      (make-stub (or (assq-ref (lambda-meta value) 'name) name) (lambda-arities value))))

(define (operator-name site)
  "Return the name that the form at SITE starts with, or #f."
  (match (site-forms site)
    ((form . _) (form-operator form))
    (() #f)))

(define (warning site message . hints)
  "Return the warning MESSAGE about SITE, with the texts HINTS."
  (warning-finding (site-location site) (site-module site) message
                   (map (lambda (text) (hint "~a" text)) hints)))

(define (call-throws site key . arguments)
  (throw-finding (site-location site) (site-module site) key arguments))

(define* (count-finding site procedure #:optional (notes '()))
  (throw-finding (site-location site) (site-module site) 'wrong-number-of-args
                 (list #f "Wrong number of arguments to ~A" (list procedure) #f) notes))

;; A run's report learns the keywords from the frame that refused one.
(define (culprit-hints name arities culprit)
  (keyword-hints name arities (and (keyword-node? culprit) (const-exp culprit))))

(define (culprit-notes site culprit)
  "Return a note on the argument CULPRIT, unless it is on the first line of the call at SITE."
  (let ((at (src->location (tree-il-src culprit))))
    (if (and at (> (location-line at) (location-line (site-location site))))
        (list (make-note #:kind 'note #:about at #:text "this is that argument"))
        '())))

(define (swallowed-keyword-notes arities arguments)
  "Return a note if a keyword among ARGUMENTS stands where a required argument must."
  (match arities
    ((arity)
     (or (any (lambda (argument parameter)
                (and (keyword-node? argument) (memq (const-exp argument) (arity-keywords arity))
                     (list (make-note #:kind 'note #:about (src->location (tree-il-src argument))
                                      #:text (%format "~a is taken for '~a', as an argument is \
missing before it" (const-exp argument) parameter)))))
              arguments (arity-required arity))
         '()))
    (_ '())))

(define (arguments-finding site callee arguments)
  (define faults
    (map (lambda (arity) (arity-fault arity arguments)) (value-arities callee)))
  (and (pair? faults)
       (every identity faults)
       (match (find pair? faults)
         (#f (count-finding site (value-procedure callee (operator-name site))))
         ((message culprit)
          (throw-finding (site-location site) (site-module site) 'keyword-argument-error
                         (list #f message '()
                               (if (const? culprit) (list (const-exp culprit)) '()))
                         (match (swallowed-keyword-notes (value-arities callee) arguments)
                           (() (append (culprit-hints (operator-name site) (value-arities callee)
                                                      culprit)
                                       (culprit-notes site culprit)))
                           (notes notes)))))))

;;; Procedures that are passed to Guile's.

(define srfi-1 (resolve-interface '(srfi srfi-1)))

(define (core-name node value)
  "Return the name in NODE, if its known VALUE is what that name is in Guile's core
or in SRFI 1."
  (let ((name (reference-name node)))
    (and name
         (variable? value)
         (or (eq? value (module-variable the-scm-module name))
             (eq? value (module-variable srfi-1 name)))
         name)))

(define (callback name arguments)
  "Return which of ARGUMENTS the core procedure NAME calls, and with how many
arguments; or #f."
  (match (cons name arguments)
    (((or 'map 'for-each 'append-map 'filter-map 'any 'every 'count 'map-in-order)
      procedure lists ..1)
     (list procedure (length lists)))
    (((or 'fold 'fold-right) procedure _ lists ..1) (list procedure (+ (length lists) 1)))
    ((or ((or 'filter 'remove 'find 'partition 'take-while 'drop-while) procedure _)
         ((or 'call-with-input-file 'call-with-output-file 'call-with-input-string
              'call-with-port)
          _ procedure . _)
         ('call-with-output-string procedure))
     (list procedure 1))
    ((or ((or 'hash-for-each 'hash-map->list) procedure _)
         ((or 'sort 'sort! 'stable-sort) _ procedure)
         ('reduce procedure _ _))
     (list procedure 2))
    (('hash-fold procedure _ _) (list procedure 3))
    ((or ('with-output-to-string procedure)
         ((or 'with-input-from-file 'with-output-to-file 'with-input-from-string 'catch
              'with-exception-handler 'dynamic-wind)
          _ procedure . _))
     (list procedure 0))
    (_ #f)))

(define (callback-finding scope site name arguments)
  (match (callback name arguments)
    (#f #f)
    ((node count)
     (let* ((value (known-value scope node site))
            (arities (value-arities value))
            (unknowns (make-list count (make-void #f))))
       (and (pair? arities)
            (every (lambda (arity) (eq? (arity-fault arity unknowns) 'count)) arities)
            (count-finding site (value-procedure value #f)
                           (list (hint "'~a' calls it with ~a argument~a" name count
                                       (if (= count 1) "" "s")))))))))

;;; Format strings.

(define (literal-string node)
  (match node
    (($ <const> _ (? string? string)) string)
    (($ <call> _ (= reference-name (or 'G_ 'gettext)) (($ <const> _ (? string? string))))
     string)
    (_ #f)))

(define (format-finding site callee arguments)
  ;; Loading (ice-9 format) anywhere makes it Guile's `format' too, so only a call
  ;; of `simple-format' by that name is sure to lack the other directives.
  (define strings (map literal-string arguments))
  (define simple? (eq? callee (module-variable the-scm-module 'simple-format)))
  (and (or simple?
           (eq? callee (module-variable the-scm-module 'format))
           (eq? callee (and=> (loaded-module '(ice-9 format))
                              (lambda (module) (module-variable module 'format)))))
       (and=> (format-call-fault strings simple?)
              (lambda (fault)
                ((if (and (not simple?) (spare-arguments? strings)) as-warning identity)
                 (call-throws site 'misc-error (if simple? "simple-format" "format") "~A"
                              (list fault) #f))))))

(define (spare-arguments? strings)
  "Return true if a call of `format' would do with fewer arguments.  (ice-9 format) ignores them."
  (any (lambda (count) (not (format-call-fault (take strings count) #f)))
       (iota (max 0 (- (length strings) 2)) 2)))

;;; What is no procedure.

(define outer-parentheses-hint
  (hint "the outer parentheses call the value of the first form in them; 'begin' runs forms \
in turn"))

(define (data-maker? name)
  "Return true if the core procedure NAME never returns a procedure."
  (or (memq name '(append format sort))
      (and=> (signature-named name)
             (lambda (signature) (not (overlap? (signature-result signature) (type procedure)))))))

(define (tested-first? site operator)
  "Return true if a conditional around SITE looks at OPERATOR before it is called."
  (define (same? node)
    (match (list node operator)
      ((($ <lexical-ref> _ _ a) ($ <lexical-ref> _ _ b)) (eq? a b))
      ((($ <const> _ a) ($ <const> _ b)) (eq? a b))
      (_ (and (reference-name node) (eq? (reference-name node) (reference-name operator))))))
  (any (match-lambda
         (($ <conditional> _ test)
          (tree-il-fold (lambda (node found?)
                          (or found? (and (not (eq? node operator)) (same? node))))
                        (lambda (_ found?) found?) #f test))
         (_ #f))
       (site-parents site)))

(define (operator-finding scope site operator callee)
  (define (finding . arguments)
    (and (not (tested-first? site operator))
         (throw-finding (site-location site) (site-module site) 'wrong-type-arg
                        (cons #f arguments)
                        (if (or (const? callee) (not (eq? callee operator)))
                            '()
                            (list outer-parentheses-hint)))))
  (match callee
    ;; A variable that holds #f or () may be waiting for another module to set it.
    (($ <const> _ value)
     (and (not (procedure? value))
          (or (const? operator) (lexical-ref? operator) (and value (not (null? value))))
          (finding "Wrong type to apply: ~S" (list value) (list value))))
    (($ <call> _ maker)
     (let ((name (core-name maker (known-value scope maker site))))
       (and (data-maker? name)
            (or (eq? callee operator) (lexical-ref? operator))
            (finding "Wrong type to apply: the result of '~A'" (list name) #f))))
    ((or (? lexical-set?) (? toplevel-set?))
     (finding "Wrong type to apply: ~S" (list *unspecified*) (list *unspecified*)))
    (_ #f)))

(define (call-finding scope site)
  "Return the finding for SITE if it is a call that is sure to fail, or else #f."
  (match (site-node site)
    (($ <call> _ operator arguments)
     (let ((callee (known-value scope operator site)))
       (or (and (variable? callee)
                (memq (reference-name operator) '(format simple-format))
                (format-finding site callee arguments))
           (arguments-finding site callee arguments)
           (callback-finding scope site (core-name operator callee) arguments)
           (operator-finding scope site operator callee))))
    (_ #f)))
