;;; A call with the wrong number of arguments, or an unknown keyword.

(define-module (conditions internal hints arguments)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure code)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile arities)
  #:use-module (conditions internal guile stack)
  #:use-module (conditions internal hints spelling)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin kinds)
  #:use-module (conditions internal origin results)
  #:use-module (conditions internal source excerpt)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal origin parameters) (guile-parameters)
  #:export (explain-arity
            explain-argument-count
            explain-keyword
            keyword-hints))

(define (arguments count)
  (counted count "argument"))

(define (keywords-of arity)
  (or (arity-keywords arity) '()))

(define (describe name arity)
  (define (marked marker names)
    (if (null? names) '() (cons marker names)))
  (let* ((required (arity-required arity))
         (optional (arity-optional arity))
         (keywords (keywords-of arity))
         (rest (arity-rest arity))
         (least (length required))
         (most (+ least (length optional))))
    (string-append
     (cond (rest (string-append "at least " (arguments least)))
           ((= least most) (arguments least))
           (else (%format "~a to ~a arguments" least most)))
     (if (null? keywords) "" " and keywords")
     (if (and (every symbol? (append required optional))
              (or (positive? most) (pair? keywords)))
         (%format ", as in ~a"
                  `(,(or name '_) ,@required ,@(marked #:optional optional)
                    ,@(marked #:key (map keyword->symbol keywords))
                    ,@(if (null? keywords) (or rest '()) '())))
         ""))))

(define (subject name)
  (if (symbol? name) (%format "'~a'" (symbol->string name)) "the procedure"))

(define (frame-arities frame)
  (if frame (address-arities (frame-code-address frame)) '()))

(define (called-name failure procedure)
  "Return the name by which the failing form calls PROCEDURE, as `drop' is another name
for list-tail; or #f."
  (let ((operator (and=> (failing-expression failure) expression-operator)))
    (and operator
         (eq? (global-value operator) procedure)
         (form-symbol (expression-form operator)))))

(define (called-procedure failure)
  "Return the name and the arities of the procedure that refused its arguments."
  (let ((callee (failure-raising-frame failure))
        (procedure (failure-property failure 'what)))
    (match (frame-arities callee)
      (() (if (procedure? procedure)
              (values (or (called-name failure procedure) (procedure-name procedure))
                      (procedure-arities procedure))
              (values #f '())))
      (arities (values (frame-name callee) arities)))))

(define (explain-arity failure)
  "Say which arguments the procedure takes."
  (define-values (name arities) (called-procedure failure))
  (if (null? arities)
      '()
      (list (hint "~a takes ~a" (subject name)
                  (string-join (map (lambda (arity) (describe name arity)) arities)
                               "; or ")))))

;;; What it got.

(define (required-names arity procedure)
  "Only Guile's documentation has the names of a primitive's parameters."
  (let ((required (arity-required arity))
        (documented (and (primitive-procedure? procedure)
                         (assq-ref guile-parameters (procedure-name procedure)))))
    (if (and documented (>= (length documented) (length required)))
        (take documented (length required))
        required)))

(define (out-of-place? failure name required)
  "Return true if an argument seems meant for a later one of the REQUIRED parameters
of the procedure NAME.  Then it is not the last that was left out."
  (define operands (form-operands (failure-form failure)))
  (define expressions
    (or (and=> (failing-expression failure) expression-operands) (map (const #f) operands)))
  (any (lambda (operand expression parameter later)
         (or (memq (form-symbol operand) later)
             (let ((kind (parameter-kind name parameter)))
               (and kind expression (not (can-give-kind? expression kind))))))
       operands expressions required (unfold null? cdr cdr required)))

(define (shortfall failure name arities count)
  "Return a clause on what is wrong with COUNT arguments."
  (match arities
    ((arity)
     (let* ((required (required-names arity (failure-property failure 'what)))
            (extra (- count (length required) (length (arity-optional arity)))))
       (cond ((positive? extra) (%format ", which is ~a too many" extra))
             ((or (not (every symbol? required)) (out-of-place? failure name required))
              (%format ", which is ~a too few" (- (length required) count)))
             (else (%format ", so none for ~a"
                            (either (map (lambda (name) (%format "'~a'" name))
                                         (drop required count))))))))
    (_ "")))

(define (caller-notes failure name arities)
  "Return a note on the call that reached the user's procedure NAME without naming
it: through a variable, or through one of Guile's procedures."
  (define frames (failure-frames failure))
  (define callee (failure-raising-frame failure))
  (define snapshot (and callee (frame-snapshot callee)))
  (define call
    (and snapshot (pair? frames)
         (frame-expression (if (eq? callee (car frames)) (cdr frames) frames)
                           (stack-module (failure-stack failure)))))
  (define operator (and call (expression-operator call)))
  (define (note label)
    (let ((form (failure-form failure)))
      (list (if (and form (memq (expression-form call) (list form (form-parent form))))
                (make-note #:excerpt (expression-excerpt call (subexpression call form) label))
                (make-note #:kind 'caller #:excerpt (expression-excerpt call call label))))))
  (define (refused? count)
    (not (any (lambda (arity) (arity-accepts? arity count)) arities)))
  (cond ((not operator) '())
        ((eq? (expression-value operator) (failure-property failure 'what))
         (let ((count (length (expression-operands call))))
           (if (refused? count)
               (note (%format "calls ~a with ~a" (subject name) (arguments count)))
               '())))
        ((and (procedure? (global-value operator)) (guiles-operator call)
              (and=> (snapshot-arguments snapshot) (compose refused? length)))
         (note (%format "'~a' calls ~a with ~a" (guiles-operator call)
                        (if name (subject name) "it")
                        (arguments (length (snapshot-arguments snapshot))))))
        (else '())))

(define (explain-argument-count failure)
  "Say how many arguments the procedure got, and from whom."
  (define-values (name arities) (called-procedure failure))
  (define form (failure-form failure))
  (define count
    (and form name (eq? (form-operator form) name) (length (form-operands form))))
  (cond ((null? arities) '())
        ((and count (not (any (lambda (arity) (arity-accepts? arity count)) arities)))
         (let ((label (string-append "got " (arguments count)
                                     (shortfall failure name arities count))))
           (list (make-note #:text (%format "~a ~a" (subject name) label)
                            #:excerpt (form-excerpt (failure-source failure) form
                                                    (list (cons form label)))))))
        (else (caller-notes failure name arities))))

;;; Keywords.

(define (keyword-labels failure keyword name)
  "Return a note that marks KEYWORD in the call of NAME, if it is written there."
  (define form (failure-form failure))
  (match (if (and form name (eq? (form-operator form) name))
             (filter (lambda (operand)
                       (and (eq? (form-kind operand) 'atom) (eq? (form->datum operand) keyword)))
                     (form-operands form))
             '())
    ((operand)
     (list (make-note #:excerpt (form-excerpt (failure-source failure) form
                                              `((,operand . ,(%format "is not a keyword of ~a"
                                                                      (subject name))))))))
    (_ '())))

(define (keyword-hints name arities keyword)
  "Offer a near keyword for KEYWORD, which may be #f, or else all that the procedure NAME takes."
  (let ((known (append-map keywords-of arities)))
    (match (if keyword (near-names (keyword->symbol keyword) (map keyword->symbol known)) '())
      ((? (const (or (null? known) (memq keyword known)))) '())
      (() (list (hint "~a takes ~a" (subject name) (either (map object->string known)))))
      (near (did-you-mean "#:~a" near)))))

(define (position-notes failure callee)
  "Return a note if the call of CALLEE has too few or too many arguments before its keywords."
  (define form (failure-form failure))
  (match (and form (eq? (form-operator form) (frame-name callee)) (frame-arities callee))
    ((arity)
     (let* ((operands (form-operands form))
            (given (length (take-while (negate form-keyword) operands)))
            (name (subject (frame-name callee))))
       (define (note index label)
         (list (make-note #:excerpt (form-excerpt (failure-source failure) form
                                                  `((,(list-ref operands index) . ,label))))
               (hint "~a takes ~a" name (describe (frame-name callee) arity))))
       (cond ((< given (min (length operands) (length (arity-required arity))))
              (note given (%format "is taken for '~a', as an argument is missing before it"
                                   (list-ref (arity-required arity) given))))
             ((and (> given (length (arity-names arity)))
                   (not (keyword? (failure-property failure 'what))))
              (note (length (arity-names arity)) "stands where a keyword must"))
             (else '()))))
    (_ '())))

(define (explain-keyword failure)
  "Mark the keyword that the procedure does not take, and offer others."
  (let* ((callee (failure-raising-frame failure))
         (keyword (failure-property failure 'what)))
    (match (and callee (keyword? keyword)
                (keyword-hints (frame-name callee) (frame-arities callee) keyword))
      ((or #f ()) (if callee (position-notes failure callee) '()))
      (hints (append (keyword-labels failure keyword (frame-name callee)) hints)))))
