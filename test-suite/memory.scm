;;; What allocates nothing, and what leaves nothing behind.

(use-modules (conditions)
             (srfi srfi-64)
             (srfi srfi-111)
             (system base compile)
             (test-suite support helpers))

(test-begin "memory")

(define (compiled form)
  (compile form #:env (current-module) #:warning-level 0))

(define (bytes-per-call form)
  (define (allocated) (assq-ref (gc-stats) 'heap-total-allocated))
  (let* ((count 20000)
         (loop (compiled `(lambda (sink)
                            (do ((i 0 (+ i 1))) ((= i ,count))
                              (vector-set! sink 0 ,form)))))
         (before (begin (loop (vector #f)) (allocated))))
    (loop (vector #f))
    (quotient (- (allocated) before) count)))

(compiled
 '(begin
    (define-condition-type &job &error job? (status job-status))
    (define job (condition (&message (message "m")) (&job (status 3))))
    (define symbolic (make-condition '(file) 'what "f"))
    (define missing (caught (open-input-file "absent")))
    (register-throw! 'db-error #:types '(timeout) #:arguments '(code message))
    (define registered (caught (throw 'db-error 5 "m")))
    (define known (caught (throw 'sqlite-error 'open 14 "m")))
    (define no-module (caught (resolve-interface '(no such module))))
    (define simplified (version-constraint "^1.2 || 3"))
    (define r6rs (r6rs-version-constraint '(1 (>= 2))))
    (define nested
      (let ((table (make-hash-table)))
        (hash-set! table "k" (list (box (vector "text" (s16vector 1)))))
        table))))

(test-assert "the measure sees an allocation"
  (positive? (bytes-per-call '(make-condition &job 'status i))))

(for-each (lambda (form)
            (test-eqv (simple-format #f "~s allocates nothing" form) 0
              (bytes-per-call form)))
          '((job? job) (job-status job) (condition-message job) (error? job)
            (condition-has-type? job &i/o) (condition-ref job 'status)
            (condition-ref job 'absent #f) (file-error? symbolic)
            (condition-ref symbolic 'what) (i/o-error-filename symbolic)
            (not-found-error? missing) (i/o-filename-error? missing)
            (condition-ref missing 'what) (condition-ref missing 'errno)
            (i/o-error-filename missing) (condition-who missing)
            (timeout-error? registered) (condition-ref registered 'code)
            (file-error? known) (condition-ref known 'code)
            (nonexistent-error? no-module) (condition-what no-module)
            (version-satisfies? '(1 2 3) simplified)
            (version-satisfies? '(1 2 3 -1 5) simplified)
            (version-satisfies? '(1 2 3) r6rs) (~ job 'status)
            (~ nested "k" 0 '*) (ref (~ nested "k" 'car) '*)
            (~ (~ nested "k" 0 '*) 0 1) (~ (~ nested "k" 0 '*) 1 0)))

(define (resident-pages)
  (call-with-input-file "/proc/self/statm" (lambda (port) (read port) (read port))))

(unless (and (file-exists? "/proc/self/statm") (not (getenv "CONDITIONS_STRESS")))
  (test-skip 1))
;; A leak of four bytes a raise would show.
(test-assert "a million raises leave the process no larger"
  (let ((raises (compiled
                 '(lambda (count)
                    (do ((i 0 (+ i 1))) ((= i count))
                      (guard (e ((job? e) (job-status e)))
                        (with-condition-context "c"
                          (raise (make-condition &job 'status i)))))))))
    (raises 100000)
    (let ((before (resident-pages)))
      (raises 1000000)
      (< (- (resident-pages) before) 1000))))

(test-end "memory")
