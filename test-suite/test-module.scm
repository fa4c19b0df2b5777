;;; (conditions test), on runners of its own.

(use-modules (conditions)
             (conditions test)
             (srfi srfi-1)
             (srfi srfi-64)
             ((test-suite support helpers) #:hide (test-raises))
             (test-suite support scripts))

(test-begin "test-module")

(define (run-tests thunk)
  "Return the kinds of result of the tests in THUNK, and what is explained."
  (let ((runner (test-runner-null))
        (kinds '()))
    (test-runner-on-test-end! runner
      (lambda (runner) (set! kinds (cons (test-result-kind runner) kinds))))
    (let ((output (with-output-to-string
                    (lambda ()
                      (test-with-runner (test-runner-explaining runner)
                        (test-begin "inner")
                        (thunk)
                        (test-end "inner"))))))
      (list (reverse kinds) output))))

(define-syntax-rule (kinds-of test ...)
  (first (run-tests (lambda () test ...))))

(define-syntax-rule (explanation-of test ...)
  (second (run-tests (lambda () test ...))))

;;; test-raises.

(test-equal "it passes on the expected error alone" '(pass pass fail fail fail fail)
  (kinds-of (test-raises "right" type-error? (car (opaque 1)))
            (test-raises not (raise #f))
            (test-raises "another error" range-error? (car (opaque 1)))
            (test-raises "no error" (const #t) 1)
            (test-raises "the predicate fails" car (raise 1))
            (test-raises "no predicate" #t (raise 1))))

(test-equal "it can be skipped, or expected to fail" '(skip xfail xpass)
  (kinds-of (test-skip "a")
            (test-raises "a" error? (primitive-exit 9))
            (test-expect-fail 2)
            (test-raises error? 1)
            (test-raises error? (error "e"))))

(test-equal "each part is evaluated once" '(name predicate expression)
  (let* ((seen '())
         (note (lambda (name value) (set! seen (cons name seen)) value)))
    (kinds-of (test-raises (note 'name "n") (note 'predicate error?)
                           (error (note 'expression "e"))))
    (reverse seen)))

;;; test-holds.

(test-equal "it passes if the call returns true" '(pass pass fail fail skip)
  (kinds-of (test-holds (< 1 2))
            (test-holds "named" (memq 'a '(a)))
            (test-holds (< 2 1))
            (test-holds (< 1 (error "e")))
            (test-skip "a")
            (test-holds "a" (not (primitive-exit 9)))))

(test-equal "each operand is evaluated once" 2
  (let* ((count 0)
         (next (lambda () (set! count (+ count 1)) count)))
    (kinds-of (test-holds (= (next) (next))))
    count))

(test-assert "a failure shows each argument that is no constant"
  (let ((limit 100))
    (string-suffix? (lines "test \"budget\" failed"
                           "  expected: (<= 0 (* 2 60) limit)"
                           "  where:    (* 2 60) = 120"
                           "  where:    limit = 100")
                    (explanation-of (test-holds "budget" (<= 0 (* 2 60) limit))))))

(test-equal "but no secret" '(#t #f)
  (let* ((password (string-reverse "2retnuh"))
         (text (explanation-of (test-holds (equal? password (list password))))))
    (list (contains? text "password = <hidden>") (contains? text "hunter2"))))

(test-assert "an error in the call shows the arguments too"
  (let ((text "a"))
    (contains? (explanation-of (test-holds (< 1 text))) "text = \"a\"" "raised:")))

;;; The runner.

(test-equal "passing tests and expected failures are not explained" ""
  (explanation-of (test-equal 1 1)
                  (test-raises error? (error "e"))
                  (test-error #t (error "e"))
                  (test-expect-fail 1)
                  (test-equal 1 (error "e"))))

(test-assert "a failure shows both values"
  (contains? (explanation-of (test-equal "sum" "3" 4))
             "test \"sum\" failed\n  expected: \"3\"\n  actual:   4\n"))

(test-assert "long values show where they differ"
  (contains? (explanation-of (test-equal (list (iota 999) #("same a"))
                                         (list (iota 999) #("same b")))
                             (test-equal (iota 50) (iota 51)))
             "at item 1, item 0, character 5: \"b\", not \"a\"\n" "at length: 51, not 50\n"))

(test-assert "a circular value is bounded"
  (< (string-length (explanation-of (test-eq (circular-list 1) (circular-list 1)))) 2000))

(test-assert "an unexpected error gets its report, with its hint and context"
  (contains? (explanation-of
              (test-equal 1 (errorf #:hint "try again" "no ~a" 'luck))
              (test-assert (with-condition-context "opening" (error "jammed")))
              (test-assert (raise 'plain)))
             "raised:   no luck\n    hint: try again\n" "raised:   jammed" "context: opening"
             "object raised: plain"))

(test-assert "so does one that SRFI 64 may take for #f"
  (contains? (explanation-of (test-equal #f (error "hidden"))) "raised:   hidden"))

(test-assert "test-raises says what it expected, and what came"
  (contains? (explanation-of (test-raises range-error? (error "other"))
                             (test-raises type-error? (+ 1 2)))
             "an error that satisfies range-error?\n  raised:   other"
             "an error that satisfies type-error?\n  actual:   no error, but 3\n"))

(test-assert "only a runner is taken"
  (type-error? (caught (test-runner-explaining 5))))

(test-assert "by default it is the simple runner, and names the file and the line"
  (contains? (second (in-directory-with
                      `(("t.scm" ,(lines "(use-modules (conditions test) (srfi srfi-64))"
                                         "(test-runner-factory test-runner-explaining)"
                                         "(test-begin \"t\")"
                                         "(test-equal \"a\" 1 2)"
                                         "(test-raises \"b\" string? 3)"
                                         "(test-end \"t\")")))
                      "\"$GUILE\" t.scm"))
             "t.scm:4: test \"a\" failed" "t.scm:5: test \"b\" failed" "unexpected failures"))

(for-each
 (lambda (driver)
   (test-equal (string-append "a driver still sees each failure, and it is explained once: " driver)
     '("seen" "failed")
     (filter-map (lambda (line) (find (lambda (word) (contains? line word)) '("seen" "failed")))
             (string-split
              (second (in-directory-with
                       `(("t.scm"
                          ,(lines "(use-modules (conditions test) (srfi srfi-64))"
                                  "(define r (test-runner-null))"
                                  (string-append "(test-runner-on-test-end! r (lambda (_) "
                                                 "(display \"seen\\n\")))" driver)
                                  "(test-runner-current (test-runner-explaining)) (test-begin \"t\")"
                                  "(test-runner-explaining) (test-equal \"a\" 1 2)")))
                       "\"$GUILE\" t.scm"))
              #\newline))))
 '("(test-runner-current r)" "(test-runner-factory (const r))"))

(test-end "test-module")
