;;; An argument of the wrong type: which one, what was expected, and its origin.

(define-module (conditions internal hints types)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal origin calls)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin kinds)
  #:use-module (conditions internal origin notes)
  #:use-module (conditions internal origin results)
  #:use-module (conditions internal origin signatures)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (explain-wrong-type
            explain-short-list
            explain-division-by-zero))

(define (indices call)
  (iota (length (call-operands call))))

(define (names-operand? call name)
  (and name (memq name (map (compose form-symbol expression-form) (call-operands call)))))

(define (blame failure call index label text value)
  "Return the notes that put LABEL on the argument INDEX of CALL, which is VALUE."
  (let ((operand (list-ref (call-operands call) index))
        (who (failure-who failure)))
    (cons (make-note #:excerpt (expression-excerpt (call-expression call) operand label)
                     #:text text
                     #:who (and (not (names-operand? call who)) (call-name call))
                     #:position (+ index 1))
          (origin-notes operand value))))

;;; Which argument.

(define (kind-at call index)
  (parameter-kind (call-name call)
                  (if (and (eq? (call-name call) 'apply) (= index (last (indices call))))
                      'lst
                      (list-ref (call-parameters call) index))))

(define (misfits? kind value)
  (and kind (known? value) (not ((kind-test kind) value))))

(define (stated-index failure call)
  "Return the index of the argument at the position in the message, or #f.  Guile
turns some comparisons round, and takes a longer sum two terms at a time."
  (let ((position (failure-property failure 'position))
        (count (length (call-operands call)))
        (name (call-name call))
        (who (failure-who failure)))
    (and (exact-integer? position)
         (<= 1 position count)
         (or (<= count 2) (not (numeric-procedure? name)))
         (cond ((eq? who name) (- position 1))
               ((not (and (eq? who '<) (= count 2))) #f)
               ((memq name '(> <=)) (- 2 position))
               (else (and (eq? name '>=) (- position 1)))))))

(define (bad-index failure call value)
  "Return the index of the argument of CALL that is VALUE and is at fault, or #f."
  (define (argument index) (list-ref (call-arguments call) index))
  (define (is-value? index) (and (known? (argument index)) (same-value? (argument index) value)))
  (define (may-be-value? index)
    (if (known? (argument index))
        (is-value? index)
        (can-give? (list-ref (call-operands call) index) value)))
  (define (misfit? index) (misfits? (kind-at call index) value))
  (define stated (stated-index failure call))
  (cond ((and stated (may-be-value? stated) (or (call-direct? call) (misfit? stated))) stated)
        ((find (lambda (index) (and (is-value? index) (misfit? index))) (indices call)))
        ((or (call-direct? call) (eq? (failure-who failure) (call-name call)))
         (match (filter may-be-value? (indices call))
           ((index) (and (or (misfit? index) (and (call-direct? call) (is-value? index))
                             (and (call-direct? call) (eq? (failure-who failure) (call-name call))))
                         index))
           (several (match (filter misfit? several)
                      ((index) index)
                      (_ #f)))))
        (else #f)))

;;; What was expected.

(define (stated-noun failure)
  "Return what the message of FAILURE says was expected, or #f."
  (let* ((message (failure-property failure 'message))
         (lead "(expecting ")
         (start (and (string? message) (string-contains message lead)))
         (end (and start (string-index message #\) start))))
    (match (and end (substring message (+ start (string-length lead)) end))
      ("hash-table" "hash table")
      ("empty list" "list")
      ((or #f "") #f)
      (noun noun))))

(define (expected-noun failure call index value)
  (let ((kind (kind-at call index)))
    (or (and (call-direct? call) (stated-noun failure))
        (and (misfits? kind value) (kind-noun kind)))))

(define (swap-hints call index value)
  "Return a hint if the argument INDEX, which is VALUE, would fit in the place of
one other, and that other in its place."
  (define (fits? kind value)
    (and (known? value) (or (not kind) ((kind-test kind) value))))
  ;; Where the other place takes anything, the fit may be chance.
  (define (telling? value kind)
    (and value (not (unspecified? value)) (not (null? value)) (not (eq? (kind-test kind) pair?))))
  (match (filter (lambda (other)
                   (let ((argument (list-ref (call-arguments call) other))
                         (operand (list-ref (call-operands call) other)))
                     (and (not (= other index))
                          (misfits? (kind-at call index) value)
                          (fits? (kind-at call other) value)
                          (fits? (kind-at call index)
                                 (if (memq (guiles-operator operand) '(lambda match-lambda))
                                     identity
                                     argument))
                          (or (kind-at call other) (telling? value (kind-at call index))))))
                 (if (call-synopsis call) (indices call) '()))
    ((other) (list (hint "the order is ~a; ~a would fit the other way round" (call-synopsis call)
                         (if (= (length (call-operands call)) 2)
                             "these arguments"
                             (%format "arguments ~a and ~a"
                                      (+ (min index other) 1) (+ (max index other) 1))))))
    (_ '())))

(define (expectation call index noun)
  (%format "'~a' expects ~a~a" (call-name call) (with-article noun)
           (if (= (length (call-operands call)) 1) "" (%format " as argument ~a" (+ index 1)))))

(define (explain-bad-element failure call value)
  "Blame the one list among the arguments that has VALUE in it."
  (define who (failure-who failure))
  (define (holds-value? index)
    (let ((argument (list-ref (call-arguments call) index)))
      (if (known? argument)
          (and (list? argument) (memv value argument))
          (and (eq? (call-name call) 'apply)
               (= (+ index 1) 2 (length (call-operands call)))))))
  (match (and (or (memq (call-name call) '(string-join string-concatenate list->string))
                  (names-operand? call who))
              (or (stated-noun failure) (and (numeric-procedure? who) "number")))
    (#f '())
    (noun
     (match (filter holds-value? (indices call))
       ((index)
        (let ((label (%format "has an element that is not ~a" (with-article noun))))
          (blame failure call index label (%format "the list for '~a' ~a" (call-name call) label)
                 (list-ref (call-arguments call) index))))
       (_ '())))))

(define (explain-wrong-type failure)
  "Mark the argument of Guile's procedure that has the wrong type, and trace it."
  (let* ((value (bad-value failure))
         (call (and (known? value) (failing-call failure)))
         (index (and call (not (list-length-needed (call-name call)))
                     (bad-index failure call value))))
    (cond (index
           (let* ((noun (expected-noun failure call index value))
                  (news? (and noun (not (and (eq? (failure-who failure) (call-name call))
                                             (stated-noun failure))))))
             (append (blame failure call index
                            (if noun
                                (%format "expected ~a" (with-article noun))
                                "has the wrong type")
                            (and news? (expectation call index noun))
                            value)
                     (swap-hints call index value))))
          (call (explain-bad-element failure call value))
          (else '()))))

;;; cadr and its kin fail on a part of their argument.

(define (list-length-needed name)
  "Return how many elements the accessor NAME needs; #t if it needs nested pairs;
or #f if it is no such accessor."
  (let ((path (or (pair-selectors name) '())))
    (cond ((list-index (lambda (other) (eq? other name))
                       '(first second third fourth fifth sixth seventh eighth ninth tenth))
           => 1+)
          ((eq? name 'last) 1)
          ((not (<= 2 (length path) 4)) #f)
          ((memq 'car (drop-right path 1)) #t)
          (else (length path)))))

(define (explain-short-list failure)
  "Say how long a list an accessor such as `cadr' needs, and trace its argument."
  (let* ((call (failing-call failure))
         (needed (and call (= (length (call-operands call)) 1)
                      (list-length-needed (call-name call)))))
    (if needed
        (let ((expected (case needed
                          ((#t) "pairs within pairs")
                          ((1) "a list that is not empty")
                          (else (%format "a list of at least ~a elements" needed)))))
          (blame failure call 0 (%format "expected ~a" expected)
                 (%format "'~a' expects ~a" (call-name call) expected)
                 (car (call-arguments call))))
        '())))

(define (explain-division-by-zero failure)
  "Mark the divisor, and trace it."
  (let ((call (failing-call failure)))
    (if (and call (call-direct? call) (= (length (call-operands call)) 2)
             (memq (call-name call) '(/ quotient remainder modulo)))
        (blame failure call 1 "is zero" #f (second (call-arguments call)))
        '())))
