;;; Conditions as data.

(use-modules (conditions)
             ((ice-9 format) #:select ())
             (ice-9 match)
             ((rnrs) #:prefix r6rs:)
             ((scheme base) #:select ((error . r7rs-error)))
             (srfi srfi-1)
             (srfi srfi-64)
             (system base compile)
             (test-suite support helpers)
             (test-suite support random)
             (test-suite support scripts))

(test-begin "data")

(define-condition-type &job &error job? (status job-status))
(define-condition-type &late &job late? (seconds late-seconds))
(define-condition-type &lost &i/o-file-does-not-exist lost?)
(define types (list &late &lost))

(define (through-text datum)
  (call-with-input-string (object->string datum) read))

(define* (trip obj #:optional (types types))
  (datum->condition (through-text (condition->datum obj)) types))

(define (report obj)
  (call-with-output-string (lambda (port) (display-condition obj port))))

(define (guiles-report obj)
  (call-with-output-string
    (lambda (port) (print-exception port #f (exception-kind obj) (exception-args obj)))))

(define predicates
  (cons* job? late? lost?
         (filter-map (lambda (entry)
                       (and (string-suffix? "?" (symbol->string (car entry)))
                            (procedure? (cdr entry))
                            (equal? (procedure-minimum-arity (cdr entry)) '(1 0 #f))
                            (not (string-prefix? "version" (symbol->string (car entry))))
                            (cdr entry)))
                     (module-map (lambda (name variable) (cons name (variable-ref variable)))
                                 (resolve-interface '(conditions))))))

(define (view c)
  (list (report c) (condition->string c) (condition-properties c) (condition-types c)
        (exception-kind c) (condition-hints c) (condition-backtrace c)
        (filter (lambda (predicate) (predicate c)) predicates)))

(define deep
  (let ((port (open-input-string
               "(letrec ((f (lambda (n) (if (zero? n) (car n) (+ 1 (g n)))))
                         (g (lambda (n) (+ 1 (f (- n 1))))))
                  (set! f f) (set! g g) f)")))
    (set-port-filename! port "nowhere.scm")
    (read-and-compile port #:to 'value)))

(define &shy (make-record-type 'shy '() (lambda (_ port) (display "#<a shy one>" port))))

(define late (make-condition &late 'status 3 'seconds 1/2))

(define samples
  (list late
        (make-condition &lost 'filename "f")
        (make-compound-condition)
        (make-message-condition "100~a \u03bb")
        (condition (&job (status '(a "b" #(1 2.5) (c . d) #vu8(1) #:k #\x)))
                   (&message (message "m")))
        (make-condition '(timeout mine) 'hint "wait" 'source "nowhere" 'position '(1 . 2))
        (make-condition '(outer) 'subcondition late 'tried (list late late))
        (caught (error "no ~a" 1 "s" '(2)))
        (caught (r7rs-error 'who "plain" 1))
        (caught (r6rs:assertion-violation 'who "m" 1))
        (caught (car (opaque (vector 1))))
        (caught (car (opaque ((record-constructor &shy)))))
        (caught (length (opaque (circular-list 1))))
        (caught (read-char (let ((port (open-input-string ""))) (close-port port) port)))
        (caught (/ 1 (opaque 0)))
        (caught ((opaque car)))
        (caught (eval 'dipslay (current-module)))
        (caught (eval (list 'if) (current-module)))
        (caught (read (open-input-string "(")))
        (caught (throw 'mine 1 "two"))
        (caught (with-condition-context "a" (with-condition-context "b" (mkdir "/no/~a"))))
        (caught (with-backtrace (deep 1000)))))

(for-each (lambda (c index)
            (test-equal (simple-format #f "sample ~a makes the trip" index) (view c)
              (view (trip c)))
            (test-equal (simple-format #f "sample ~a is passed on whole" index) (view c)
              (view (trip (trip c '())))))
          samples (iota (length samples)))

(test-equal "values come back equal" (condition->alist (fifth samples))
  (condition->alist (trip (fifth samples))))
(test-equal "a simple condition stays one" (list late 1/2)
  (list (trip late) (late-seconds (trip late))))
(test-equal "any other object makes the trip" '(5 "s" (a . #(b)) #f ())
  (map trip '(5 "s" (a . #(b)) #f ())))
(test-equal "catch sees the key and the arguments"
  (catch #t (lambda () (open-input-file "absent")) list)
  (catch 'system-error (lambda () (raise (trip (caught (open-input-file "absent"))))) list))

(test-equal "an unknown type is its ancestor, a symbol type and properties"
  '((#f #f #t (&late &job) ((status . 3) (seconds . 1/2)))
    (#f 3 #t (&late) ((status . 3) (seconds . 1/2))))
  (map (lambda (types)
         (let ((c (trip late types)))
           (list (late? c) (and (job? c) (job-status c)) (error? c) (condition-types c)
                 (condition->alist c))))
       (list '() (list &job))))
(test-equal "SRFI 18's exceptions keep their types where it is not loaded"
  '((&join-timeout-exception timeout) (&uncaught-exception uncaught) 5)
  (let ((timeout (datum->condition
                  '(condition-datum 1 ((condition (record &error ((&join-timeout-exception)))))
                                    #(0))))
        (uncaught (datum->condition
                   '(condition-datum
                     1 ((condition (record &violation ((&uncaught-exception reason)) 5))) #(0)))))
    (list (condition-types timeout) (condition-types uncaught)
          (condition-subcondition uncaught))))
(test-equal "a namesake with other fields is not taken" '(#f 3)
  (let* ((other (make-condition-type '&job &error '(code)))
         (c (trip (make-condition &job 'status 3) (list other))))
    (list (condition-has-type? c other) (condition-ref c 'status))))

(test-equal "what cannot be read becomes its text" '("#<procedure car>" "(1 1 1" #t #t #t)
  (let* ((knot (vector 0))
         (shared (fold (lambda (_ inner) (list inner inner)) 0 (iota 100)))
         (nested (fold (lambda (_ inner) (list inner)) 0 (iota 100000)))
         (core (lambda (obj) (let next ((obj obj)) (if (pair? obj) (next (car obj)) obj)))))
    (vector-set! knot 0 (list knot))
    (list (trip car) (string-take (trip (circular-list 1)) 6) (string? (trip knot))
          (string? (core (trip shared))) (string? (core (trip nested))))))
(test-assert "a long chain of causes is whole"
  (let ((chain (fold (lambda (_ cause) (make-condition '(link) 'subcondition cause))
                     late (iota 5000))))
    (equal? (condition->string chain) (condition->string (trip chain)))))
(test-assert "a deep stack makes a small datum"
  (< (string-length (object->string (condition->datum (last samples)))) 3000))

;;; Stored samples.

(call-with-input-file (source-file "test-suite/release/datum-1.txt")
  (lambda (port)
    (let next ((index 0))
      (let* ((datum (read port))
             (expected (read port)))
        (unless (eof-object? datum)
          (test-equal (simple-format #f "stored sample ~a of version 1" index) expected
            (let ((obj (datum->condition datum types)))
              (if (condition? obj)
                  (list (exception-kind obj) (late? obj) (condition-types obj)
                        (condition->alist obj) (condition-hints obj)
                        (condition-backtrace obj) (condition->string obj))
                  obj)))
          (next (+ index 1))))))
  #:encoding "UTF-8")

;;; A datum is not trusted.

(define (of-parts . parts)
  `(condition-datum 1 ((condition ,@parts)) #(0)))

(test-raises "a newer version" (version-skew-error? "version 2" "up to 1")
  (datum->condition '(condition-datum 2 anything)))
(for-each (match-lambda
            ((datum . fragments)
             (test-eq (simple-format #f "malformed: ~s" datum) 'as-expected
               (complaint (lambda () (datum->condition datum)) value-error?
                          (cons "datum->condition" fragments)))))
          `((5 "(condition-datum")
            ((condition-datum 1 ((list #(0))) #(0)) "earlier entry" "#(0)")
            ((condition-datum 1 ((hash 1)) 1) "an entry" "(hash 1)")
            (,(of-parts '(record &nope ())) "standard type" "&nope")
            (,(of-parts '(record &message ())) "each field")
            (,(of-parts '(symbols (5) () ())) "symbols" "(5)")
            (,(of-parts '(symbols () () () (throw k #f (format #\q) ()))) "directive")
            (,(of-parts '(backtrace (1 (f 1 2 3)))) "frames")))
(test-raises "the types are types" (type-error? "condition types")
  (datum->condition (of-parts) '(a)))

(define (tower height entry)
  `(condition-datum 1 ((list) ,@(map (lambda (index) (entry (vector index))) (iota height)))
                    #(,height)))

(test-raises "too large, if it were printed" (implementation-restriction? "size")
  (datum->condition (tower 100 (lambda (below) (list 'list below below)))))
(test-raises "too deep" (implementation-restriction? "1000" "depth")
  (datum->condition (tower 1000 (lambda (below) (list 'list below)))))
(test-raises "too many frames" (implementation-restriction? "size")
  (datum->condition (of-parts `(backtrace (,(expt 10 30) (f #f #f #f))))))

(test-equal "no datum is a request to exit" '(#f #f #f)
  (map (lambda (c)
         (or (eq? (exception-kind c) 'quit) ((exception-predicate &quit-exception) c)))
       (list (trip (caught (exit 3)))
             (trip (caught (exit 3)) (list &quit-exception))
             (datum->condition (of-parts '(symbols () () () (throw quit 0)))))))
(test-equal "a tilde is text, for Guile's printer too" (make-list 3 "a ~q ~9% ~a\n")
  (map guiles-report
       (list (trip (caught (error "a ~q ~9% ~a")))
             (datum->condition
              (of-parts '(symbols () () () (throw misc-error #f "a ~q ~9% ~a" ()))))
             (datum->condition
              (of-parts '(symbols () () () (throw misc-error #f (format "a ~q ~9% ~a") #f)))))))

(call-with-scratch-directory
 (lambda (directory)
   (define secret (write-file (in-vicinity directory "secret") 'password))
   (define (leaks? c) (contains? (report c) "password"))
   (define pointing (make-condition '() 'source secret 'position '(1 . 0)))
   (test-equal "its report opens no file" '(#t #f #f #f ())
     (list (leaks? pointing) (leaks? (trip pointing))
           (leaks? (trip (make-condition '() 'subcondition pointing)))
           (leaks? (datum->condition (of-parts `(backtrace (1 (f ,secret 1 0))))))
           (condition-hints
            (datum->condition
             (of-parts `(symbols (not-found) () ((what ,(string-append secret "s")))))))))))

(define (mutate datum)
  (define (junk)
    (pick `(#f () 0 -1 2 ,(expt 10 20) 1.5 quit misc-error message irritants &error
               "~q~?" #\A #(0) #(1) #(99) (format) (1 . 2) ,(circular-list 'a))))
  (cond ((or (not (pair? datum)) (zero? (below 12))) (junk))
        ((zero? (below 30)) (cdr datum))
        (else (let ((index (below (length datum))))
                (append (take datum index) (list (mutate (list-ref datum index)))
                        (drop datum (+ index 1)))))))

(define sample-data (map condition->datum samples))

(test-property "a mutated datum is refused, or gives what can be reported and sent on" 3000
               ((valid (pick sample-data))
                (datum (list 'condition-datum 1 (mutate (third valid)) (fourth valid))))
  (match (caught (datum->condition datum types))
    (('nothing-raised obj)
     (and (string? (report obj))
          (not (eq? (exception-kind obj) 'quit))
          (eq? (condition? obj) (condition? (trip obj)))))
    (refusal (and (eq? (condition-who refusal) 'datum->condition)
                  (or (value-error? refusal) (implementation-restriction? refusal))))))

;;; Logs.

(define awkward
  (make-condition '(mine) 'message "a \"b\"\n\x01" 'nan +nan.0 'inf -inf.0 'half 1/2
                  'big (expt 10 30) 'z 1+2i 'ring (circular-list 1) 'port (current-input-port)
                  'list '(1 2.5 a "s" (#t ())) 'pair '(a . b) 'nil #nil 'subcondition late))

(test-equal "the fields of a log"
  '(("exception.type" . "&late") ("exception.message" . "&late")
    ("types" . #("&late"))
    ("properties" ("status" . 3) ("seconds" . "1/2")) ("context" . #("c")) ("hints" . #()))
  (condition->log-fields (caught (with-condition-context "c" (raise late)))))
(test-assert "its stack trace"
  (contains? (assoc-ref (condition->log-fields (last samples)) "exception.stacktrace")
             "nowhere.scm:1:" " in f\n" "more times"))

(define json (false-if-exception (resolve-interface '(json))))

(provided-that json "guile-json is installed"
  (for-each (lambda (obj index)
              (let ((fields (condition->log-fields obj)))
                (test-equal (simple-format #f "guile-json writes and reads log ~a" index)
                  (list (assoc-ref fields "exception.message") #f)
                  (let ((text ((module-ref json 'scm->json-string) fields)))
                    (list (assoc-ref ((module-ref json 'json-string->scm) text)
                                     "exception.message")
                          (string-index text (lambda (char) (char<? char #\space))))))))
            (cons* awkward 'plain samples) (iota (+ 2 (length samples)))))

(test-equal "the example: a parent acts on its workers' errors" '(1 #t)
  (let ((result (in-directory-with
                 '(("good.scm" "1 2") ("empty.scm" "") ("bad.scm" "(a"))
                 (string-append "\"$GUILD\" compile -o w.go " (source-file "examples/workers.scm")
                                " && \"$GUILE\" -c '(load-compiled \"w.go\")' \
good.scm absent.scm empty.scm bad.scm"))))
    (list (car result)
          (contains? (cadr result)
                     "good.scm: 2 forms\nabsent.scm: skipped\nempty.scm: empty\n"
                     "bad.scm:1:3: " "  hint: the list that opens at 1:0"
                     "  backtrace:\n" "workers.scm:"
                     (if json "{\"exception.type\":" "install guile-json")))))

(test-end "data")
