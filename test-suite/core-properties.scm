;;; The C core against a plain model, on random hierarchies and compounds.

(use-modules (conditions)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support random))

(test-begin "core-properties")

;; A model type is (type lineage fields), and a model component is a model
;; type with an alist of its values.  Unrelated types share field names.

(define all-names '(a b c d e f g))

(define (extend parent)
  (let* ((own (filter (lambda (name)
                        (and (zero? (below 4)) (not (memq name (third parent)))))
                      all-names))
         (type (make-condition-type 't (first parent) own)))
    (list type (cons type (second parent)) (append (third parent) own))))

(define (hierarchy)
  (fold (lambda (_ types) (cons (extend (pick types)) types))
        (list (list &condition (list &condition) '()))
        (iota 12)))

(define (component types)
  (let ((type (pick types)))
    (cons type (map-in-order (lambda (name) (cons name (below 1000))) (third type)))))

(define (build components)
  "Make the condition, from groups of random size and by random means."
  (cond ((null? components) (make-compound-condition))
        ((null? (cdr components))
         (let ((type (first (caar components)))
               (fields (cdar components)))
           (if (zero? (below 2))
               (make-condition type (reverse fields))
               (apply make-condition type
                      (append-map (lambda (field) (list (car field) (cdr field)))
                                  fields)))))
        (else (let ((cut (+ 1 (below (- (length components) 1)))))
                (make-compound-condition (build (take components cut))
                                         (build (drop components cut)))))))

(define (first-of-type components type)
  (find (lambda (component) (memq (first type) (second (car component))))
        components))

;; The longer compounds are past what the quick path looks at.
(define-syntax-rule (test-compounds name (types parts c) claim)
  (test-property name 300
    ((types (hierarchy))
     (parts (some (pick '(3 40)) (lambda () (component types))))
     (c (build parts)))
    claim))

(test-compounds "membership" (types parts c)
  (every (lambda (type)
           (let ((expected (or (eq? (first type) &condition)
                               (pair? (first-of-type parts type)))))
             (and (eq? expected (condition-has-type? c (first type)))
                  (eq? expected ((condition-predicate (first type)) c)))))
         types))

(test-compounds "fields by name" (types parts c)
  (let ((fields (append-map cdr parts)))
    (and (every (lambda (name)
                  (eqv? (condition-ref c name #f) (assq-ref fields name)))
                all-names)
         (equal? (condition->alist c)
                 (delete-duplicates fields (lambda (a b) (eq? (car a) (car b))))))))

(test-compounds "fields by type, and extraction" (types parts c)
  (every (lambda (type)
           (let ((part (first-of-type parts type)))
             (if part
                 (let ((fields (take (cdr part) (length (third type)))))
                   (and (equal? fields
                                (condition->alist (extract-condition c (first type))))
                        (every (lambda (field)
                                 (eqv? (cdr field)
                                       (condition-ref c (first type) (car field))))
                               fields)))
                 (or (eq? (first type) &condition)
                     (type-error? (caught (extract-condition c (first type))))))))
         types))

(test-compounds "components" (types parts c)
  (equal? (map struct-vtable (simple-conditions c)) (map caar parts)))

;;; Sizes.

(test-equal "types nested 1,000 deep" '(#t #t #f 500)
  (let* ((names (map (lambda (i) (symbol-append 'f (gensym))) (iota 1000)))
         (types (fold (lambda (name types)
                        (cons (make-condition-type 't (car types) (list name)) types))
                      (list &error) names))
         (c (make-condition (car types) (map cons names (iota 1000)))))
    (list (error? c) (condition-has-type? c (list-ref types 500))
          (condition-has-type? (extract-condition c (cadr types)) (car types))
          (condition-ref c (list-ref names 500)))))

(define (bytes-to-run thunk)
  (define (allocated) (assq-ref (gc-stats) 'heap-total-allocated))
  (let ((before (allocated)))
    (thunk)
    (- (allocated) before)))

;; No test is timed, so growth in time is the benchmark's to show.
(define (check-memory name proc)
  (test-assert (string-append "memory is linear in " name)
    (< (bytes-to-run (lambda () (proc 100000)))
       (* 15 (bytes-to-run (lambda () (proc 10000)))))))

(check-memory "components"
              (lambda (n)
                (condition->string
                 (apply make-compound-condition (make-list n (make-error))))))
(check-memory "properties"
              (lambda (n)
                (condition->string
                 (alist->condition '(big) (map (lambda (i) (cons (make-symbol "p") i))
                                               (iota n))))))
(check-memory "causes"
              (lambda (n)
                (condition->string
                 (fold (lambda (_ cause) (make-condition '(link) 'subcondition cause))
                       #f (iota n)))))

(test-end "core-properties")
