;;; SRFI 255.

(use-modules (conditions)
             ((rnrs base) #:select (assert))
             (ice-9 threads)
             (srfi srfi-1)
             (srfi srfi-64)
             (srfi srfi-255)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "restart")

(define (session input thunk)
  "Return what THUNK gives, or raises, when the user types INPUT; and what they see."
  (let* ((screen (open-output-string))
         (result (parameterize ((current-input-port (open-input-string input))
                                (current-error-port screen))
                   (guard (e (else e)) (with-current-interactor thunk)))))
    (list result (get-output-string screen))))

(define-syntax-rule (typing input expression)
  (car (session input (lambda () expression))))

(define (restarters c)
  (filter restarter? (simple-conditions c)))

;;; The cases that the specification works through.

(define (by-hand x y)
  (call/cc
   (lambda (return)
     (with-exception-handler
         (lambda (c)
           (raise-continuable
            (make-compound-condition
             c (make-restarter 'use-arguments "Try again." 'by-hand '(x y)
                               (lambda (x y) (return (by-hand x y)))))))
       (lambda () (/ x y))))))

(define (guarded a b)
  (restarter-guard guarded
      (c ((return-value v) "Give a value." assertion-violation? v)
         ((return-numerator) "Give the numerator." assertion-violation? a)
         ((return-zero) "Give zero." assertion-violation? 0)
         ((describe) "Give the condition." error? c)
         ((never) "Not for this." file-error? #f))
    (/ a b)))

(define (tenth-of x) (/ 10 x))

(define (map-restartable proc items)
  (restarter-guard map-restartable
      (((use-list new) "Give this list." serious-condition? (assert (list? new)) new))
    (map (restartable "[mapped procedure]" proc) items)))

(define-restartable (defined x y) (/ x y))
(define-restartable renamed /)

(test-equal "a restarter made by hand" 4 (typing "(use-arguments 8 2)" (by-hand 1 0)))
(test-equal "restarter-guard" '(1 7 0 5)
  (list (typing "(return-numerator)" (guarded 1 0)) (typing "(return-value 7)" (guarded 1 0))
        (typing "return-zero" (guarded 1 0)) (guarded 10 2)))
(test-equal "restartable" '(10 5 10/3 5/2)
  (typing "(use-arguments 3)" (map (restartable "divider" tenth-of) '(1 2 0 4))))
(test-equal "nested restarters" '((#f) (10 5 -10 5/2))
  (map (lambda (input) (typing input (map-restartable tenth-of '(1 2 0 4))))
       '("(use-list '(#f))" "(use-arguments -1)")))
(test-equal "define-restartable, which can be restarted again" '(2 3)
  (list (typing "(use-arguments 4 0) (use-arguments 4 2)" (defined 4 0))
        (typing "(use-arguments 9 3)" (renamed 1 0))))
(test-equal "the interactor is fetched at the raise" 0
  (with-current-interactor
   (lambda ()
     (parameterize ((current-interactor (lambda (c) (restart (third (restarters c))))))
       (guarded 1 0)))))

;;; The rest of it.

(test-equal "the fields, innermost first"
  '((use-arguments "[mapped procedure]" args) (use-list map-restartable (new))
    (use-arguments defined (x y)))
  (map (lambda (r) (list (restarter-tag r) (restarter-who r) (restarter-formals r)))
       (append (restarters (caught (map-restartable tenth-of '(0))))
               (restarters (caught (defined 1 0))))))
(test-equal "a restarter has no who or message" '(#f #f #f)
  (let ((r (make-restarter 'a "b" 'c '() noop)))
    (list (who-condition? r) (message-condition? r) (condition-who r #f))))
(test-equal "the variable is the triggering condition" '(#t #f)
  (let ((c (typing "(describe)" (guarded 1 0))))
    (list (divide-error? c) (restarter? c))))
(test-equal "only a predicate that holds adds its restarter"
  '(return-value return-numerator return-zero describe)
  (map restarter-tag (restarters (caught (guarded 1 0)))))
(test-equal "a restart works after a handler has unwound" '(8 8)
  (list (+ 1 (guard (c ((restarter? c) (restart c 6))) (+ 1 (guarded 1 0))))
        (+ 1 (guard (c (else (restart c 6))) (+ 1 (guarded 1 0))))))
(test-equal "several values, and continuability" '((1 2) 6)
  (list (call-with-values
            (lambda ()
              (with-exception-handler restart
                (lambda () (restarter-guard me (((two) "" error? (values 1 2))) (error "e")))))
          list)
        (with-exception-handler (const 5)
          (lambda ()
            (restarter-guard me (((a) "" warning? 0)) (+ 1 (raise-continuable (make-warning))))))))
(test-equal "other objects and exit pass untouched" '(plain #f)
  (list (typing "" (restarter-guard me (((a) "" (const #t) 0)) (raise 'plain)))
        (restarter? (caught (restarter-guard me (((a) "" (const #t) 0)) (exit))))))
(test-raises "an interactor must not return" (non-continuable-error?)
  (parameterize ((current-interactor noop))
    (with-current-interactor (lambda () (guarded 1 0)))))
(test-syntax-error "a tag is used once" ("more than one") (conditions restart)
  (restarter-guard me (((a) "" error? 1) ((a b) "" error? 2)) 3))
(test-raises "a restarter's fields are checked" (type-error? "make-restarter" "formals")
  (make-restarter 'a "b" 'c '(1) noop))
(test-raises "so is what is restarted" (type-error? "restart" "&restarter") (restart 5))

(test-equal "restarter-guard needs no who" '(3 4 restarter-guard)
  (list (typing "(a 3)" (restarter-guard (((a v) "" error? v)) (error "e")))
        (typing "a" (restarter-guard (c ((a) "" error? (car (condition-irritants c))))
                      (noop)
                      (error "e" 4)))
        (restarter-who (caught (restarter-guard (((a) "" error? 0)) (error "e"))))))

(define-restartable (half n) "Halve N." (/ n 2))
(define-restartable third-of (lambda (n) "Divide N by three." (/ n 3)))
(define-restartable (greeting) "hello")

(test-equal "a restartable procedure keeps its name and its docstring"
  '((half "Halve N.") (third-of "Divide N by three.") (greeting #f) (divider #f))
  (map (lambda (proc) (list (procedure-name proc) (procedure-documentation proc)))
       (list half third-of greeting (restartable "divider" tenth-of))))

;;; Restarts that cannot be carried out.

(define cannot-go-back? (condition-predicate '(continuation)))

(test-raises "another thread cannot go back in" (cannot-go-back? "guarded" "thread")
  (let ((c (caught (guarded 1 0))))
    (raise (join-thread (call-with-new-thread (lambda () (caught (restart c 6))))))))

(define (as-if-in-fiber thunk)
  (define scheduler (resolve-module '(fibers scheduler) #f))
  (dynamic-wind (lambda () (module-define! scheduler 'current-scheduler (const 'scheduler)))
                thunk
                (lambda () (module-define! scheduler 'current-scheduler (const #f)))))

(test-raises "nor can a fiber" (cannot-go-back? "restart" "guarded" "in a fiber")
  (as-if-in-fiber (lambda () (guard (c (else (restart c 6))) (guarded 1 0)))))
(test-equal "but a fiber can restart before it unwinds" 6
  (as-if-in-fiber
   (lambda () (with-exception-handler (lambda (c) (restart c 6)) (lambda () (guarded 1 0))))))

;;; The program's data is never evaluated.

(define evaluated? #f)
(define (evaluate!) (set! evaluated? #t) 0)
(define harmful (object->string `(return-value (,(procedure-name evaluate!)))))

(define-syntax-rule (test-unevaluated name expected expression)
  (test-equal name (list expected #f)
    (let ((result (begin (set! evaluated? #f) expression)))
      (list (if (divide-error? result) 'passed-on result) evaluated?))))

(test-equal "the user's answer is evaluated" '(0 #t)
  (let ((result (typing harmful (guarded 1 0))))
    (list result evaluated?)))
(test-unevaluated "the answer comes from the port of with-current-interactor"
  '(7 (return-value (evaluate!)))
  (typing "(return-value 7)"
          (with-input-from-string harmful
            (lambda () (let ((value (guarded 1 0))) (list value (read)))))))
(test-unevaluated "even if that has ended" 'passed-on
  (typing "" (with-input-from-string harmful (lambda () (guarded 1 0)))))
(test-unevaluated "a port that the program reads too gives only constants" '(a b)
  (typing (string-append "datum " harmful " (return-value '(a b))")
          (begin (read) (guarded 1 0))))
(test-unevaluated "also if it was read before with-current-interactor" 'passed-on
  (with-input-from-string (string-append "datum " harmful)
    (lambda ()
      (read)
      (parameterize ((current-error-port (%make-void-port "w")))
        (caught (with-current-interactor (lambda () (guarded 1 0))))))))
(test-unevaluated "and so does any port, with no with-current-interactor" 5
  (parameterize ((current-input-port
                  (open-input-string (string-append harmful "(return-value 5)")))
                 (current-error-port (%make-void-port "w")))
    (with-exception-handler (current-interactor) (lambda () (guarded 1 0)))))
(test-equal "earlier answers do not count as the program's reading" '(2 4)
  (typing "(return-value (+ 1 1))\n(return-value (+ 2 2))"
          (let ((first (guarded 1 0))) (list first (guarded 1 0)))))
(test-assert "the prompt goes to the user's port"
  (contains? (cadr (session "" (lambda ()
                                 (with-error-to-string (lambda () (guarded 1 0))))))
             "restart> "))
(test-assert "a mistyped tag gets the near one"
  (contains? (cadr (session "(retrun-value 1)" (lambda () (guarded 1 0))))
             "did you mean 'return-value'?"))

;;; With the rest of the library.

(test-equal "Guile's errors keep their types, their key and their file"
  '(#t numerical-overflow "/no/such")
  (list (divide-error? (caught (defined 1 0)))
        (catch 'numerical-overflow (lambda () (defined 1 0)) (lambda (key . _) key))
        (condition-what (caught (restarter-guard me (((a) "" error? 0)) (mkdir "/no/such"))))))

(define offer
  (lines (string-append (condition-who (caught (tenth-of 0))) ": Division by zero")
         "  restart: (use-arguments . args) [[mapped procedure]]: \
Apply the procedure to new arguments."
         "  restart: (use-list new) [map-restartable]: Give this list."
         "  types: arithmetic divide &restarter"))

(define (report c)
  (call-with-output-string (lambda (port) (display-condition c port))))

(test-equal "a report lists the restarts, also from a datum" (make-list 3 offer)
  (let* ((c (caught (map-restartable tenth-of '(0))))
         (datum (condition->datum c)))
    (map report (list c (datum->condition datum) (datum->condition datum (list &restarter))))))
(test-equal "the interactor asks again after each bad answer" '(() 6 #t)
  (let ((result (session "(nope) (use-list) 5 (use-list (car 1)) ) junk\n(use-list '())"
                         (lambda () (map-restartable tenth-of '(0))))))
    (list (car result)
          (count (lambda (line) (string-prefix? "restart> " line))
                 (string-split (cadr result) #\newline))
          (contains? (cadr result) offer "no restart nope" "expected (use-list new)"))))
(test-equal "at the end of input, or of patience, the error goes on" '(#t #t #t)
  (map (lambda (input) (divide-error? (typing input (defined 1 0))))
       (list "" "(use-arguments" (string-join (make-list 500 "y")))))

(test-equal "the example repairs one line and skips another"
  (list 0 (lines "skipped \"cake\"" "2 records, 7 in all"))
  (in-directory-with '(("prices" "tea,3\ncake\njam,$4\n"))
                     (string-append "\"$GUILE\" " (source-file "examples/import-prices.scm")
                                    " prices")))

(test-end "restart")
