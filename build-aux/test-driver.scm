;;; An Automake test driver for SRFI 64 files, as source or compiled.
;;;
;;; It records one result for each assertion.  SRFI 64 takes an exception
;;; in a tested expression for the value #f, which can pass; here it fails.

(use-modules (ice-9 getopt-long)
             (srfi srfi-1)
             (srfi srfi-64))

(define options
  (getopt-long (command-line)
               (map (lambda (name) `(,name (value #t)))
                    '(test-name log-file trs-file color-tests expect-failure
                      enable-hard-errors collect-skipped-logs))))

(define (option name)
  (option-ref options name #f))

(define console (dup->port (current-output-port) "w"))
(define log (open-output-file (option 'log-file) #:encoding "UTF-8"))
(define results '())

(define (record! result name details)
  (set! results (acons result name results))
  (format log "~a: ~a~%" result name)
  (unless (eq? result 'PASS)
    (format console "~a: ~a: ~a~%" result (option 'test-name) name))
  (when (eq? result 'FAIL)
    (for-each (lambda (detail)
                (for-each (lambda (port) (format port "  ~s~%" detail))
                          (list log console)))
              details)))

(define (record-test! runner)
  (let* ((facts (test-result-alist runner))
         (raised? (and (assq 'actual-error facts)
                       (not (assq 'expected-error facts)))))
    (record! (case (test-result-kind runner)
               ((pass) (if raised? 'FAIL 'PASS))
               ((skip) 'SKIP)
               (else 'FAIL))
             (test-runner-test-name runner)
             (filter (lambda (fact)
                       (memq (car fact) '(source-line expected-value
                                          actual-value actual-error)))
                     facts))))

(define (run-file file)
  (let ((runner (test-runner-null)))
    (test-runner-on-test-end! runner record-test!)
    (test-runner-factory (const runner))
    (test-runner-current runner)
    (save-module-excursion
     (lambda ()
       (set-current-module (make-fresh-user-module))
       (if (string-suffix? ".go" file)
           (load-compiled file)
           (primitive-load file))))))

(redirect-port log (current-output-port))
(redirect-port log (current-error-port))
(setvbuf log 'line)

;; A test that loops must fail, and not hang the suite.  The limit is on CPU
;; seconds, so a busy machine does not reach it.
(false-if-exception (setrlimit 'cpu 600 600))

(catch #t
  (lambda () (run-file (car (option '()))))
  (lambda error (record! 'FAIL "the file runs to its end" (list error))))
(when (null? results)
  (record! 'FAIL "the file has tests" '()))

(let* ((failed? (assq 'FAIL results))
       (verdict (if failed? 'FAIL 'PASS))
       (flag (if failed? 'yes 'no)))
  (format console "~a: ~a (~a passed)~%" verdict (option 'test-name)
          (count (lambda (result) (eq? (car result) 'PASS)) results))
  (force-output console)
  (call-with-output-file (option 'trs-file)
    (lambda (port)
      (for-each (lambda (result)
                  (format port ":test-result: ~a ~s~%" (car result) (cdr result)))
                (reverse results))
      (format port ":global-test-result: ~a~%:recheck: ~a~%" verdict flag)
      (format port ":copy-in-global-log: ~a~%" flag))))
