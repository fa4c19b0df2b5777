;;; Provoke each kind of failure, and see that none leaks.

(use-modules (conditions) (sqlite) (srfi srfi-64))

(define-syntax-rule (failure type expression)
  (guard (e (((condition-predicate type) e) e))
    expression
    #f))

(define failures 0)
(define runner (test-runner-simple))
(test-runner-on-final! runner (lambda (runner)
                                (test-on-final-simple runner)
                                (set! failures (test-runner-fail-count runner))))
(test-runner-current runner)
(test-begin "sqlite")

(define db (sqlite-open "check.db"))
(sqlite-query db "drop table if exists t; create table t (n unique, s);
                  insert into t values (1, 'one'), (2.5, null)")

(test-equal "rows" '((1 "one") (2.5 #f)) (sqlite-query db "select * from t"))
(test-equal "a broken constraint"
  '("sqlite-query: UNIQUE constraint failed: t.n (code: 19)"
    "insert into t values (1, 1)")
  (let ((c (failure &sqlite-constraint (sqlite-query db "insert into t values (1, 1)"))))
    (list (condition->string c) (sqlite-error-sql c))))
(test-assert "bad syntax" (failure &sqlite-syntax (sqlite-query db "selec 1")))
(test-assert "any other failure" (failure &sqlite (sqlite-query db "drop table u")))
(test-assert "a file that cannot be opened"
  (file-error? (failure &sqlite-cannot-open (sqlite-open "no/such/dir"))))
(test-assert "a busy database"
  (let ((other (sqlite-open "check.db")))
    (sqlite-query other "begin exclusive")
    (let ((c (failure &sqlite-busy (sqlite-query db "select * from t"))))
      (sqlite-close other)
      c)))
(test-assert "failures leak nothing"
  (let ((before (sqlite-memory-used))
        (rounds 10000))
    (do ((i 0 (+ i 1))) ((= i rounds))
      (failure &sqlite (sqlite-query db "insert into t values (1, 1)"))
      (failure &sqlite (sqlite-open "no/such/dir")))
    ;; The collector is conservative, so a few conditions may linger.
    (let wait ((tries 50))
      (gc)
      (or (< (- (sqlite-memory-used) before) rounds)
          (and (positive? tries) (usleep 20000) (wait (- tries 1)))))))
(sqlite-close db)
(test-assert "a closed database" (failure '(closed) (sqlite-query db "select 1")))

(delete-file "check.db")
(test-end "sqlite")
(exit (zero? failures))
