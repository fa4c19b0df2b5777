;;; The test that a bad value passed on its way to the failure.

(define-module (conditions internal origin tests)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source excerpt)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source tokens)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (test-notes))

(define (first-part clause)
  (and (list-form? clause) (pair? (form-children clause)) (car (form-children clause))))

(define (tests-before part expression)
  "Return the tests that the conditional EXPRESSION has made once it comes to the form PART, the
latest first.  Each is a pair of a form, and of whether it was true."
  (define operands (form-operands (expression-form expression)))
  (define earlier (and=> (memq part (reverse operands)) cdr))
  (match (and (pair? earlier) (guiles-operator expression))
    ('if `((,(last earlier) . ,(null? (cdr earlier)))))
    ('when `((,(last earlier) . #t)))
    ('unless `((,(last earlier) . #f)))
    ('and (map (cut cons <> #t) earlier))
    ('or (map (cut cons <> #f) earlier))
    ('cond (map (cut cons <> #f) (filter-map first-part earlier)))
    (_ '())))

(define (tests-around expression)
  "Likewise for all the conditionals around EXPRESSION."
  (define (cond? form)
    (and form (eq? (guiles-operator (subexpression expression form)) 'cond)))
  (append-map (lambda (part)
                (match (form-parent part)
                  (#f '())
                  ((? (compose cond? form-parent) clause)
                   (if (eq? part (first-part clause)) '() `((,(first-part clause) . #t))))
                  (parent (tests-before part (subexpression expression parent)))))
              (cons (expression-form expression) (form-ancestors (expression-form expression)))))

(define (same-meaning? a b)
  "Return true if the expressions A and B are written alike, with the same variables."
  (define (binder expression)
    (and=> (local-binding expression) binding-name))
  (define (parts expression)
    (map (cut subexpression expression <>) (form-children (expression-form expression))))
  (and (string=? (token-text (form-token (expression-form a)))
                 (token-text (form-token (expression-form b))))
       (eq? (binder a) (binder b))
       (list= same-meaning? (parts a) (parts b))))

(define max-tests 3)

(define (test-notes expression)
  "Return a note on the latest test of EXPRESSION before it, unless that is on the same line.  It
takes in the earlier tests of the same `cond'."
  (define form (expression-form expression))
  (define (about-it? test)
    (form-fold (lambda (part found?)
                 (or found? (and (not (form-quoted? part))
                                 (same-meaning? (subexpression expression part) expression))))
               #f (car test)))
  (define (cond-of test)
    (let ((outer (form-parent (form-parent (car test)))))
      (and outer (eq? (form-operator outer) 'cond) (not (form-operator (form-parent (car test))))
           outer)))
  (match (if (or (form-symbol form) (form-operator form))
             (filter about-it? (tests-around expression))
             '())
    ((or () ((= (compose form-line car) (? (cut = <> (form-line form)))) . _)) '())
    ((latest . earlier)
     (let* ((same-cond? (lambda (test) (and (cond-of test) (eq? (cond-of test) (cond-of latest)))))
            (tests (cons latest (take-while same-cond? earlier))))
       (list (make-note #:kind 'test
                        #:excerpt (form-excerpt (expression-source expression) (car latest)
                                                (map (match-lambda
                                                       ((test . #t) (cons test "was true"))
                                                       ((test . #f) (cons test "was false")))
                                                     (take-at-most max-tests tests)))))))))
