;;; What a whole program prints: users' errors, bugs, failing handlers, and the examples.

(use-modules (conditions)
             (ice-9 match)
             (ice-9 popen)
             (ice-9 rdelim)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts)
             (web client)
             (web response))

(test-begin "program-reports")
(skip-before-3.0.8 "an error in the user's file, with GUILE_AUTO_COMPILE=0"
                   "an error in the user's file, with GUILE_AUTO_COMPILE=1"
                   "a read error gives its place once")

(unsetenv "GUILE_EXPLAIN")

;; One program, compiled once.  Its argument chooses what goes wrong.
(define blog
  (lines
   "(use-modules (conditions) (conditions restart) (ice-9 match))"
   "(define (find-post name)"
   "  (user-error #:hint \"try another\" #:status 3 \"there is no post ~s\" name) name)"
   "(define (first-of items) (car items))"
   "(define (handle e) (first-of 'in-handler) (display e))"
   "(define (forgetful e) (display (first-of 'in-handler)) 1)"
   "(set! find-post find-post) (set! first-of first-of)"
   "(define (main)"
   "  (match (string->symbol (cadr (command-line)))"
   "    ('user (with-condition-context \"showing\" (find-post \"a\")) 1)"
   "    ('bug (first-of 5) 1)"
   "    ('file (open-input-file \"conf.scn\") 1)"
   "    ('warn (warningf #:hint \"h\" \"old ~a\" \"\\x1b\") (display \"on\"))"
   "    ('files (map-collecting-errors open-input-file '(\"x\" \"y\")))"
   "    ('mixed (map-collecting-errors (lambda (f) (f 5) 1) (list find-post first-of)))"
   "    ('load (load-user-file (caddr (command-line))))"
   "    ('later (display ((load-user-file \"hook.scm\") 5)))"
   "    ('handler (with-exception-handler handle (lambda () (error \"first\") 1)))"
   "    ('forgetful (with-exception-handler forgetful (lambda () (error \"first\") 1)))"
   "    ('source (user-error #:source \"app.json\" \"missing key\"))"
   "    ('restart (map-collecting-errors"
   "               (lambda (x) (restarter-guard f (((skip) \"Skip.\" error? #f)) (error x)))"
   "               '(\"no good\")))"
   "    ('provided (load-user-file (caddr (command-line)) #:module (current-module)))"
   "    ('again (with-exception-handler (lambda (e) (raise-continuable e) (display e))"
   "              (lambda () (error \"first\") 1)))))"
   "(call-with-error-reporting main #:program \"blog\" #:bug-address \"bugs@example.org\""
   "  #:user-errors not-found-error?)"))

(define bug-line "This is a bug in blog.  Please send the report above to bugs@example.org\n")

