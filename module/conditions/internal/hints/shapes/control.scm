;;; Which part is wrong in a conditional, an assignment, a macro's definition or an
;;; import.

(define-module (conditions internal hints shapes control)
  #:use-module (conditions internal hints shapes faults)
  #:use-module (conditions internal source form-text)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (if-fault
            when-fault
            cond-fault
            case-fault
            match-fault
            set!-fault
            one-operand-fault
            define-syntax-fault
            syntax-rules-fault
            syntax-rule-fault
            use-modules-fault))

(define (if-fault form)
  "Check an if."
  (match (form-operands form)
    (() (missing-fault form "test"))
    ((_) (missing-fault form "branch"))
    ((_ _ _ extra . _)
     (match (find (lambda (part) (memq (form-symbol part) '(then else))) (form-operands form))
       (#f (fault extra "an 'if' has two branches at most; (begin ...) makes one of several \
forms"))
       (word (fault word "an 'if' takes its branches without the word '~a'" word))))
    (_ #f)))

(define (when-fault form)
  "Check a when or an unless."
  (match (form-operands form)
    (() (missing-fault form "test"))
    ((_) (missing-fault form "body"))
    (_ #f)))

;;; Clauses.

(define (clauses-fault form clauses shape check)
  "Return a fault unless there are CLAUSES, each a list that passes CHECK."
  (if (null? clauses)
      (missing-fault form "clauses")
      (any (lambda (clause)
             (cond ((eq? (form-symbol clause) 'else)
                    (fault clause "'else' goes inside the parentheses of its clause"))
                   ((not (and (list-form? clause) (pair? (form-children clause))))
                    (fault clause "~a is not a clause, which is ~a" clause shape))
                   (else (check clause))))
           clauses)))

(define (else-fault clause)
  (match (and (eq? (form-operator clause) 'else)
              (cdr (memq clause (form-children (form-parent clause)))))
    (#f #f)
    (() (and (null? (form-operands clause)) (missing-fault clause "body")))
    ((next . _)
     (if (<= (form-column next) (form-column (form-parent clause)))
         (fault next "this is inside the '~a' of line ~a, which lacks a )"
                (form-operator (form-parent clause)) (form-line (form-parent clause)))
         (fault next "this comes after 'else', which must be the last clause")))))

(define (arrow-fault clause)
  (match (form-operands clause)
    (((and arrow (= form-symbol '=>)) . (or () (_ _ . _)))
     (fault arrow "'=>' takes one procedure after it"))
    (_ #f)))

(define (unbracketed-fault test next)
  "A test is taken for a clause, and what follows it on its line for another."
  (and (form-operator test) (not (eq? (form-operator test) 'else)) (not (list-form? next))
       (not (eq? (form-symbol next) 'else)) (= (form-line test) (form-line next))
       (fault test "this clause needs parentheses of its own: (~a ~a)" test next)))

(define (cond-fault form)
  "Check a cond."
  (or (and (pair? (form-operands form))
           (any unbracketed-fault (form-operands form) (cdr (form-operands form))))
      (clauses-fault form (form-operands form) "(TEST EXPRESSION ...)"
                     (lambda (clause) (or (else-fault clause) (arrow-fault clause))))))

(define (case-fault form)
  "Check a case."
  (define (check clause)
    (match (form-children clause)
      (((and datum (? (lambda (form) (memq (form-kind form) '(atom string))))) . _)
       (if (eq? (form-symbol datum) 'else)
           (or (else-fault clause) (arrow-fault clause))
           (fault datum "the data of a clause go in a list: (~a)" datum)))
      ((_) (fault clause "this clause has no body"))
      (_ (arrow-fault clause))))
  (match (form-operands form)
    (() (missing-fault form "key"))
    ((_ . clauses) (clauses-fault form clauses "((DATUM ...) EXPRESSION ...)" check))))

(define (match-fault form)
  "Check a match, a match-lambda or a match-lambda*."
  (define (check clause)
    (and (null? (form-operands clause)) (fault clause "this clause has a pattern, but no body")))
  (match (cons (form-operator form) (form-operands form))
    (('match) (missing-fault form "value"))
    ((or ('match _ . clauses) (_ . clauses))
     (clauses-fault form clauses "(PATTERN BODY ...)" check))))

;;; Others.

(define (set!-fault form)
  "Check a set!."
  (match (form-operands form)
    (() (missing-fault form "variable"))
    ((_) (missing-fault form "value"))
    ((target _) (and (not (list-form? target)) (name-fault target "what is set")))
    ((_ _ extra . _) (fault extra "'set!' takes one value, and this is another"))))

(define (one-operand-fault form)
  "Check a form that takes one operand, such as quote."
  (match (form-operands form)
    (() (missing-fault form "operand"))
    ((_) #f)
    ((_ extra . _)
     (fault extra "'~a' takes one operand, and this is another" (form-operator form)))))

(define (define-syntax-fault form)
  "Check a define-syntax."
  (match (form-operands form)
    (() (missing-fault form "name"))
    (((? list-form? head) . _)
     (fault head "'define-syntax' takes a name here; 'define-syntax-rule' takes a pattern"))
    ((_) (missing-fault form "transformer"))
    ((name _) (name-fault name "what is defined"))
    ((_ _ extra . _) (fault extra "a macro has one transformer, and this is another"))))

(define (template-fault parts)
  (match parts
    ((_ _ extra . _)
     (fault extra "a rule has one template; (begin ...) makes one of several forms"))
    (_ #f)))

(define (string-form? form)
  (eq? (form-kind form) 'string))

(define (syntax-rules-fault form)
  "Check a syntax-rules."
  (define (check rule)
    (match (form-children rule)
      (((? (negate list-form?) pattern) . _)
       (fault pattern "a pattern is a list that starts with _"))
      ((_) (fault rule "this rule has a pattern, but no template"))
      (parts (template-fault parts))))
  (match (drop-while form-symbol (form-operands form))
    (() (missing-fault form "list of literals"))
    ((literals . rules)
     (cond ((not (and (list-form? literals) (every form-symbol (form-children literals))))
            (fault literals "the list of literals, often (), belongs before this"))
           ((null? (remove string-form? rules)) #f)
           (else (clauses-fault form (remove string-form? rules) "(PATTERN TEMPLATE)" check))))))

(define (syntax-rule-fault form)
  "Check a define-syntax-rule."
  (match (form-operands form)
    (() (missing-fault form "pattern"))
    (((? (negate list-form?) name) . _)
     (fault name "the name goes inside the pattern: (~a ARGUMENT ...)" name))
    ((_) (missing-fault form "template"))
    ((or (pattern (? string-form?) . (and templates (_ . _))) (pattern . templates))
     (template-fault (cons pattern templates)))))

(define (use-modules-fault form)
  "Check a use-modules."
  (match (form-operands form)
    (((? form-symbol parts) ..1)
     (fault (car parts) "the name of a module is a list: (use-modules (~a))"
            (string-join (map form->text parts))))
    (specs
     (any (lambda (spec)
            (cond ((form-keyword spec)
                   (fault spec "~a goes in a list with its module: ((NAME ...) ~a ...)"
                          spec spec))
                  ((eq? (form-kind spec) 'quote)
                   (fault spec "the name of a module takes no quote"))
                  ((not (list-form? spec))
                   (fault spec "the name of a module is a list, such as (ice-9 match)"))
                  (else #f)))
          specs))))
