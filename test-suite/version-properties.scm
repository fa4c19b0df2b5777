;;; The C evaluator against a plain reading of each grammar.

(use-modules (conditions)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support random))

(test-begin "version-properties")

;;; The models.

(define (head version) (if (null? version) 0 (car version)))
(define (tail version) (if (null? version) '() (cdr version)))

(define (compare a b)
  (cond ((and (null? a) (null? b)) 0)
        ((< (head a) (head b)) -1)
        ((> (head a) (head b)) 1)
        (else (compare (tail a) (tail b)))))

(define (simplified-matches? reference version)
  (define (matches? reference) (simplified-matches? reference version))
  (or (null? reference)
      (case (car reference)
        ((or) (any matches? (cdr reference)))
        ((and) (every matches? (cdr reference)))
        ((not) (not (matches? (cdr reference))))
        ((>=) (>= (compare version (cdr reference)) 0))
        ((<=) (<= (compare version (cdr reference)) 0))
        (else (and (= (car reference) (head version))
                   (simplified-matches? (cdr reference) (tail version)))))))

(define (connectives otherwise)
  (define (matches? reference subject)
    (define (operand-matches? operand) (matches? operand subject))
    (case (and (pair? reference) (car reference))
      ((or) (any operand-matches? (cdr reference)))
      ((and) (every operand-matches? (cdr reference)))
      ((not) (not (operand-matches? (cadr reference))))
      (else (otherwise reference subject))))
  matches?)

(define sub-matches?
  (connectives (lambda (sub part)
                 (cond ((integer? sub) (= part sub))
                       ((eq? (car sub) '>=) (>= part (cadr sub)))
                       (else (<= part (cadr sub)))))))

(define r6rs-matches?
  (connectives (lambda (subs version)
                 (and (<= (length subs) (length version))
                      (every sub-matches? subs version)))))

;;; Random data.  Few values, so that boundaries are often met.

(define (part) (pick `(0 0 0 0 1 1 1 2 -1 32767 32768 ,(expt 2 70))))
(define (version) (some 5 part))

(define (simplified depth)
  (case (below (if (zero? depth) 3 8))
    ((0) (version))
    ((1 2) (cons (pick '(>= <=)) (version)))
    ((3) (cons 'not (simplified (- depth 1))))
    ((4 5) (cons (part) (simplified (- depth 1))))
    (else (cons (pick '(and or)) (some 3 (lambda () (simplified (- depth 1))))))))

(define (connected leaf depth)
  (define (inner) (connected leaf (- depth 1)))
  (case (if (zero? depth) 0 (below 4))
    ((0 1) (leaf))
    ((2) (list 'not (inner)))
    (else (cons (pick '(and or)) (some 3 inner)))))

(define (r6rs)
  (define (sub) (if (zero? (below 2)) (below 3) (list (pick '(>= <=)) (below 3))))
  (connected (lambda () (some 3 (lambda () (connected sub 2)))) 2))

(define (version-string)
  (define (identifier)
    (list->string (cons (pick '(#\a #\B #\0 #\7 #\-))
                        (some 3 (lambda () (pick '(#\a #\z #\0 #\1 #\-)))))))
  (string-append (string-join (map number->string (cons (below 3) (some 3 (const 0))))
                              ".")
                 "-" (string-join (cons (identifier) (some 2 identifier)) ".")))

(define (for-versions claim)
  (every (lambda (_) (claim (version))) (iota 20)))

;;; The properties.

(test-property "the order is the padded one" 2000 ((a (version)) (b (version)))
  (= (version-compare a b) (compare a b)))

(test-property "the simplified grammar" 1000
  ((datum (simplified 4)) (constraint (version-constraint datum)))
  (for-versions (lambda (v)
                  (eq? (version-satisfies? v constraint)
                       (simplified-matches? datum v)))))

(test-property "R6RS's grammar" 3000
  ((datum (r6rs)) (v (some 3 (lambda () (below 3)))))
  (let ((constraint (r6rs-version-constraint datum)))
    (and (eq? (version-satisfies? v constraint) (r6rs-matches? datum v))
         (equal? (version-constraint->datum constraint) datum))))

(test-property "the algebra agrees with membership" 500
  ((a (simplified 3)) (b (simplified 3)))
  (let ((both (version-constraint-and a b))
        (either (version-constraint-or a b))
        (not-a (version-constraint-not a)))
    (for-versions
     (lambda (v)
       (let ((in-a (simplified-matches? a v))
             (in-b (simplified-matches? b v)))
         (and (eq? (version-satisfies? v both) (and in-a in-b))
              (eq? (version-satisfies? v either) (or in-a in-b))
              (eq? (version-satisfies? v not-a) (not in-a))
              (not (and in-a (version-constraint-empty? a)))
              (not (and in-a (not in-b) (version-constraint-subset? a b)))))))))

(test-property "equal sets have one form" 1000
  ((a (simplified 3)) (b (simplified 3)))
  (and (version-constraint=? a `(or (and ,a ,b) (and ,a (not . ,b))))
       (version-constraint-empty? `(and ,a (not . ,a)))
       (version-constraint-subset? `(and ,a ,b) `(or ,a ,b))))

(define (witnesses datum)
  "Return versions at and around each run of integers in DATUM."
  (let walk ((datum datum) (prefix '()))
    (cond ((null? datum)
           (append-map (lambda (end)
                         (map (lambda (start) (append (reverse start) end))
                              (if (null? prefix)
                                  '(())
                                  (map (lambda (step)
                                         (cons (+ (car prefix) step) (cdr prefix)))
                                       '(-1 0 1)))))
                       `(() (,(expt 2 80)) (,(- (expt 2 80)))
                         (,@(make-list 20 0) 1) (,@(make-list 20 0) -1))))
          ((integer? (car datum)) (walk (cdr datum) (cons (car datum) prefix)))
          ((memq (car datum) '(and or))
           (append-map (lambda (operand) (walk operand prefix))
                       (cons '() (cdr datum))))
          (else (append (walk '() prefix) (walk (cdr datum) prefix))))))

(test-property "a set that is not empty has a member" 500 ((datum (simplified 3)))
  (eq? (version-constraint-empty? datum)
       (not (any (lambda (v) (simplified-matches? datum v)) (witnesses datum)))))

(test-property "a constraint reads back from its datum and its string" 3000
  ((datum (simplified 4)))
  (and (version-constraint=? datum (version-constraint->datum datum))
       (version-constraint=? datum (version-constraint->string datum))))

(test-property "a version reads back from its string" 3000
  ((v (append (version) (some 1 (const -1))
              (some 6 (lambda () (pick '(0 1 2 45 48 97)))))))
  (version=? v (version->string v)))

(test-property "so does a pre-release, and as one" 2000 ((text (version-string)))
  (let ((canonical (version->string text)))
    (and (version=? text canonical)
         (not (string-index canonical #\())
         (version-constraint=? (string-append "^" text)
                               (version-constraint->string
                                (string-append "^" text))))))

(test-end "version-properties")