(call-with-scratch-directory
 (lambda (directory)
   (define (create name text)
     (call-with-output-file (in-vicinity directory name) (lambda (port) (display text port))))
   (define (shell command)
     (run-command "env" "LC_ALL=C.UTF-8" "GUILE_AUTO_COMPILE=0"
                  (string-append "XDG_CACHE_HOME=" directory)
                  "sh" "-c" (string-append "cd \"$0\" && " command) directory))
   (define* (run arguments #:optional (environment ""))
     (shell (string-append environment " \"$GUILE\" -c '(load-compiled \"blog.go\")' "
                           arguments)))
   (define (output-has? result . fragments)
     (or (apply contains? (second result) fragments) (error "unexpected output" result)))

   (create "blog.scm" blog)
   (create "conf.scm" (lines "(list 1" "      (string-upcas \"a\"))"))
   (create "open.scm" (lines "1" "(list 1"))
   (create "hook.scm" (lines "(lambda (post)" "  (car post))"))
   (shell "\"$GUILD\" compile -o blog.go blog.scm")

   (test-equal "a user's error is its message, hints and context, with its status"
     (list 3 (lines "blog: error: there is no post \"a\"" "  hint: try another"
                    "  context: showing"))
     (run "user"))
   (test-equal "a file without a position starts the line"
     (list 1 (lines "app.json: error: missing key"))
     (run "source"))
   (test-equal "a member of a group offers no restart" '(#t #f)
     (map (lambda (text) (contains? (second (run "restart")) text)) '("no good" "restart:")))
   (test-equal "a failure inside the program's procedure says so, but not the user's own"
     '(#t #f #f #f)
     (map (lambda (text)
            (create "call.scm" text)
            (contains? (second (run "provided call.scm"))
                       "note: raised inside the program's procedure '"
                       "'; for the full report, set GUILE_EXPLAIN=1"))
          '("(first-of 5)" "(find-post 5)" "(car 5)" "(define (own x) x) (own)")))
   (test-assert "GUILE_EXPLAIN shows its place, types, backtrace and values"
     (let ((result (run "user" "GUILE_EXPLAIN=1")))
       (and (eqv? (first result) 3)
            (not (contains? (second result) "This is a bug"))
            (output-has? result "blog.scm:3:2: error: there is no post" "types: user-error"
                         "backtrace:" "in (find-post"))))
   (test-assert "any other error gets the full report, and the address"
     (let ((result (run "bug")))
       (and (eqv? (first result) 1)
            (string-prefix? "blog.scm:4:" (second result))
            (string-suffix? bug-line (second result))
            (output-has? result "error: car: Wrong type" "backtrace:" " in first-of\n"))))
   (test-equal "#:user-errors gives the short report, with the hints"
     (list 1 (lines "blog: error: open-file: No such file or directory: \"conf.scn\""
                    "  hint: did you mean \"conf.scm\"?"))
     (run "file"))
   (test-equal "a warning is short and escaped, and the program goes on"
     (list 0 "blog: warning: old \\x1b;\n  hint: h\non")
     (run "warn"))
   (test-equal "a group of errors that #:user-errors accepts is the user's"
     (list 1 (lines "blog: error: 2 of 2 items failed"
                    "blog: error: open-file: No such file or directory: \"x\""
                    "blog: error: open-file: No such file or directory: \"y\""))
     (run "files"))
   (test-assert "in a mixed group each member gets its own kind of report"
     (output-has? (run "mixed")
                  "\nblog: error: there is no post 5\n  hint: try another\nblog.scm:4:"
                  " in first-of\n" bug-line))

   (for-each
    (lambda (setting)
      (test-equal (string-append "an error in the user's file, with " setting)
        (list 1 (lines "conf.scm:2:7: error: Unbound variable: string-upcas"
                       "    2 |       (string-upcas \"a\"))"
                       "      |        ^^^^^^^^^^^^"
                       "  hint: did you mean 'string-upcase'?"))
        (run "load conf.scm" setting)))
    '("GUILE_AUTO_COMPILE=0" "GUILE_AUTO_COMPILE=1"))
   (test-assert "a read error gives its place once"
     (string-prefix? "open.scm:2:0: error: unexpected end of input"
                     (second (run "load open.scm"))))
   (test-assert "a procedure from that file is still the user's when it is called later"
     (let ((text (second (run "later"))))
       (and (string-prefix? "hook.scm:2:2: error: car: " text)
            (not (contains? text "blog.scm")))))

   (test-assert "a failing handler shows the error that it was handling"
     (output-has? (run "handler") "in-handler" "\nblog.scm:18:" "error: first\n"
                  "raised while handling this one"))
   (test-assert "or its place, if the error itself is gone"
     (output-has? (run "forgetful") "blog.scm:19:" "handler of an earlier error, from here"))
   (test-assert "a handler that raises the same error again has not failed"
     (let ((text (second (run "again"))))
       (and (contains? text "error: first") (not (contains? text "handling"))
            (not (contains? text "earlier error")))))))

;;; Under guild explain.

(define explained
  (lines "(use-modules (conditions))"
         "(warningf \"w\")"
         "(display-condition (guard (e (#t e)) (user-error \"u\")))"
         "(force-output)"
         "(define (f n) (car n))"
         "(call-with-error-reporting (lambda () (f 5)) #:program \"p\")"))

(test-assert "warnings are as without it, and a bug shows its values"
  (match (in-directory-with `(("a.scm" ,explained)) "\"$GUILD\" explain a.scm")
    ((_ text) (and (string-prefix? "warning: w\nu\na.scm:5:" text) (contains? text "(f 5)")))))

;;; The examples.

(define (agenda . arguments)
  (apply run-command "sh" "-c"
         "cd \"$0\" && exec \"$GUILE\" --no-auto-compile agenda.scm \"$@\""
         (source-file "examples/agenda") arguments))

(test-equal "the agenda reports all of its bad entries"
  (list 1 (lines "agenda: error: 3 of 4 items failed"
                 "mistakes.conf:2:17: error: tue is not a day of the week"
                 "    2 | (event \"Dentist\" (day tue) (time \"14:30\"))"
                 "      |                  ^^^^^^^^^"
                 "  hint: write a day in full and in lower case, such as monday"
                 "  context: in the event \"Dentist\""
                 "mistakes.conf:3:27: error: \"25:00\" is not a time"
                 "    3 | (event \"Swim\" (day friday) (time \"25:00\"))"
                 "      |                            ^^^^^^^^^^^^^^"
                 "  hint: a time is a string from \"00:00\" to \"23:59\""
                 "  context: in the event \"Swim\""
                 "mistakes.conf:4:0: error: (meeting \"Budget\") is not an event"
                 "    4 | (meeting \"Budget\")"
                 "      | ^^^^^^^^^^^^^^^^^^"
                 "  hint: an entry looks like (event \"Lunch\" (day friday) (time \"12:30\"))"))
  (agenda "mistakes.conf"))
(test-equal "it warns, and prints a sound file" '(0 #t)
  (match (agenda "week.conf")
    ((status text)
     (list status (contains? text "week.conf:3:0: warning: this event has no title\n"
                             "tuesday 14:30 Dentist\nthursday 19:00 Choir\n")))))
(test-equal "it refuses a bad command line"
  (list 2 (lines "agenda: error: expected one file, but got 0" "  hint: usage: agenda FILE"))
  (agenda))

(define json (false-if-exception (resolve-interface '(json))))

(define (call-with-server proc)
  "Start the example server, and call PROC on its address and the port of its log."
  (let* ((pipe (open-pipe* OPEN_READ "sh" "-c"
                           "echo $$; exec \"$GUILE\" --no-auto-compile \"$0\" 2>&1"
                           (source-file "examples/web-server.scm")))
         (pid (string->number (read-line pipe))))
    (dynamic-wind
      (lambda () (alarm 300))
      (lambda () (parameterize ((current-http-proxy #f)) (proc (read-line pipe) pipe)))
      (lambda ()
        (alarm 0)
        (kill pid SIGKILL)
        (close-pipe pipe)))))

(provided-that json "guile-json is installed"
  (test-equal "the server logs JSON, answers 500, and goes on"
    '(200 500 #("serving /share/12/0") #t 200)
    (call-with-server
     (lambda (address log)
       (define (status path)
         (response-code (http-get (string-append address path))))
       (let* ((before (status "/share/12/4"))
              (failed (status "/share/12/0"))
              (entry ((module-ref json 'json-string->scm) (read-line log))))
         (list before failed (assoc-ref entry "context")
               (contains? (assoc-ref entry "exception.type") "divide")
               (status "/share/12/3")))))))

(test-end "program-reports")
