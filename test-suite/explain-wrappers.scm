;;; An error that a form only passes on has the place, the values and the origin of the bare error.

(use-modules (ice-9 match)
             (ice-9 regex)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "explain-wrappers")
(skip-before-3.0.8)

(define prelude
  "(use-modules (conditions) (conditions restart) ((ice-9 exceptions) #:prefix guile:))
(define (again key . args) (apply throw key args))
(define (bill count price) (* count price))")

;; Each has the text before a body, and the text after it.
(define wrappers
  '(("(begin" ")")
    ("(with-condition-context \"a\"" ")")
    ("(with-backtrace" ")")
    ("(with-backtrace (with-condition-context \"a\" (with-condition-context \"b\"" ")))")
    ("(guard (e ((string? e) 1))" ")")
    ("(guard (e (#t (raise e)))" ")")
    ("(guard (e ((not (string? e)) (newline) (raise e)))" ")")
    ("(guard (e (#t (raise e))) (with-backtrace" "))")
    ("(restarter-guard \"a\" (((skip) \"Skip it.\" (const #t) 1))" ")")
    ("((restartable \"a\" (lambda ()" ")))")
    ("(with-current-interactor (lambda ()" "))")
    ("(call-with-error-boundary (lambda () (with-condition-context \"a\"" ")) noop)")
    ("(call-with-error-reporting (lambda () (with-condition-context \"a\"" ")))")
    ("(map-collecting-errors (lambda (_) (with-condition-context \"a\"" ")) '(1))")
    ("(guile:guard (e ((string? e) 1))" ")")
    ("(guile:guard (e (#t (raise-exception e)))" ")")
    ("(catch 'other (lambda ()" ") noop)")
    ("(catch #t (lambda ()" ") (lambda args (apply throw args)))")
    ("(catch #t (lambda () (catch #t (lambda ()" ") again)) again)")
    ("(with-throw-handler #t (lambda ()" ") noop)")
    ("(with-throw-handler #t (lambda ()" ") again)")
    ("(with-exception-handler (lambda (e) (raise-exception e)) (lambda ()" "))")
    ("(with-exception-handler (lambda (e) (raise-exception e)) (lambda ()" ") #:unwind? #t)")))

(define errors
  '("(* 4 price)" "(vector-ref items price)" "(string-length name)" "(bill 2 price)"
    "(error \"no price:\" price)" "(throw 'no-price price)" "(errorf \"no price: ~a\" price)"
    "(raise-exception (make-condition &irritants 'irritants price))" "(raise-exception name)"))

(define (script wrapper error)
  (lines "(define (work name prices items)"
         "  (let ((price (assq-ref prices name)))"
         (first wrapper)
         error
         (second wrapper)
         "    'done))"
         "(work (string->symbol \"jam\") '((tea . 2)) (vector 1))"))

(define (facts report)
  "Return the place, the values and the origins in REPORT, or in its last part if it has members."
  (define (captures pattern text)
    (map (lambda (found) (match:substring found 1)) (list-matches pattern text)))
  (match (list-matches "\\.scm:([0-9]+:[0-9]+): error: " report)
    (() (list report))
    ((_ ... last)
     (let ((text (match:suffix last)))
       (cons (match:substring last 1)
             (append (captures "\n  values: ([^\n]*)" text)
                     (captures "\\.scm:([0-9]+:[0-9]+): origin" text)))))))

(for-each (lambda (error)
            (match (map facts (explain-each (map (lambda (wrapper) (script wrapper error)) wrappers)
                                            #:prelude prelude))
              ((bare . wrapped)
               (test-assert (string-append "the bare error has values: " error)
                 (and (pair? (cdr bare)) (contains? (second bare) " = ")))
               (for-each (lambda (wrapper facts)
                           ;; Only a condition can carry its place into a group.
                           (unless (and (contains? (first wrapper) "map-collecting-errors")
                                        (string=? error "(raise-exception name)"))
                             (test-equal (string-append (first wrapper) " " error (second wrapper))
                               bare facts)))
                         (cdr wrappers) wrapped))))
          errors)

(define (whole-report wrapper)
  (car (explain-each (list (script wrapper "(* 4 price)")) #:prelude prelude)))

(test-equal "a context adds its line, and nothing else" '("  context: a")
  (apply lset-xor string=? (map (lambda (wrapper) (string-split (whole-report wrapper) #\newline))
                                (list-head wrappers 2))))

;; With the compiler loaded, our `guard' expands in line.
(test-equal "however a guard is expanded" '("4:0" "price = #f" "2:15")
  (facts (car (explain-each (list (script '("(guard (e (#t (raise e)))" ")") "(* 4 price)"))
                            #:prelude "(use-modules (conditions) (language scheme spec))"))))

(test-assert "values that were read after the raise are said to be"
  (contains? (whole-report '("(guard (e (#t (raise e)))" ")")) "c0.scm:3:14: note: raised again"))

;;; What is not passed on.

(for-each
 (match-lambda*
   (((name place . _) report) (test-equal name place (car (facts report)))))
 '(("a handler's own error has the handler's place" "2:2")
   ("so has a new error after a catch" "2:2")
   ("and the same throw from elsewhere, after the first was handled" "2:15")
   ("and the same object" "2:15"))
 (explain-each
  (list (lines "(guard (e (#t" "  (error \"second\")))" "(car 1))")
        (lines "(catch #t (lambda () (throw 'a 1)) (lambda (key . _)" "  (throw key 2)))")
        (lines "(catch 'a (lambda () (throw 'a)) noop)" "(define (fail) (throw 'a))" "(fail)")
        (lines "(guard (e (#t 1)) (raise 42))" "(define (fail) (raise 42))" "(fail)"))
  #:prelude prelude))

(test-end "explain-wrappers")
