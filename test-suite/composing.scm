;;; What a compound keeps of its parts.

(use-modules (conditions)
             ((ice-9 exceptions) #:select (make-exception-with-message))
             ((rnrs base) #:select ((error . r6rs-error)))
             ((scheme base) #:select ((error . r7rs-error)))
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "composing")

(define & make-compound-condition)
(define plain (caught (r7rs-error "plain")))
(define detailed (caught (r7rs-error "no disk" 1 2)))

(define samples
  (list detailed
        (caught (with-condition-context "saving" (r7rs-error "no disk" 3)))
        (caught (error "boom" 4))
        (caught (r6rs-error 'me "boom" 5))
        (caught (/ 1 (opaque 0)))
        (caught (open-input-file "absent"))
        (caught (throw 'mine 6))
        (caught (throw 'sqlite-error 'open 14 "m"))
        (make-condition '(timeout ours) 'message "late")
        (make-condition '(domain))
        (make-who-condition 'save)
        (make-message-condition "note")
        (make-irritants-condition '(7))
        (make-error)
        (&)))

(define (record-types c)
  (filter (lambda (type) (condition-has-type? c type))
          (list &serious &error &violation &assertion &warning &i/o-filename
                &message &irritants &who)))

(define (loses? . parts)
  (let ((whole (apply & parts)))
    (any (lambda (view)
           (not (every (lambda (part) (lset<= eq? (view part) (view whole)))
                       parts)))
         (list condition-types record-types condition-properties))))

(define (losing-triples firsts others)
  (append-map (lambda (a)
                (append-map (lambda (b)
                              (filter-map (lambda (c)
                                            (and (or (loses? a b c) (loses? b a c)
                                                     (loses? (& b c) a))
                                                 (map condition->string (list a b c))))
                                          others))
                            others))
              firsts))

(test-equal "no type or property is lost" '()
  (losing-triples (cons plain samples) samples))
(test-assert "nor beside a warning or a violation, given irritants"
  (not (or (loses? detailed (make-warning))
           (loses? (make-assertion-violation) detailed))))

(test-equal "R7RS's error stays one" '(#t (simple) save "no disk" (1 2))
  (let ((c (& detailed (make-who-condition 'save))))
    (list (error? c) (condition-types c) (condition-who c) (condition-message c)
          (condition-irritants c))))
(test-equal "with the same components"
  (append (simple-conditions detailed) (list (make-who-condition 'save)))
  (simple-conditions (& detailed (make-who-condition 'save))))
(test-equal "through further compounds, and as real components" '((simple) (simple))
  (let ((c (& (make-warning) (& (make-who-condition 'save) plain))))
    (map condition-types (list c (classify-condition c)))))
(test-equal "irritants that are added later are its own" '((1) "me: plain 1")
  (let ((c (& plain (make-who-condition 'me) (make-irritants-condition '(1)))))
    (list (condition-irritants c) (condition->string c))))
(test-equal "but not those of a throw" '(() (mine simple))
  (let ((c (& plain (caught (throw 'mine 6)))))
    (list (condition-irritants c) (sorted (condition-types c)))))
(test-equal "Guile's bare message does not make a warning an error" '(#f #f)
  (let ((message (make-exception-with-message "low")))
    (list (error? (& (make-warning) message))
          (simple-error? (& (make-assertion-violation) message)))))

(test-equal "the key and arguments of a throw hide no property" '(build (1) mine)
  (let ((c (& (caught (throw 'mine 6))
              (make-condition '(job) 'kind 'build 'args '(1)))))
    (list (condition-ref c 'kind) (condition-ref c 'args)
          (condition-ref (caught (throw 'mine)) 'kind))))
(test-equal "nor does a field that a type only implies" "f"
  (condition-ref (& (make-condition '(file)) (make-i/o-filename-error "f"))
                 'filename))
(test-equal "such a field gives the default, or else #f" '(none none none none #f)
  (list (condition-ref (make-condition '(file)) 'filename 'none)
        (condition-ref (make-condition '(syntax)) 'form 'none)
        (condition-ref (caught (delete-file "absent")) 'filename 'none)
        (ref (make-condition '(file)) 'filename 'none)
        (condition-ref (make-condition '(file)) 'filename)))

;;; Types with shared fields, and with many.

(define &a (make-condition-type '&a &error '(x a)))
(define &b (make-condition-type '&b &error '(x b)))

(test-raises "a shared field is listed once" (nonexistent-error? "(x a b)")
  (make-condition (list &a &b) 'unknown 1))

(define names (list-tabulate 100 (lambda (i) (symbol-append 'f (gensym)))))
(define numbered (append-map list names (iota 100)))
(define &wide (make-condition-type '&wide &a names))
(define &wider
  (make-record-type '&wider '(x) #:parent &wide #:allow-duplicate-field-names? #t))

(test-equal "many fields are set and listed, and a subtype's wins"
  (cons* '(x . inner) '(a . 0) (map cons names (iota 100)))
  (condition->alist (apply make-condition &wider 'x 'outer 'a 0 'x 'inner numbered)))
(test-equal "many flat fields reach each type that has them" '(1 1 99 "m")
  (let ((c (apply make-condition (list &wide &b &message)
                  'x 1 'a 2 'b 3 'condition-message "m" numbered)))
    (list (condition-ref c &wide 'x) (condition-ref c &b 'x)
          (condition-ref c (last names)) (condition-message c))))
(test-raises "one of many is given twice" (value-error? "'a'" "twice")
  (apply make-condition &wide 'x 1 'a 2 'a 3 numbered))
(test-raises "or by another of its names" (value-error? "twice")
  (apply make-condition (list &wide &message) 'condition-message "m" 'message "n"
         numbered))

(test-end "composing")
