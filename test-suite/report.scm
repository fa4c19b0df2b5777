;;; Reports and context.

(use-modules (conditions)
             (ice-9 binary-ports)
             ((rnrs bytevectors) #:select (utf8->string))
             ((scheme base) #:select ((error . r7rs-error)))
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "report")

(define-condition-type &job &error job? (status job-status))

(define (report obj)
  (call-with-output-string (lambda (port) (display-condition obj port))))

(define (printed-by printer)
  ((record-constructor (make-record-type 'custom '() printer))))

(define (about . irritants)
  (make-condition '() 'message "survives" 'irritants irritants))

(define job (condition (&job (status 3)) (&message (message "job failed"))))
(define chained
  (caught (with-condition-context "starting"
            (with-condition-context "loading"
              (raise (make-condition '(config) 'who 'load 'message "bad config"
                                     'irritants '("a.conf")
                                     'subcondition job))))))

;;; The wording.

(test-equal "a full report"
  (lines "load: bad config \"a.conf\"" "  types: config" "  context: loading"
         "  context: starting" "Caused by: job failed" "  status: 3"
         "  types: &job")
  (report chained))
(test-equal "one line"
  "starting: loading: load: bad config \"a.conf\": job failed (status: 3)"
  (condition->string chained))
(test-equal "without a message" '("&job (status: 3)" "timeout" "my-key 1 2" "condition")
  (map condition->string
       (list (make-condition &job 'status 3) (make-condition '(timeout))
             (caught (throw 'my-key 1 2)) (make-compound-condition))))
(test-equal "nothing is said twice, and nothing is lost"
  '("&i/o-filename (filename: \"f\")" "ref*: step 2: index 0 is out of range for #()"
    "a 1: b 2")
  (map condition->string
       (list (make-i/o-filename-error "f") (caught (~ '(#()) 0 0))
             (make-compound-condition (caught (error "a" 1)) (caught (error "b" 2))))))
(test-equal "without a condition" "non-condition object raised: (\"oops\" 1)"
  (condition->string '("oops" 1)))
(test-equal "what `error' raises" '("f: no ~a 1 \"s\"" "no ~a 1")
  (list (condition->string (caught (error 'f "no ~a" 1 "s")))
        (condition->string (caught (r7rs-error "no ~a" 1)))))

(define inner (caught (car (opaque 5))))
(define inner-line (condition->string inner))

(test-equal "a condition among the irritants or the fields has its own report"
  (lines "cannot start 1" "  irritant:" "    job failed" "      status: 3" "      types: &job"
         "  tried:" "    a" "  tried:" "    b" "  types: simple")
  (report (make-compound-condition
           (caught (error "cannot start" job 1))
           (make-condition '() 'tried (map make-message-condition '("a" "b"))))))
(test-equal "or one line, as has one deeper in a value"
  (list (string-append "survives (irritant: [" inner-line "])")
        (string-append "survives (1 #<condition " inner-line ">)"))
  (map condition->string (list (about inner) (about (list 1 inner)))))
(test-assert "conditions within conditions are bounded"
  (let ((wide (fold (lambda (_ inner) (apply about (list 1 inner) (make-list 50 inner)))
                    job (iota 20))))
    (< (string-length (report wide)) 20000)))

(set-exception-printer! 'db-error
                        (lambda (port key args default)
                          (case (car args)
                            ((5) (display "the database is locked\n" port))
                            ((6) (error "printer"))
                            ((7) (while #t (display "x" port)))
                            (else (default)))))

(test-equal "a key's printer is used, unless it fails or declines"
  (list "the database is locked" "db-error 6" (string-append (make-string 500 #\x) "...")
        "db-error 8")
  (map (lambda (code) (condition->string (caught (throw 'db-error code)))) '(5 6 7 8)))

(define (occurrences word text)
  (let ((start (string-contains text word)))
    (if start (+ 1 (occurrences word (substring text (+ start 1)))) 0)))

(for-each
 (lambda (c index)
   (test-equal (simple-format #f "value ~a is printed once" index) '(1 1 1)
     (map (lambda (text) (occurrences "needle" text))
          (list (report c) (condition->string c) (report (classify-condition c))))))
 (list (caught (car (opaque 'needle))) (caught (open-input-file "needle"))
       (caught (error "m" 'needle)) (caught (eval 'needle (current-module)))
       (caught (eval (list 'if (list 'needle)) (current-module)))
       (caught (scm-error 'mine #f "a ~A" '(needle) #f))
       (caught ((opaque (lambda* (#:key a) a)) #:needle 1))
       (caught (make-condition &job 'needle 1)) ; check: ignore
       (make-condition '(file) 'what "needle" 'irritants (list (string-copy "needle"))))
 (iota 9))

(test-assert "a syntax error says where"
  (let ((port (open-input-string "\n (let ((a)) a)")))
    (set-port-filename! port "f.scm")
    (contains? (report (caught (eval (read port) (current-module))))
               "bad let" "at: f.scm:2:1")))

;;; Hostile content.

(test-equal "one line stays one line" "a\\nb\\r\\x1b;[0m\\x9b;\\x2028;\\x202e;\\x2067;"
  (condition->string (make-message-condition "a\nb\r\x1b[0m\x9b\u2028\u202e\u2067")))
(test-equal "a message cannot forge a label" (lines "a" "    Caused by: \\x7;")
  (report (make-message-condition "a\nCaused by: \a")))
(test-equal "an ASCII port gets escapes" (lines "\\x3bb;")
  (call-with-values open-bytevector-output-port
    (lambda (port contents)
      (set-port-encoding! port "US-ASCII")
      (set-port-conversion-strategy! port 'error)
      (display-condition (make-message-condition "\u03bb") port)
      (utf8->string (contents)))))

(define hostile
  `((circular-list . ,(circular-list 1 2))
    (circular-vector . ,(let ((v (vector 1 2))) (vector-fill! v v) v))
    (deep . ,(fold (lambda (_ inner) (list inner)) '() (iota 100000)))
    (shared . ,(fold (lambda (_ inner) (cons inner inner)) '() (iota 100)))
    (long-list . ,(iota 100000))
    (long-string . ,(make-string 1000000 #\a))
    (long-symbol . ,(string->symbol (make-string 100000 #\a)))
    (huge-number . ,(expt 7 1000000))
    (huge-array . ,(make-array 0 300 300))
    (failing-printer . ,(printed-by (lambda _ (error "printer"))))
    (endless-printer . ,(printed-by (lambda (_ port)
                                      (while #t (display "x" port)))))
    (reporting-printer . ,(printed-by (lambda (obj port)
                                        (display-condition (about obj) port))))
    (range-error . ,(caught ((opaque vector-ref) (vector) -1)))))

(for-each
 (lambda (entry)
   (define (survives? text)
     (and (contains? text "survives") (< (string-length text) 2000)))
   (test-equal (simple-format #f "~a: the report ends, in a handler too" (car entry))
     '(#t #t #t)
     (let ((c (about (cdr entry))))
       (map survives?
            (list (report c) (condition->string c)
                  (with-exception-handler report
                    (lambda () (raise-continuable c))))))))
 hostile)

(test-assert "many irritants are counted"
  (contains? (condition->string (apply about (iota 1000))) "and 960 more"))
(test-equal "a record's printer is used" "survives <mine>"
  (condition->string (about (printed-by (lambda (_ port) (display "<mine>" port))))))
(test-equal "a printer can suspend and resume" "survives ab"
  (let ((obj (printed-by (lambda (_ port)
                           (display "a" port)
                           (display (abort-to-prompt 'suspend) port)))))
    (call-with-prompt 'suspend
      (lambda () (condition->string (about obj)))
      (lambda (resume) (resume "b")))))
(test-equal "a cycle of causes is followed once" "&loop"
  (let* ((type (make-exception-type '&loop &exception '(subcondition)))
         (c ((record-constructor type) #f)))
    ((record-modifier type 'subcondition) c c)
    (condition->string c)))
(test-assert "a long chain keeps its root cause"
  (let ((text (report (fold (lambda (_ cause)
                              (make-condition '(link) 'subcondition cause))
                            job (iota 1000)))))
    (contains? text "... 899 more causes" "job failed")))
(test-assert "so does a chain of long causes"
  (let ((text (report (fold (lambda (_ cause)
                              (make-condition '() 'message (make-string 3000 #\a)
                                              'subcondition cause))
                            job (iota 50)))))
    (contains? text "... 43 more causes" "job failed")))
(test-raises "the port is open for output" (type-error? "display-condition")
  (display-condition job (open-input-string "")))

;;; Context.

(test-equal "context costs nothing unless needed" '(1 2)
  (call-with-values
      (lambda () (with-condition-context (error "evaluated") (values 1 2)))
    list))
(test-equal "the types and fields stay" '(#t 3 (status message))
  (let ((c (caught (with-condition-context "c" (raise job)))))
    (list (job? c) (job-status c) (condition-properties c))))
(test-equal "so do those of Guile's errors" '(#t #t "plain")
  (let ((c (caught (with-condition-context "c" (r7rs-error "plain")))))
    (list (not-found-error?
           (caught (with-condition-context "c" (open-input-file "absent"))))
          (error? c) (condition-message c))))
(test-equal "the key stays" '(my-key 1)
  (catch 'my-key (lambda () (with-condition-context "c" (throw 'my-key 1))) list))
(test-equal "what was continuable still is" 6
  (with-exception-handler (const 5)
    (lambda () (with-condition-context "c" (+ 1 (raise-continuable job))))))
(test-raises "what was not still is not" (non-continuable-error?)
  (with-exception-handler (const 5)
    (lambda () (with-condition-context "c" (raise job)))))
(test-eq "an exit passes untouched" 'quit
  (exception-kind (caught (with-condition-context (error "evaluated") (exit)))))
(test-eq "other objects pass untouched" 'plain
  (caught (with-condition-context (error "evaluated") (raise 'plain))))

;;; Whole programs.

(define (run . forms)
  (apply run-guile '(use-modules (conditions)) forms))

(test-equal "a script's error is a report and status 1"
  (list 1 (lines "before" "error: no disk 1" "  types: simple" "  context: saving"
                 "  note: interpreted code has no line numbers; to get them, use \
'guild explain' or auto-compilation"))
  (run '(call-with-error-reporting
         (lambda ()
           (display "before\n")
           (with-condition-context "saving" (error "no disk" 1))))))
(test-equal "an exit passes through" '(7 "")
  (run '(call-with-error-reporting
         (lambda () (with-condition-context "c" (exit 7))))))
(test-equal "so do results" 5 (call-with-error-reporting (const 5)))
(test-assert "the printer puts the message before the fields"
  (contains? (cadr (run '(install-condition-printer!)
                        '(define-condition-type &job &error job? (status status))
                        '(raise (condition (&job (status 3))
                                           (&message (message "job failed"))))))
             "job failed\n  status: 3"))
(test-assert "the printer leaves a library's own to say what we cannot"
  (contains? (cadr (run '(set-exception-printer!
                          'git-error (lambda (port . _) (display "its own words" port)))
                        '(install-condition-printer!)
                        '(throw 'git-error 1 2 3)))
             "its own words\n  types: git-error"))
(test-assert "the printer shows the context of Guile's errors"
  (contains? (cadr (run '(install-condition-printer!)
                        '(with-condition-context "adding" (/ 1 0))))
             "Division by zero" "context: adding"))

(call-with-scratch-directory
 (lambda (directory)
   (define script
     (write-file (in-vicinity directory "main.scm")
                 '(use-modules (conditions))
                 '(call-with-error-reporting
                   (lambda () (display (car (length (command-line))))))))
   (define (on-terminal . settings)
     (cadr (run-command
            "script" "-qec"
            (string-join `("env TERM=xterm NO_COLOR=" ,@settings ,(getenv "GUILE")
                           "--no-auto-compile" ,script "</dev/null"))
            "/dev/null")))
   (test-assert "a compiled script's error says where"
     (contains? (cadr (run-command "env" (string-append "XDG_CACHE_HOME=" directory)
                                   (getenv "GUILE") "--auto-compile" script))
                "at: " "main.scm:2:"))
   (unless (eqv? 0 (car (run-command "sh" "-c" "script -qec true /dev/null </dev/null")))
     (test-skip 1))
   (test-equal "a terminal gets colour, unless NO_COLOR is set" '(#t #f #f #t)
     (let ((plain (on-terminal "NO_COLOR=1")))
       (list (contains? (on-terminal) "\x1b[1m") (contains? plain "\x1b")
             (contains? (on-terminal "TERM=dumb") "\x1b")
             (contains? plain "error: car"))))))

(test-end "report")
