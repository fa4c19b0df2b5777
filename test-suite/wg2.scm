;;; The WG2 proposal.

(use-modules (conditions wg2)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "wg2")

(define c (make-condition '(file mine) 'what "a.txt" 'message "gone" 'flag #f))

(test-equal "the types are those given" '(file mine) (condition-types c))
(test-equal "so are the properties" '(what message flag) (condition-properties c))
(test-equal "a condition becomes an alist"
  '((what . "a.txt") (message . "gone") (flag . #f))
  (condition->alist c))
(test-equal "and comes back from one" (condition->alist c)
  (condition->alist (alist->condition '(x) (condition->alist c))))
(test-equal "the first of two namesakes counts" '((a . 1))
  (condition->alist (alist->condition '() '((a . 1) (a . 2)))))
(test-eqv "also among many" 40
  (let ((alist (map (lambda (i) (cons (make-symbol "p") i)) (iota 40))))
    (length (condition->alist (alist->condition '() (append alist alist))))))
(test-equal "a predicate keeps its own list" '(#t #f)
  (let* ((types (list 'file))
         (file? (condition-predicate types)))
    (set-car! types 'other)
    (list (file? c) (file? (make-condition '(other))))))
(test-equal "a condition can be empty" '(#t () ())
  (let ((empty (make-condition '())))
    (list (condition? empty) (condition-types empty) (condition->alist empty))))
(test-assert "each condition is new"
  (not (eq? (make-condition '(a)) (make-condition '(a)))))
(test-equal "a condition keeps its own lists" '((a) ((b . 1)))
  (let* ((types (list 'a))
         (alist (list (cons 'b 1)))
         (c (alist->condition types alist)))
    (set-car! types 'z)
    (set-cdr! (car alist) 2)
    (set-car! (condition-types c) 'z)
    (set-cdr! (car (condition->alist c)) 3)
    (list (condition-types c) (condition->alist c))))

(test-raises "a message is a string" (type-error? "string" "5")
  (make-condition '(a) 'message 5))
(test-raises "irritants are a list" (type-error? "alist->condition" "list")
  (alist->condition '(a) '((irritants . 5))))
(test-raises "and a proper one" (improper-list-error? "irritants")
  (make-condition '(a) 'irritants '(1 . 2)))
(test-raises "types are symbols" (type-error? "list of symbols")
  (make-condition '("a")))
(test-raises "property names are symbols" (type-error? "symbol")
  (make-condition '(a) "b" 1))
(test-raises "a property has a value" (domain-error? "'b'")
  (make-condition '(a) 'b))

(test-equal "any of several types will do" '(#t #f #f #f)
  (list (condition-of-type? c '(other mine)) (condition-of-type? c '(other))
        (condition-of-type? c '()) (condition-of-type? 'mine '(mine))))
(test-equal "a predicate tests for any of its types" '(#t #f)
  (map (condition-predicate '(other file)) (list c 5)))
(test-raises "a predicate is for symbols" (type-error? "list of symbols")
  (condition-predicate 'file))
(test-equal "ref has a default, and #f is no absence" '("a.txt" #f none #f none)
  (list (condition-ref c 'what) (condition-ref c 'who)
        (condition-ref c 'who 'none) (condition-ref c 'flag 'none)
        (condition-ref (make-condition '(file)) 'what 'none)))
(test-raises "ref wants a condition" (type-error? "condition-ref" "5")
  (condition-ref 5 'what))
(test-equal "an accessor has a default, for any object" '("gone" none none #f)
  (list ((condition-accessor 'message 'none) c)
        ((condition-accessor 'who 'none) c)
        ((condition-accessor 'message 'none) 5)
        ((condition-accessor 'who) c)))
(test-equal "each standard property has an accessor" '("m" (i) w t 3 s)
  (let ((c (make-condition '() 'message "m" 'irritants '(i) 'who 'w 'what 't
                           'position 3 'subcondition 's)))
    (map (lambda (accessor) (accessor c))
         (list condition-message condition-irritants condition-who
               condition-what condition-position condition-subcondition))))

(define standard-types
  '(already-exists arithmetic arity assert bignum circular-list closed
    concurrency continuation conversion deadlock divide domain encoding eof file
    filename fixnum immutability implementation-restriction improper-list input
    invalid-position lexical low-level-error match memory network no-infinities
    no-nans non-continuable nonexistent not-found os output protection range
    read scheduler security simple state syntax termination timeout type
    uncaught undefined unsupported value version-skew))

(define (predicate type)
  (module-ref (resolve-interface '(conditions wg2)) (symbol-append type '-error?)))

(for-each
 (lambda (type)
   (test-equal (simple-format #f "~a satisfies its own predicate alone" type)
     (list type)
     (let ((c (make-condition (list type))))
       (filter (lambda (other) ((predicate other) c)) standard-types))))
 standard-types)

(test-equal "the specific predicates" '(#t #f #t #t)
  (list (error-object? (make-condition '(simple))) (error-object? c)
        (implementation-restriction?
         (make-condition '(implementation-restriction)))
        (low-level-error? (make-condition '(low-level-error)))))
(test-equal "an error object always has a message and irritants" '("" ())
  (let ((bare (make-condition '(simple))))
    (list (error-object-message bare) (error-object-irritants bare))))

(test-end "wg2")
