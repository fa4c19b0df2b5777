;;; SRFI 35, in the order of its specification.

(use-modules (conditions srfi-35)
             ((conditions wg2) #:select (domain-error? type-error?
                                         circular-list-error?
                                         implementation-restriction?))
             ((conditions srfi-35) #:prefix c:)
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "srfi-35")

(define-condition-type &c &condition c? (x c-x))
(define-condition-type &c1 &c c1? (a c1-a))
(define-condition-type &c2 &c c2? (b c2-b))
(define-condition-type &job &error job? (status job-status) (name job-name))

(define v1 (make-condition &c1 'x "V1" 'a "a1"))
(define v2 (condition (&c2 (x "V2") (b "b2"))))
(define v3 (condition (&c1 (x "V3/1") (a "a3")) (&c2 (b "b3"))))
(define v4 (make-compound-condition v1 v2))
(define v5 (make-compound-condition v2 v3))

(define (summary c)
  (list (c? c) (c-x c) (and (c1? c) (c1-a c)) (and (c2? c) (c2-b c))))

(test-equal "v1" '(#t "V1" "a1" #f) (summary v1))
(test-equal "v2" '(#t "V2" #f "b2") (summary v2))
(test-equal "v3" '(#t "V3/1" "a3" "b3") (summary v3))
(test-equal "v4" '(#t "V1" "a1" "b2") (summary v4))
(test-equal "v5" '(#t "V2" "a3" "b2") (summary v5))

;;; Types.

(test-assert "a new type is a type"
  (condition-type? (make-condition-type 'new &c '(y))))
(test-equal "only types are types" '(#t #f #f #f)
  (map condition-type? (list &condition v1 '&c (make-record-type 'r '()))))
(test-raises "the name is a symbol" (type-error? "make-condition-type" "\"t\"")
  (make-condition-type "t" &condition '()))
(test-raises "the parent is a type" (type-error? "condition type" "#f")
  (make-condition-type 't #f '()))
(test-raises "the fields are symbols" (type-error? "symbol" "7")
  (make-condition-type 't &condition '(a 7)))
(test-raises "the fields are no circular list" (circular-list-error? "circular")
  (let ((fields (list 'a)))
    (set-cdr! fields fields)
    (make-condition-type 't &condition fields)))
(test-raises "the fields differ" (domain-error? "'a' twice")
  (make-condition-type 't &condition '(a a)))
(test-raises "the fields differ from an ancestor's" (domain-error? "'x'" "&c1")
  (make-condition-type 't &c1 '(x)))
(test-raises "so do those of a definition" (domain-error? "'x'")
  (let () (define-condition-type &t &c t? (x t-x)) (list t? t-x)))
(test-raises "a sealed type is no parent" (domain-error? "sealed")
  (make-condition-type 't &quit-exception '()))
(test-raises "fields have a limit" (implementation-restriction? "10000")
  (make-condition-type 't &condition (make-list 10001 'a)))

;;; make-condition.

(test-equal "fields come in any order" '(3 "n")
  (let ((c (make-condition &job 'name "n" 'status 3)))
    (list (job-status c) (job-name c))))
(test-equal "any number of fields" (iota 9)
  (let* ((names '(a b c d e f g h i))
         (c (apply make-condition (make-condition-type 't &condition names)
                   (apply append (map list names (iota 9))))))
    (map (lambda (name) (condition-ref c name)) names)))
(test-raises "a missing field is named" (domain-error? "&job" "'status'")
  (make-condition &job 'name "n"))
(test-raises "an inherited field is needed" (domain-error? "&c1" "'x'")
  (make-condition &c1 'a 1))
(test-raises "a near miss is suggested"
  (domain-error? "make-condition: &job has no field 'stauts'; \
did you mean 'status'?")
  (make-condition &job 'stauts 1 'name "n"))
(test-raises "otherwise the fields are listed" (domain-error? "(status name)")
  (make-condition &job 'colour 1))
(test-raises "a repeated field is named" (domain-error? "&job" "'name'" "twice")
  (make-condition &job 'name 1 'name 2 'status 3))
(test-raises "a field needs a value" (domain-error? "no value" "'status'")
  (make-condition &job 'name 1 'status))
(test-raises "the type is a type" (type-error? "make-condition" "5")
  (make-condition 5))

;;; Testing and reading.

(test-equal "only conditions are conditions" '(#t #t #f #f)
  (map condition? (list v1 v4 &c 'c)))
(test-equal "a condition has its type's ancestors" '(#t #t #t #f #f)
  (map (lambda (type) (condition-has-type? v1 type))
       (list &c1 &c &condition &c2 &error)))
(test-raises "has-type wants a condition" (type-error? "condition-has-type?")
  (condition-has-type? 5 &c))
(test-raises "has-type wants a type" (type-error? "condition type")
  (condition-has-type? v1 'c))
(test-equal "ref finds own and inherited fields" '("a1" "V1")
  (list (condition-ref v1 'a) (condition-ref v1 'x)))
(test-equal "ref takes the first component with the field" '("V1" "b2")
  (list (condition-ref v4 'x) (condition-ref v4 'b)))
(test-equal "a field can hold #f" #f
  (condition-ref (make-condition &c 'x #f) 'x))
(test-raises "ref of an absent field" (domain-error? "&c1" "'b'")
  (condition-ref v1 'b))
(test-raises "ref of an absent field of a compound" (domain-error? "&c1 &c2")
  (condition-ref v4 'zed))
(test-raises "ref wants a symbol" (type-error? "\"x\"") (condition-ref v1 "x"))
(test-raises "an accessor wants its own type" (type-error? "c1-a" "&c1")
  (c1-a v2))
(test-raises "a compound is made of conditions" (type-error? "compound" "5")
  (make-compound-condition v1 5))

(test-equal "extraction gives just the type" '(#t #f "V1")
  (let ((c (extract-condition v1 &c)))
    (list (c? c) (c1? c) (c-x c))))
(test-equal "each type keeps its own inherited field" '("V1" "V2")
  (map (lambda (type) (c-x (extract-condition v4 type))) (list &c1 &c2)))
(test-assert "the root can be extracted"
  (not (c? (extract-condition v4 &condition))))
(test-raises "extraction of an absent type" (type-error? "extract" "&c2")
  (extract-condition v1 &c2))

;;; The macro.

(test-equal "a shared field is defaulted" "V3/1"
  (c-x (extract-condition v3 &c2)))
(test-equal "it is defaulted from a later clause" 2
  (c-x (condition (&c1 (a 1)) (&c2 (x 2) (b 3)))))
(test-equal "it is defaulted from the first that gives it" 1
  (c-x (extract-condition
        (condition (&c (x 1)) (&c1 (x 2) (a 0)) (&c2 (b 0)))
        &c2)))
(define-condition-type &unrelated &condition unrelated? (x unrelated-x))
(test-raises "a namesake in another type is no default" (domain-error? "'x'")
  (condition (&unrelated (x 1)) (&c1 (a 2))))
(test-equal "namesakes stay apart" '(#t 1 2)
  (let ((c (condition (&unrelated (x 1)) (&c (x 2)))))
    (list (unrelated? c) (unrelated-x c) (c-x c))))
(test-equal "each expression is evaluated once" '(a b type x)
  (let ((seen '()))
    (define (note name value)
      (set! seen (cons name seen))
      value)
    (condition ((note 'type &c1) (x (note 'x 1)) (a (note 'a 2)))
               (&c2 (b (note 'b 3))))
    (sorted seen)))
(test-raises "a clause repeats no field" (domain-error? "twice")
  (condition (&c (x 1) (x 2))))
(test-raises "a clause invents no field" (domain-error? "condition: &c" "'y'")
  (condition (&c (x 1) (y 2))))
(test-equal "the macro works under a prefix" '(#t "m")
  (let ((c (c:condition (c:&error) (c:&message (message "m")))))
    (list (c:error? c) (c:condition-message c))))
(test-syntax-error "R6RS's form is redirected" ("make-compound-condition")
  (conditions srfi-35) (condition a b))
(test-syntax-error "a field needs an accessor" ("(field accessor)")
  (conditions srfi-35) (define-condition-type &t &condition t? (x)))

;;; The standard types.

(define (standing c)
  (list (message-condition? c) (serious-condition? c) (error? c)))

(test-equal "&message" '(#t #f #f)
  (standing (make-condition &message 'message "m")))
(test-equal "&serious" '(#f #t #f) (standing (make-condition &serious)))
(test-equal "&error" '(#f #t #t) (standing (make-condition &job 'name 1 'status 2)))
(test-equal "Guile's `error' is an &error" '(#t #t #t)
  (standing (caught (error "boom"))))
(test-equal "an extracted message is no error" '(#t #f #f)
  (standing (extract-condition (caught (error "boom")) &message)))
(test-assert "a definition can be local"
  (let ()
    (define-condition-type &local &job local?)
    (let ((c (make-condition &local 'name 1 'status 2)))
      (and (local? c) (job? c)))))
(test-assert "the feature is provided"
  (eval '(cond-expand (srfi-35 #t) (else #f))
        (fresh-module '(conditions srfi-35))))

(test-end "srfi-35")
