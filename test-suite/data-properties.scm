;;; Any value survives a datum's `write' and `read', and large ones stay whole.

(use-modules (conditions)
             (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support random))

(test-begin "data-properties")

(define (through-text datum)
  (call-with-input-string (object->string datum) read))

(define (round-trip obj)
  (datum->condition (through-text (condition->datum obj))))

(define (as-older-reader-sees datum)
  "Return the object in DATUM for a reader that knows nothing of packing."
  (datum->condition
   (match (through-text datum)
     ((tag version (('dotted #:packed . tokens) . entries) root)
      `(,tag ,version ((dotted #:ignored ,@tokens) ,@entries) ,root))
     (plain plain))))

;;; Characters, symbols, keywords and strings.

(define (random-char)
  (case (below 4)
    ((0) (pick (string->list "\\ #{}|\"';().:,`@+-/ei0123456789~\n\t")))
    ((1) (integer->char (below 256)))
    ((2) (integer->char (+ #x300 (below #x70))))  ;combining marks
    (else (let ((code (below #x10f800)))
            (integer->char (if (< code #xd800) code (+ code #x800)))))))

(define (random-string)
  (if (zero? (below 6))
      (pick '("12e4567" "1e-400" "-1e999i" "1/0" "+i" "+nan.0" "." "" "#t" "a }#b" "a b\\c"))
      (list->string (some 5 random-char))))

(define (random-symbol)
  (string->symbol (random-string)))

(define (random-atom)
  ((pick (list random-char random-string random-symbol
               (compose symbol->keyword random-symbol)))))

(test-property "any character, symbol, keyword or string survives" 1500 ((atom (random-atom)))
  (equal? atom (round-trip atom)))

(test-property "so does one among the irritants" 200 ((atoms (some 3 random-atom)))
  (equal? atoms (condition-irritants (round-trip (caught (apply error "odd" atoms))))))

(test-property "so does any name of a type, a property, a field or a key" 100
               ((name (symbol-append (random-symbol) (random-symbol) 'x)))
  (let* ((type (make-condition-type name &error (list name)))
         (sent (make-compound-condition (alist->condition (list name) `((,name . 1)))
                                        (make-condition type name 2)
                                        (caught (throw name 3))))
         (back (datum->condition (through-text (condition->datum sent)) (list type))))
    (equal? (list (car (condition-types back)) (condition-ref back name)
                  (condition-ref back type name) (exception-kind back))
            (list name 1 2 name))))

(test-property "no value makes a report raise" 200
               ((atom (random-atom))
                (name (random-symbol))
                (obj (pick (list atom
                                 (caught (error "odd" atom (vector name)))
                                 (caught (throw name atom))
                                 (alist->condition (list name)
                                                   `((who . ,atom) (,name . ,atom)))))))
  (and (string? (condition->string obj))
       (pair? (condition->log-fields obj))
       (string? (call-with-output-string (lambda (port) (display-condition obj port))))))

(test-property "an older reader opens them too" 100 ((atom (random-atom)))
  (match (condition-irritants
          (as-older-reader-sees (condition->datum (caught (error "odd" 1 atom 'two)))))
    ((1 _ 'two) #t)
    (_ #f)))

(test-equal "what `write' carries well is not packed"
  '(condition-datum 1 ((list #{a b}# + #\x3bb #:k)) #(0))
  (condition->datum '(#{a b}# + #\x3bb #:k)))

;;; Large values.

(define (batch-of errors)
  (condition-ref (round-trip (make-condition '(batch) 'errors errors)) 'errors))

(test-equal "a thousand conditions with places stay a list" (iota 1000)
  (map (lambda (c) (car (condition-position c)))
       (batch-of (map (lambda (line)
                        (make-condition '() 'source "absent" 'position `(,line . 0)))
                      (iota 1000)))))

(define wide (make-string 1600000 #\x))  ;a hundredth of the limit on size

(define (received-properties . properties)
  (map cdr (condition->alist
            (datum->condition (condition->datum (apply make-condition '() properties))))))

(test-assert "one value may take most of the room"
  (equal? (list (make-list 90 wide)) (received-properties 'rows (make-list 90 wide))))
(test-equal "past the limit, only the large values become text" '(#t (1 2) #t)
  (match (received-properties 'a (make-list 60 wide) 'b '(1 2) 'c (make-list 60 wide))
    ((a b c) (list (string? a) b (string? c)))))

(define table (map list (iota 6000)))
(define table-datum (condition->datum (caught (error "bad table" table))))

(define (longest-list-of-lists tree)
  (if (pair? tree)
      (fold max
            (if (any (lambda (item) (or (pair? item) (vector? item))) tree) (length tree) 0)
            (map longest-list-of-lists tree))
      0))

;; That is what Guile's `write' takes quadratic time on.
(test-assert "the datum of a long table has no long list of lists"
  (< (longest-list-of-lists table-datum) 1000))
(test-assert "the table comes back"
  (equal? (list table) (condition-irritants (datum->condition (through-text table-datum)))))
(test-equal "an older reader gets both of its ends"
  (list (append (take table 19) '("...") (take-right table 20)))
  (condition-irritants (as-older-reader-sees table-datum)))

;;; A packed entry is not trusted either.

(define (packed . tokens)
  `(condition-datum 1 ((dotted #:packed ,@tokens ())) 0))

(test-equal "the stored form of packing" (list (integer->char #x301) (symbol #\space #\\) #:k)
  (datum->condition (packed #:list 2 #:list 1 #:list 4 'list #:char #x301 #:symbol " \\"
                            #:keyword "k" #:ref 0)))

(for-each (match-lambda
            ((fragment . tokens)
             (test-eq (simple-format #f "malformed packing: ~s" tokens) 'as-expected
               (complaint (lambda () (datum->condition (apply packed tokens))) value-error?
                          (list "datum->condition" fragment)))))
          `(("a packed value")
            ("a packed value" #:list ,(expt 10 30) 1)
            ("a packed value" #:list 2 () #:char #xd800)
            ("a packed value" #:list 2 () #:other 1)
            ("the end" #:list 2 () 1 2)
            ("entries and a value" 5)
            ("earlier entry" #:list 2 () #:ref 0)
            ("less deeply" ,@(concatenate (make-list 12 '(#:list 1))) 0)))

(test-end "data-properties")
