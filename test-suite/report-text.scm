;;; What a report says of odd values, compounds and groups.

(use-modules (conditions)
             (conditions internal base deadline)
             ((conditions internal hints explainers) #:select (run-explainer))
             (rnrs bytevectors)
             (srfi srfi-64)
             (system foreign)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "report-text")

(define (report obj)
  (call-with-output-string (lambda (port) (display-condition obj port))))

(test-equal "a symbol that looks like a huge number"
  '("odd #{12e4567}#" "odd (#:#{-1.5d-999}#)" "odd #{+1e400i}#" "odd e4567 #{1e5}# #{a b}#")
  (map (lambda (irritants) (condition->string (caught (apply error "odd" irritants))))
       (list (list (string->symbol "12e4567"))
             (list (list (symbol->keyword (string->symbol "-1.5d-999"))))
             (list (string->symbol "+1e400i"))
             (map string->symbol '("e4567" "1e5" "a b")))))
(test-equal "is no trouble as a name that is unbound" "Unbound variable: #{12e4567}#"
  (car (string-split (report (caught (eval (string->symbol "12e4567") (current-module))))
                     #\newline)))

(test-equal "a field is not hidden because the message happens to have its text"
  '("failed at step 12 (position: 12)" "step 12: failed (position: 12)"
    "bad position 12 (position: 12)")
  (map (lambda (message) (condition->string (make-condition '() 'message message 'position 12)))
       '("failed at step 12" "step 12: failed" "bad position 12")))
(test-equal "no hints make no line" (list (lines "m") "m")
  (let ((c (make-condition '() 'message "m" 'hint '())))
    (list (report c) (condition->string c))))

(test-equal "each message of a compound has its own who"
  (let ((parts (list (caught (error "a" 1)) (caught (car (opaque 0))) (caught (stat "nope")))))
    (string-join (map condition->string parts) ": "))
  (condition->string (make-compound-condition
                      (caught (error "a" 1)) (caught (car (opaque 0))) (caught (stat "nope")))))
(test-equal "in any dialect" '("a: g: b" "f: a: g: b" "f: a")
  (map (lambda (parts) (condition->string (apply make-compound-condition parts)))
       (list (list (make-condition '() 'message "a") (make-condition '() 'who 'g 'message "b"))
             (list (make-who-condition 'f) (make-message-condition "a")
                   (make-who-condition 'g) (make-message-condition "b"))
             (list (make-message-condition "a") (make-who-condition 'f)))))

(define unistring-version
  (bytevector-s32-native-ref
   (pointer->bytevector (dynamic-pointer "_libunistring_version" (dynamic-link)) 4) 0))

(provided-that (>= unistring-version #x10000) "libunistring 1.0 knows that emoji are wide"
  (for-each
   (lambda (char width)
     (test-assert (simple-format #f "the carets allow for ~s" char)
       (contains? (cadr (explain (string-append "(list \"" (string char) "\" (error \"no\"))")))
                  (string-append "      | " (make-string (+ 9 width) #\space) "^^^^^^^^^^^^\n"))))
   '(#\x26a1 #\x23f0 #\x1f5a5) '(2 2 1)))

(test-equal "the printer gives no error the context of an earlier one" '(#f #f #t)
  (map (lambda (last)
         (contains? (cadr (run-compiled (lines "(use-modules (conditions))
(install-condition-printer!)
(define (check) (error \"no stock\"))
(set! check check)
(guard (e (#t #f)) (with-condition-context \"a job\" (check)))" last)))
                    "context: a job"))
       '("(check)"
         "(catch #t check (lambda (key . args) (print-exception (current-output-port) #f key args)))"
         "(with-condition-context \"a job\" (check))")))

(define (group errors)
  (make-condition '(error-group) 'message "bad entries" 'errors errors))

(test-equal "each error of a group is reported in full"
  (lines "bad entries" "  types: error-group" "    error: a" "      hint: b"
         "    error: non-condition object raised: 5")
  (report (group (list (make-condition '() 'message "a" 'hint "b") 5))))
(test-assert "a large group ends with a count"
  (string-suffix? "\n  ... and 9950 more\n"
                  (report (group (make-list 10000 (make-message-condition "a"))))))

;;; Our own faults.

(test-equal "an explainer that fails or runs out of time gives no note" '(() () (a))
  (map (lambda (explainer) (run-explainer explainer #f 1/100))
       (list (lambda (_) (error "fault")) (lambda (_) (while #t (check-deadline))) (const '(a)))))
(test-equal "a programming error is hidden from users, but not from these tests" '(0 70)
  (map (lambda (setting)
         (car (run-guile '(use-modules (conditions internal base fallback))
                         setting
                         '(false-if-error (car (getpid))))))
       '((unsetenv "GUILE_CONDITIONS_STRICT") #t)))

(test-end "report-text")
