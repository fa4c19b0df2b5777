;;; What (conditions test) does.
;;;
;;; Guile 3.0.11 has another implementation of SRFI 64 than earlier releases.  It keeps
;;; a raised object as the result `actual-error', where they keep a key and arguments.

(define-module (conditions internal program testing)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal program messages)
  #:use-module (conditions internal runtime)
  #:use-module (conditions internal stack throws)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-64)
  #:autoload (conditions internal failure secrets) (call-hiding find-shown-secrets! make-secrets)
  #:autoload (conditions internal render text) (failure->text)
  #:autoload (conditions internal report diagnose) (diagnose)
  #:export (run-raises-test
            remember-raised-objects!
            explain-test
            run-holds-test))

(define keeps-raised-objects?
  (let ((runner (test-runner-null)))
    (test-with-runner runner (test-assert (raise-exception 'probe)))
    (eq? (test-result-ref runner 'actual-error) 'probe)))

;;; test-raises.

(define (run-raises-test predicate form thunk)
  "Return true if THUNK raises what PREDICATE, the value of FORM, accepts."
  (define (note! name value)
    (test-result-set! (test-runner-current) name value))
  (check-argument 'test-raises procedure? predicate "a predicate")
  (match (call-for-outcome (lambda () (call-with-backtrace thunk)))
    (#(obj)
     ;; If PREDICATE itself raises, that error is the one to explain.
     (let ((accepted? (predicate obj)))
       (note! 'expected-error form)
       (note! 'actual-error
              (if keeps-raised-objects? obj (cons (exception-kind obj) (exception-args obj))))
       (note! 'raised-object obj)
       (and accepted? #t)))
    (results
     (note! 'expected-error form)
     (note! 'returned-values results)
     #f)))

;;; test-holds.

(define (run-holds-test form operands)
  "Return the value of the call FORM, whose procedure and arguments the thunk OPERANDS lists."
  (match (operands)
    ((procedure . arguments)
     (test-result-set! (test-runner-current) 'expected-call form)
     (test-result-set! (test-runner-current) 'actual-arguments arguments)
     (apply procedure arguments))))

;;; Finding the raised object again.

(define (remember-raised-objects!)
  "Start to note the conditions that have more than their key and arguments tell."
  (unless keeps-raised-objects?
    (remember-raises!)))

(define (raised-objects results)
  "Return a list of what the test with the alist RESULTS raised: one object or none."
  (match (or (assq 'raised-object results) (assq 'actual-error results))
    (#f '())
    (('actual-error . (? (const (not keeps-raised-objects?)) (key . args)))
     (list (throw->object key args #:unwound? #t)))
    ((_ . obj) (list obj))))

;;; Explaining.

(define long-text 60)
(define max-comparison-depth 20)

(define (first-difference expected actual depth)
  "Return a phrase that says where EXPECTED and ACTUAL first differ, or #f."
  (define (compare-items expected actual)
    (let ((index (list-index (negate equal?) expected actual)))
      (if index
          (let ((expected (list-ref expected index)) (actual (list-ref actual index)))
            (match (first-difference expected actual (+ depth 1))
              (#f (fill-in "item ~a: ~s, not ~s" index actual expected))
              (inner (fill-in "item ~a, ~a" index inner))))
          (and (not (= (length expected) (length actual)))
               (fill-in "length: ~a, not ~a" (length actual) (length expected))))))
  (define (near text index)
    (substring text index (min (string-length text) (+ index 20))))
  (cond ((> depth max-comparison-depth) #f)
        ((and (list? expected) (list? actual)) (compare-items expected actual))
        ((and (vector? expected) (vector? actual))
         (compare-items (vector->list expected) (vector->list actual)))
        ((and (string? expected) (string? actual) (not (string=? expected actual)))
         (let ((index (string-prefix-length expected actual)))
           (fill-in "character ~a: ~s, not ~s" index (near actual index) (near expected index))))
        (else #f)))

(define (compared-with-equal? results)
  ;; Only then is it known that comparing the values again will end.
  (match (assq-ref results 'source-form)
    (('test-equal . _) #t)
    (_ #f)))

(define (value-lines results)
  "Return the lines that compare what was expected with what was returned."
  (define (line label value)
    (fill-in "~a ~s" label value))
  (match (map (lambda (name) (assq name results))
              '(expected-error expected-value actual-value returned-values))
    (((_ . form) _ actual returned)
     (cons (if (eq? form #t)
               "expected: an error"
               (line "expected: an error that satisfies" form))
           (cond ((assq 'actual-error results) '())
                 (returned (list (apply fill-in "actual:   no error, but" (cdr returned))))
                 (actual (list (line "actual:   no error, but" (cdr actual))))
                 (else '("actual:   no error")))))
    ((_ expected . _) (=> no-error)
     (cond ((not (assq 'actual-error results)) (no-error))
           (expected (list (line "expected:" (cdr expected))))
           (else '())))
    ((_ (_ . expected) (_ . actual) _)
     (let ((lines (list (line "expected:" expected) (line "actual:  " actual))))
       (match (and (compared-with-equal? results)
                   (any (lambda (line) (> (string-length line) long-text)) lines)
                   (first-difference expected actual 0))
         (#f lines)
         (difference (append lines (list (string-append "differs:  at " difference)))))))
    ((_ _ (_ . actual) _) (list "expected: a true value" (line "actual:  " actual)))
    (_ '())))

(define (call-lines results)
  "Return the lines that show the call of a test-holds and its arguments, or else #f."
  (define (argument-line form value)
    (match form
      (('quote _) #f)
      ((or (? symbol?) (? pair?)) (fill-in "where:    ~s = ~s" form value))
      (_ #f)))
  (match (assq-ref results 'expected-call)
    (#f #f)
    (form (let ((arguments (assq-ref results 'actual-arguments))
                (secrets (make-secrets)))
            (for-each (lambda (form value)
                        (find-shown-secrets! secrets (if (pair? form) (car form) form) value))
                      (cdr form) arguments)
            (call-hiding secrets
                         (lambda ()
                           (cons (fill-in "expected: ~s" form)
                                 (filter-map argument-line (cdr form) arguments))))))))

(define (report-lines obj port)
  (let ((text (failure->text (diagnose obj) port)))
    (match (string-split text #\newline)
      ((first . rest) (cons (string-append "raised:   " first) rest)))))

(define (heading runner verdict)
  (let ((file (test-result-ref runner 'source-file))
        (line (test-result-ref runner 'source-line))
        (name (test-runner-test-name runner)))
    (string-append (if (and file line) (fill-in "~a:~a: " file line) "")
                   (if (member name '(#f "")) "test " (fill-in "test ~s " name))
                   verdict)))

(define (explain-test runner port)
  "If the test that RUNNER has just run failed, or met an error that it did not
expect, write why to PORT."
  (let* ((results (test-result-alist runner))
         (raised (raised-objects results)))
    (define (explain verdict)
      (display (string-join (cons (heading runner verdict)
                                  (append (or (call-lines results) (value-lines results))
                                          (append-map (lambda (obj) (report-lines obj port))
                                                      raised)))
                            "\n  ")
               port)
      (newline port))
    (case (test-result-kind runner)
      ((fail) (explain "failed"))
      ;; Before 3.0.11, an error counts as the value #f, which a test may expect.
      ((pass) (when (and (pair? raised) (not (assq 'expected-error results)))
                (explain "passed only because its error counts as #f"))))))
