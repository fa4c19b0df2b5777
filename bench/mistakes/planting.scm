;;; Planting one mistake in the text of a module.

(define-module (bench mistakes planting)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source tokens)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (mistake-kinds
            module-expressions
            plant
            mistake-text
            mistake-lines))

(define <mistake> (make-record-type '<mistake> '(text lines)))
(define make-mistake (record-constructor <mistake>))
(define mistake-text (record-accessor <mistake> 'text))    ;of the whole module
(define mistake-lines (record-accessor <mistake> 'lines))  ;that of the change, and of its call

(define mistake-kinds
  '(misspelt-name swapped-arguments missing-argument extra-argument car-for-cdr
    extra-parentheses wrong-constant))

;;; Where a mistake can go.

(define (parts form module)
  "Return the parts of FORM that are expressions; of an unusual macro, none."
  (define operands (form-operands form))
  (define (clause-bodies clauses) (append-map form-operands clauses))
  (match (cons (form-operator form) operands)
    (((or 'define 'define* 'define-public 'define-inlinable 'lambda 'lambda* 'set!) _ . body) body)
    (('let (? form-symbol) bindings . body) (append (clause-bodies (form-children bindings)) body))
    (((or 'let 'let* 'letrec 'letrec* 'let-values 'let*-values) bindings . body)
     (append (clause-bodies (form-children bindings)) body))
    (((or 'if 'when 'unless 'and 'or 'begin) . _) operands)
    (('cond . clauses)
     (remove (lambda (part) (memq (form-symbol part) '(else =>)))
             (append-map form-children clauses)))
    (((or 'case 'match) subject . clauses) (cons subject (clause-bodies clauses)))
    (_ (if (call? form module) (form-children form) '()))))

(define (call? form module)
  (let ((name (form-operator form)))
    (and name
         (or (not (macro? (module-ref module name #f)))
             ;; Such as a record's accessor.
             (any (lambda (prefix)
                    (module-variable module (symbol-append prefix name '-procedure)))
                  '(% #{% }#))))))

(define (module-expressions text module)
  "Return the expressions in TEXT, which is the source of MODULE, and those of
them that are calls."
  (let ((all (let walk ((forms (parse-forms (tokenize text))))
               (append-map (lambda (form) (cons form (walk (parts form module)))) forms))))
    (values (filter form-parent all)
            (filter (lambda (form) (and (form-parent form) (call? form module))) all))))

;;; Making it.

(define (plant kind text expressions calls state)
  "Return a mistake of KIND in TEXT, chosen with the random STATE; or #f."
  (define (text-of form)
    (substring text (form-start form) (form-end form)))
  (define (pick items)
    (and (pair? items) (list-ref items (random (length items) state))))
  (define (one-line? form)
    (not (string-index (text-of form) #\newline)))
  (define (replace call . changes)
    (make-mistake (fold-right (match-lambda*
                                (((form . new) text)
                                 (string-replace text new (form-start form) (form-end form))))
                              text changes)
                  (delete-duplicates (map form-line (cons call (map car changes))))))
  (define (change form edit)
    (and form (replace form (cons form (edit (text-of form))))))
  (define (change-operands count edit)
    (let* ((call (pick (filter (lambda (call) (>= (length (form-operands call)) count)) calls)))
           (operands (and call (form-operands call)))
           (chosen (and call (take (drop operands (random (- (length operands) count -1) state))
                                   count))))
      (and call
           (every one-line? chosen)
           (apply replace call (map cons chosen (apply edit (map text-of chosen)))))))
  (define (misspell name)
    (let ((index (+ 1 (random (- (string-length name) 1) state))))
      (string-append (string-take name index) (string-drop name (+ index 1)))))
  (define (constant? form)
    (match (form->datum form)
      ((or (? exact-integer?) ('quote (? symbol?)) (? keyword?) (? boolean?)) #t)
      ((? string?) (one-line? form))
      (_ (and (eq? (form-kind form) 'atom) (string-prefix? "#\\" (text-of form))))))
  (define (other-constant old)
    (cond ((string->number old) => (compose number->string 1+))
          ((string-prefix? "\"" old) (string-append "\"x" (string-drop old 1)))
          ((string-prefix? "#\\" old) "#\\x")
          ((assoc-ref '(("#t" . "#f") ("#f" . "#t")) old))
          (else (string-append old "s"))))
  (case kind
    ((misspelt-name)
     (change (pick (filter (lambda (form) (and (form-symbol form)
                                               (> (string-length (text-of form)) 3)))
                           expressions))
             misspell))
    ((swapped-arguments) (change-operands 2 (lambda (a b) (list b a))))
    ((missing-argument) (change-operands 1 (const '(""))))
    ((extra-argument) (change-operands 1 (lambda (a) (list (string-append a " 0")))))
    ((car-for-cdr)
     (change (pick (filter (lambda (form) (memq (form-symbol form) '(car cdr))) expressions))
             (lambda (name) (if (string=? name "car") "cdr" "car"))))
    ((extra-parentheses) (change (pick calls) (lambda (call) (string-append "(" call ")"))))
    ((wrong-constant)
     (change (pick (filter (lambda (form) (and (not (eq? (form-kind form) 'list)) (constant? form)))
                           expressions))
             other-constant))))
