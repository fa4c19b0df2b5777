;;; Eight threads use everything at once.

(use-modules (conditions)
             (ice-9 threads)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "threads")

(define shared-constraint (version-constraint "^1.2 || ^3"))

(define (one-round id round)
  (define-condition-type &mine &error mine? (id mine-id))
  (define type (make-record-type 'mine '()))
  (define reference (list id round))
  (when (< round 10)
    (register-getter-with-setter! (record-predicate type)
                                  (lambda (_ key) (list id key)) #f))
  (and (eqv? id (guard (e ((mine? e) (mine-id e)))
                  (with-condition-context "c" (raise (condition (&mine (id id)))))))
       (guard (e ((not-found-error? e) (contains? (condition->string e) "absent")))
         (open-input-file "absent"))
       (version-satisfies? (list 1 (+ round 2)) shared-constraint)
       (version-satisfies? reference (version-constraint->string reference))
       (or (>= round 10) (equal? (ref ((record-constructor type)) round) reference))))

(define (in-eight-threads proc)
  (map join-thread
       (map (lambda (id) (call-with-new-thread (lambda () (proc id))))
            (iota 8))))

(test-equal "every round of every thread is right" (make-list 8 150)
  (in-eight-threads
   (lambda (id) (count (lambda (round) (one-round id round)) (iota 150)))))

(test-equal "the first report, and the first refusal, can come in any thread"
  '(0 "8")
  (run-guile '(use-modules (conditions) (ice-9 threads))
             '(define (work)
                (guard (e (#t (if (string-contains (condition->string e) "index 1") 1 0)))
                  (ref (vector) 1)))
             '(display (apply + (map join-thread
                                     (map (lambda (_) (call-with-new-thread work))
                                          (iota 8)))))))

(test-end "threads")
