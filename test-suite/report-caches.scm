;;; What reports keep from one error to the next stays right.

(use-modules (conditions)
             (ice-9 threads)
             (srfi srfi-1)
             (srfi srfi-64)
             (system base compile)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "report-caches")
(skip-before-3.0.8 "another value at the same place gets its own notes")

(define (report obj)
  (call-with-output-string (lambda (port) (display-condition obj port))))

(define (report-of thunk)
  (report (caught (with-backtrace (thunk)))))

(define versions 0)

(define (save! file text age)
  "Write TEXT to FILE, as if that was done AGE seconds ago."
  (call-with-output-file file (lambda (port) (display text port)))
  (utime file (- (current-time) age) (- (current-time) age)))

(define (load-text file text)
  "Save TEXT in FILE, compile and load that, and return its last value."
  (set! versions (+ versions 1))
  (save! file text (- 100 versions))
  (save-module-excursion
   (lambda ()
     (load-compiled (compile-file file #:warning-level 0
                                  #:output-file (simple-format #f "~a.~a.go" file versions))))))

(call-with-scratch-directory
 (lambda (directory)
   (define file (in-vicinity directory "m.scm"))
   (define (version body)
     (load-text file (lines "(define-module (cached m) #:declarative? #f)" body)))

   (test-equal "a module that is reloaded gets its new line and text" '(#t #t #f)
     (let* ((before (report-of (version "(lambda () (list (error \"first\")))")))
            (after (report-of (version "\n(lambda () (list (error \"other\")))"))))
       (list (contains? before "m.scm:2:" "2 | (lambda () (list (error \"first\")))")
             (contains? after "m.scm:3:" "3 | (lambda () (list (error \"other\")))")
             (contains? after "first"))))

   (test-equal "a source that changes under running code gives no excerpt or origin" '(#t #f #f)
     (let* ((fail (version "(lambda () (let ((x (getenv \"A B\")))\n(+ 1 x)))"))
            (reports (map (lambda (change)
                            (change)
                            (report-of fail))
                          (list noop (lambda () (save! file "\n\n(something else)\n" -100))))))
       (list (contains? (first reports) "3 | (+ 1 x)" "origin:")
             (contains? (second reports) " | ")
             (contains? (second reports) "origin:"))))

   (test-equal "a hint takes in a module that was loaded since" '(#f #t)
     (let ((fail (version "(lambda () (list (zebra-count)))")))
       (map (lambda (change)
              (change)
              (contains? (report-of fail) "(cached zoo)"))
            (list noop
                  (lambda ()
                    (load-text (in-vicinity directory "zoo.scm")
                               "(define-module (cached zoo)) (define-public (zebra-count) 1)"))))))

   (test-equal "another value at the same place gets its own notes" '((#t #f) (#f #t))
     (let ((fail (version "(lambda (a b) (let ((x (if a\n'one\n'two))) (list (+ b x))))")))
       (map (lambda (a)
              (let ((text (report-of (lambda () (fail a 0)))))
                (list (contains? text "m.scm:3:0\n") (contains? text "m.scm:4:0\n"))))
            '(#t #f))))

   (test-equal "a file is named from the current directory of the moment" '(#f #t)
     (let ((failure (caught (with-backtrace ((version "(lambda () (list (error \"no\")))")))))
           (here (getcwd)))
       (map (lambda (where)
              (dynamic-wind (lambda () (chdir where))
                            (lambda () (contains? (report failure) "\n    m.scm:2:"))
                            (lambda () (chdir here))))
            (list here directory))))

   (test-assert "threads that report at once all get the same"
     (let* ((failure (caught (with-backtrace
                              ((version "(lambda () (let ((x (getenv \"A B\")))\n(+ 1 x)))")))))
            (expected (condition->log-fields failure)))
       (and (positive? (vector-length (assoc-ref expected "hints")))
            (every join-thread
                   (map (lambda (_)
                          (begin-thread
                           (every (lambda (_) (equal? (condition->log-fields failure) expected))
                                  (iota 200))))
                        (iota 4))))))))

(test-end "report-caches")
