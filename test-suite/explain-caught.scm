;;; The errors that a program catches, under `guild explain'.

(use-modules (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "explain-caught")

(define prelude
  "(use-modules (conditions) ((ice-9 exceptions) #:prefix guile:) (ice-9 threads))
(define (fail price) (* 2 price))")

(define (run switches . forms)
  (in-directory-with `(("a.scm" ,(apply lines prelude forms)))
                     (string-append "\"$GUILD\" explain " switches " a.scm")))

(define (lines-with part result)
  (filter (lambda (line) (string-contains line part)) (string-split (cadr result) #\newline)))

(provided-that since-3.0.8? "our compiler is used"
  (for-each
   (lambda (switch)
     (for-each
      (match-lambda
        ((name form)
         (test-equal (simple-format #f "~a ~a" switch form)
           `(0 ("a.scm:2:21: caught: *: Wrong type argument in position 2: #f")
               ("  values: price = #f") (,(string-append "caught by '" name "'"))
               ("a.scm:2:21: note: caught once") ("went on"))
           (let ((result (run (string-append "--caught " switch) form "(display \"went on\n\")")))
             (list (car result) (lines-with "caught:" result) (lines-with "values:" result)
                   (map (lambda (line) (substring line (string-contains line "caught by")))
                        (lines-with "caught by" result))
                   (lines-with "caught once" result) (lines-with "went on" result))))))
      `(("guard" "(guard (e ((error? e) 1)) (fail #f))")
        ("guard" "(guard (e (else 1)) (fail #f))")
        ,@(if (string-null? switch)
              '(("catch" "(catch #t (lambda () (catch 'other (lambda () (fail #f)) list)) list)")
                ("false-if-exception" "(false-if-exception (guard (e (#f 1)) (fail #f)))")
                ("guile:guard" "(guile:guard (e (#t 1)) (guile:guard (e (#f 1)) (fail #f)))")
                ("with-exception-handler"
                 "(with-exception-handler list (lambda () (fail #f)) #:unwind? #t)")
                ("with-exception-handler"
                 "(call/cc (lambda (k) (with-exception-handler k (lambda () (fail #f)))))")
                ("call-with-error-boundary"
                 "(call-with-error-boundary (lambda () (fail #f)) list #:report list)")
                ("catch" "(join-thread (begin-thread (catch #t (lambda () (fail #f)) list)))"))
              '()))))
   '("" "--no-auto-compile"))

  (test-equal "what no form takes is not said to be caught" '(1 ())
    (let ((result (run "--caught" "(catch #t (lambda () (exit 3)) list)"
                       "(with-exception-handler (const 1) (lambda () (raise-continuable 'on)))"
                       "(guile:guard (e (#f 1)) (catch 'other (lambda () (fail #f)) list))")))
      (list (car result) (lines-with "caught" result))))

  (test-equal "a name picks a key or a type" '(("a.scm:4:30") ("a.scm:2:21") ("a.scm:2:21"))
    (map (lambda (name)
           (map (lambda (line) (string-take line (string-contains line ": ")))
                (lines-with "caught:" (run (string-append "--caught=" name)
                                           "(false-if-exception (fail #f))"
                                           "(false-if-exception (identity (throw 'mine)))"))))
         '("mine" "type" "assertion")))

  (test-equal "a place is reported once, at any depth, and counted" '(1 1 #t)
    (let ((result (run "--caught"
                       "(define (at n) (if (zero? n) (fail #f) (+ 1 (at (- n 1)))))"
                       "(define (size)
                          (gc)
                          (- (assq-ref (gc-stats) 'heap-size)
                             (assq-ref (gc-stats) 'heap-free-size)))"
                       "(define (run)
                          (do ((i 0 (+ i 1))) ((= i 30000)) (false-if-exception (at (modulo i 70))))
                          (size))"
                       ;; To keep one pair for each error would show.
                       "(let* ((a (run)) (b (run))) (when (< b (+ a 4e5)) (display \"flat\n\")))")))
      (list (length (lines-with "caught:" result)) (length (lines-with "60000 times" result))
            (pair? (lines-with "flat" result)))))

  (test-equal "the number of places is bounded" '(50 1)
    (let ((result (apply run "--caught" (make-list 60 "(false-if-exception (throw 'a))"))))
      (list (length (lines-with "caught:" result))
            (length (lines-with "10 more caught at 10 other places" result)))))

  (test-equal "secrets stay hidden" '()
    (lines-with "hunter2"
                (run "--caught" "(define (in password) (error \"no\" password))"
                     "(false-if-exception (in (string-append \"hun\" \"ter2\")))")))

  (test-equal "a value that a clean-up may have changed is said to be" 1
    (length (lines-with "as they are now"
                        (run "--caught" "(define (work v) (dynamic-wind list (lambda () (fail v))
                                                                (lambda () (vector-fill! v 0))))"
                             "(false-if-exception (work (vector 1)))"))))

  (for-each
   (match-lambda
     ((ending status note?)
      (test-equal (string-append "the last line after " ending)
        (list status (if note? '("guild explain: the program caught 2 errors; --caught shows them")
                         '()))
        (let ((result (run "" "(false-if-exception (fail #f))"
                           "(guile:guard (e (#t 1)) (guile:guard (e (#f 1)) (fail #f)))" ending)))
          (list (car result) (lines-with "--caught" result))))))
   '(("(exit 3)" 3 #t) ("(primitive-exit 13)" 13 #t) ("(exit 0)" 0 #f) ("(fail #f)" 1 #f)
     ("(when (zero? (primitive-fork)) (primitive-exit 1)) (waitpid -1)" 0 #f))))

(test-equal "--caught is refused where it cannot work" 2 (car (run "--plain --caught")))

(test-end "explain-caught")
