;;; The R6RS draft, as the response to formal comment 75 has it.

(use-modules (conditions r6rs-draft)
             ((conditions wg2) #:select (domain-error? type-error?))
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "r6rs-draft")

(define-condition-type &c &condition c? (x c-x))
(define-condition-type &c1 &c c1? (a c1-a))
(define &c2 (make-condition-type '&c2 &c '(b)))

(define one (make-condition &c1 '((a . 1) (x . 2))))
(define two (condition (&c2 (x 3) (b 4))))
(define both (make-compound-condition one two))

(test-equal "a condition is made from an alist" '(#t #t 1 2)
  (list (c? one) (c1? one) (c1-a one) (c-x one)))
(test-assert "a type without fields takes the empty alist"
  (condition-has-type? (make-condition &error '()) &serious))
(test-raises "the alist has every field" (domain-error? "&c1" "'x'")
  (make-condition &c1 '((a . 1))))
(test-raises "the alist has no other field" (domain-error? "'z'")
  (make-condition &c '((x . 1) (z . 2))))
(test-raises "the alist is one" (type-error? "pair of a symbol")
  (make-condition &c '(x 1)))
(test-equal "a simple condition lists itself" (list one) (condition->list one))
(test-equal "a compound lists its components in order" (list two one two)
  (condition->list (make-compound-condition two both)))
(test-equal "ref reads the first component of the type" '(2 2 3 4)
  (list (condition-ref both &c 'x) (condition-ref both &c1 'x)
        (condition-ref both &c2 'x) (condition-ref both &c2 'b)))
(test-raises "the field is the type's" (domain-error? "&c has no field 'a'")
  (condition-ref both &c 'a))
(test-raises "the condition has the type" (type-error? "&c2")
  (condition-ref one &c2 'b))
(test-equal "the macro keeps the order of its clauses" (list &c2 &c1)
  (map struct-vtable
       (condition->list (condition (&c2 (x 1) (b 2)) (&c1 (x 3) (a 4))))))
(test-raises "the macro defaults no field" (domain-error? "&c2" "'x'")
  (condition (&c1 (x 1) (a 2)) (&c2 (b 3))))
(test-equal "the who is called who" 'me
  (condition-ref (condition (&who (who 'me))) &who 'who))

(test-end "r6rs-draft")
