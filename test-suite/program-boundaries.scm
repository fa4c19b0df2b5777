;;; Boundaries, and the reports and log fields of groups and of Guix's conditions.

(use-modules (conditions)
             (ice-9 match)
             (ice-9 threads)
             (srfi srfi-1)
             (srfi srfi-64)
             (system base compile)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "program-boundaries")

(unsetenv "GUILE_EXPLAIN")

(define (with-errors thunk)
  "Return the values of THUNK in a list, and what it writes to the error port."
  (let* ((port (open-output-string))
         (results (with-error-to-port port (lambda () (call-with-values thunk list)))))
    (list results (get-output-string port))))

(define (report obj)
  (call-with-output-string (lambda (port) (display-condition obj port))))

(define (occurrences text fragment)
  (let next ((start 0) (count 0))
    (match (string-contains text fragment start)
      (#f count)
      (index (next (+ index 1) (+ count 1))))))

(define fail-with-frame
  (let ((port (open-input-string "(let () (define (failing text) (error text) 1) failing)")))
    (set-port-filename! port "nowhere.scm")
    (read-and-compile port #:to 'value)))

;;; Boundaries.

(test-equal "a boundary returns all the values, and is silent" '((1 2) "")
  (with-errors (lambda () (call-with-error-boundary (lambda () (values 1 2)) list))))

(test-equal "it reports an error with its backtrace, and recovers" '(("e" failing) #t)
  (match (with-errors
          (lambda ()
            (call-with-error-boundary
             (lambda () (fail-with-frame "e"))
             (lambda (e) (values (condition-message e) (caar (condition-backtrace e)))))))
    ((results text) (list results (contains? text "error: e\n" " in failing\n")))))

(test-equal "it takes any object, and a user's error is short"
  '(((oops) #t) (#t) "error: u\n")
  (cons (match (with-errors
                (lambda () (call-with-error-boundary (lambda () (raise 'oops)) values)))
          ((results text) (list results (contains? text "raised: oops"))))
        (with-errors
         (lambda () (call-with-error-boundary (lambda () (user-error "u")) error?)))))

(test-equal "#:report replaces the printing, and runs first" '(((report recover)) "")
  (let ((calls '()))
    (with-errors
     (lambda ()
       (call-with-error-boundary (lambda () (error "e"))
                                 (lambda (_) (append calls '(recover)))
                                 #:report (lambda (_) (set! calls '(report))))))))

(define (recovered-and-printed? expected fragments thunk . options)
  (match (with-errors
          (lambda () (apply call-with-error-boundary thunk condition->string options)))
    (((result) text) (and (contains? result expected) (apply contains? text fragments)))))

(test-assert "if that procedure fails, neither error is lost"
  (recovered-and-printed? "first" '("error: first" "error: no log") (lambda () (error "first"))
                          #:report (lambda (_) (error "no log"))))
(test-assert "nor if a clean-up fails"
  (recovered-and-printed? "first" '("error: first" "error: second" "cleaning up")
                          (lambda ()
                            (dynamic-wind noop (lambda () (error "first"))
                                          (lambda () (error "second"))))))
(test-assert "a raised warning is printed, and the work goes on"
  (recovered-and-printed? "went on" '("warning: ")
                          (lambda () (raise-continuable (make-warning)) "went on")))
(test-assert "one that cannot be continued does not escape"
  (recovered-and-printed? "cannot be continued" '("warning: ")
                          (lambda () (raise (make-warning)))))
(test-assert "nor does a full heap"
  (recovered-and-printed?
   "memory" '("error: ")
   (lambda () (make-string (min (expt 2 50) (* 8 (- most-positive-fixnum 9999)))))))

(test-equal "a closed error port does not stop it" 'recovered
  (let ((port (open-output-string)))
    (with-error-to-port port
      (lambda ()
        (call-with-error-boundary (lambda () (close-port port) (error "e"))
                                  (const 'recovered))))))

(test-equal "exit and Control-C pass through, and so does an error in recovering"
  '(quit interrupt again)
  (map (lambda (thunk)
         (catch #t
           (lambda ()
             (call-with-error-boundary thunk (lambda (_) (throw 'again)) #:report noop))
           (lambda (key . _) key)))
       (list exit (lambda () (throw 'interrupt)) (lambda () (error "e")))))

(test-raises "its arguments are checked" (type-error? "call-with-error-boundary" "recover")
  (call-with-error-boundary noop 5))
(test-raises "so are the options of a program" (type-error? "#:program" "blog")
  (call-with-error-reporting noop #:program 'blog))

(define (output-of-threads fail)
  "Call FAIL on a name several times in each of some threads.  Return the lines that
they write to an error port which lets another thread run after each character."
  (let* ((chars '())
         (lock (make-mutex))
         (put (lambda (char) (with-mutex lock (set! chars (cons char chars))) (yield)))
         (port (make-soft-port (vector put (lambda (text) (string-for-each put text)) #f #f #f)
                               "w")))
    (setvbuf port 'none)
    (with-error-to-port port
      (lambda ()
        (for-each join-thread
                  (map (lambda (name) (begin-thread (for-each fail (make-list 5 name))))
                       '("aaaaaaaa" "bbbbbbbb" "cccccccc")))))
    (sort (string-split (string-trim-right (reverse-list->string chars)) #\newline) string<?)))

(define (five-of-each prefix)
  (append-map (lambda (char) (make-list 5 (string-append prefix (make-string 8 char))))
              '(#\a #\b #\c)))

(test-equal "reports from several threads do not interleave" (five-of-each "error: ")
  (output-of-threads
   (lambda (name) (call-with-error-boundary (lambda () (user-error "~a" name)) noop))))
(test-equal "nor do those of the program's own procedure" (five-of-each "")
  (output-of-threads
   (lambda (name)
     (call-with-error-boundary
      (lambda () (error name)) noop
      #:report (lambda (e)
                 (display (condition-message e) (current-error-port))
                 (newline (current-error-port)))))))

(provided-that (%search-load-path "fibers") "Fibers is installed"
  (test-equal "boundaries work in fibers that suspend, on several threads"
    (list 0 (apply lines (append (make-list 40 "error: in a fiber") '("40"))))
    (run-guile
     '(use-modules (conditions) ((fibers) #:hide (sleep)) (fibers channels))
     '(run-fibers
       (lambda ()
         (let ((done (make-channel)))
           (for-each (lambda (_)
                       (spawn-fiber
                        (lambda ()
                          (call-with-error-boundary
                           (lambda () ((@ (fibers) sleep) 0.001) (user-error "in a fiber"))
                           (lambda (_) (put-message done 1))))
                        #:parallel? #t))
                     (iota 40))
           (simple-format #t "~a~%" (apply + (map (lambda (_) (get-message done)) (iota 40))))))
       #:parallelism 2))))

;;; Groups.

(define large
  (make-error-group "many" (map (lambda (n) (make-condition '() 'message (number->string n)))
                                (iota 10000))))

(test-assert "the report of a large group is bounded, and counts the rest"
  (let ((text (report large)))
    (and (contains? text "error: 49\n  ... and 9950 more") (< (string-length text) 2000))))

(define (logged-members fields)
  (vector->list (assoc-ref (assoc-ref fields "properties") "errors")))

(define (logged-message fields)
  (assoc-ref fields "exception.message"))

(test-assert "its log fields are whole"
  (let ((members (list-head (error-group-errors large) 500)))
    (equal? (map number->string (iota 500))
            (map logged-message
                 (logged-members (condition->log-fields (make-error-group "some" members)))))))

(define traced (caught (map-collecting-errors fail-with-frame '("a" "b"))))

(test-equal "each member has its own backtrace, also after a datum" '(2 2 2)
  (map (lambda (text) (occurrences text " in failing"))
       (list (report traced) (report (datum->condition (condition->datum traced)))
             (assoc-ref (condition->log-fields traced) "exception.stacktrace"))))

(test-assert "a group that holds itself can be reported and logged"
  (let* ((members (list #f #f))
         (knot (make-condition '(error-group) 'errors members)))
    (set-car! members knot)
    (and (string? (report knot)) (pair? (condition->log-fields knot)))))

;;; Log fields.

(test-equal "there is no stack trace without a backtrace" #f
  (assoc "exception.stacktrace" (condition->log-fields (caught (error "e")))))
(test-assert "the stack trace has the causes"
  (contains? (assoc-ref (condition->log-fields
                         (caught (errorf #:cause (caught
                                                 (with-backtrace (fail-with-frame "root")))
                                         "outer")))
                        "exception.stacktrace")
             "Caused by: root\nnowhere.scm:1:"))
(test-equal "what a JSON writer escapes is left to it" "a\tb\r\n\\x1b;"
  (logged-message (condition->log-fields (caught (error "a\tb\r\n\x1b")))))
(test-equal "a condition in a property has its own fields" '("a" "b" 3)
  (let* ((inner (lambda (text) (make-condition '() 'message text)))
         (fields (condition->log-fields
                  (make-condition '() 'one (inner "a") 'errors (list (inner "b") 3)))))
    (match (logged-members fields)
      ((b number)
       (list (logged-message (assoc-ref (assoc-ref fields "properties") "one"))
             (logged-message b) number)))))
(test-equal "a log has the template, and a report does not" '("no ~a" "no 1\n  types: simple\n")
  (let ((e (caught (errorf "no ~a" 1))))
    (list (assoc-ref (assoc-ref (condition->log-fields e) "properties") "template")
          (report e))))
(test-assert "the same names in another condition are still shown"
  (contains? (report (make-condition '(page) 'template "index" 'exit-status 2 'errors '(1)
                                     'location "here" 'format "csv"))
             "template: \"index\"" "exit-status: 2" "errors: (1)"
             "location: \"here\"" "format: "))

;;; Guix's types, which are known by their names.

(define &formatted-message (make-condition-type '&formatted-message &error '(format arguments)))
(define &error-location (make-condition-type '&error-location &error '(location)))
(define &fix-hint (make-condition-type '&fix-hint &condition '(hint)))
(define make-location (record-constructor (make-record-type '<location> '(file line column))))

(call-with-scratch-directory
 (lambda (directory)
   (define file (write-file (in-vicinity directory "os.scm") '(host (name 5))))
   (define e
     (make-compound-condition
      (make-condition &formatted-message 'format "~a: bad name ~s~%" 'arguments '("~a" 5))
      (make-condition &error-location 'location (make-location file 1 6))
      (make-condition &fix-hint 'hint "Try @code{\"box\"}.")))
   (define (expected . excerpt)
     (apply lines `("~a: bad name 5" ,(string-append "  at: " file ":1:6") ,@excerpt
                    "  hint: Try `\"box\"'."
                    "  types: &formatted-message &error-location &fix-hint")))

   (test-equal "they are a message, a place and a hint"
     (expected "    1 | (host (name 5))" "      |       ^^^^^^^^")
     (report e))
   (test-equal "also after a datum" (expected) (report (datum->condition (condition->datum e))))
   (test-equal "and in a log" '("~a: bad name 5" #("Try `\"box\"'."))
     (let ((fields (condition->log-fields e)))
       (list (logged-message fields) (assoc-ref fields "hints"))))))

(test-end "program-boundaries")
