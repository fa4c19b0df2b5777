;;; Control-C and --timeout under `guild explain'.

(use-modules (ice-9 match)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts)
             (test-suite support terminal))

(test-begin "explain-hangs")

(define (program . forms)
  `(("a.scm" ,(apply lines "(use-modules (ice-9 threads)) (define (ready) (display \"ready\\n\"))"
                     forms))))

(define (interrupt . forms)
  "Return the status and the last output of FORMS, which get Control-C once they are ready."
  (match (at-terminal (apply program forms) "exec \"$GUILD\" explain a.scm" '("ready\n" . "\x03"))
    ((status _ text) (list status text))))

(define (soon form)
  (string-append "(begin-thread (usleep 200000) (ready)) " form))

(provided-that since-3.0.8? "our compiler is used"
  (for-each
   (match-lambda
     ((body call . texts)
      (test-equal (string-append "Control-C in " body) (list (- SIGINT) #t #f)
        (match (interrupt (string-append "(define (hang n) " body ")") (soon call)
                          "(display \"went on\")")
          ((status text)
           (list status (apply contains? text "a.scm:2:" "interrupted by Control-C" texts)
                 (contains? text "went on")))))))
   '(("(let loop ((i 0)) (unless (= i n) (loop (+ i 2))))" "(hang 7)" "values: i = " ", n = 7")
     ("(sleep n)" "(hang 100)" "n = 100")
     ("(read-char n)" "(define p (pipe)) (hang (car p))" "(read-char n)")
     ("(lock-mutex n)"
      "(define m (make-mutex 'allow-external-unlock)) (lock-mutex m) (hang m)" "n = #<mutex")
     ("(join-thread n)" "(define (nap s) (sleep s)) (hang (begin-thread (nap 99)))"
      "another thread is here" "(nap 99)")))

  (test-assert "a thread whose place cannot be known is counted"
    (contains? (cadr (interrupt "(begin-thread (call-with-blocked-asyncs
                                                (lambda () (ready) (let loop () (loop)))))"
                                "(sleep 100)"))
               "1 other thread does not answer"))

  (test-equal "a thread that is busy in C is found without its help" '(124 #t)
    (match (in-directory-with (program "(define (hang) (system \"exec sleep 4 >/dev/null 2>&1\"))"
                                       "(hang)")
                              "\"$GUILD\" explain --timeout=2 a.scm")
      ((status text) (list status (contains? text "a.scm:2:15: stopped" "busy in C")))))

  (test-equal "a module that hangs as it loads" '(124 #t)
    (match (in-directory-with `(("m.scm" "(define-module (m))\n(sleep 100)")
                                ,@(program "(use-modules (m))"))
                              "\"$GUILD\" explain -L . --timeout=2 a.scm")
      ((status text)
       (list status (contains? text "m.scm:2:0: stopped: the timeout of 2 s has passed"))))))

(test-equal "a program's own handler gets Control-C" '(5 "")
  (interrupt "(sigaction SIGINT (lambda (_) (primitive-exit 5))) (ready) (sleep 50) (sleep 50)"))

(provided-that since-3.0.8? "our compiler is used"
  (test-equal "timers, forks and the action of SIGINT are as under guile" '(#t "(0 2 alarm)")
    (let ((files (program "(define status (let ((child (primitive-fork)))
                 (when (zero? child) (kill (getpid) SIGINT) (sleep 9) (primitive-_exit 0))
                 (cdr (waitpid child))))
(define rang #f)
(define old (car (sigaction SIGINT)))
(sigaction SIGALRM (lambda (_) (set! rang 'alarm)))
(setitimer ITIMER_REAL 0 0 0 1000)
(while (not rang) (usleep 1000))
(write (list old (status:term-sig status) rang))")))
      (match (map (lambda (command) (at-terminal files command))
                  '("\"$GUILE\" a.scm" "\"$GUILD\" explain --timeout=50 a.scm"))
        ((plain explained) (list (equal? plain explained) (cadr explained)))))))

(test-equal "a timeout must be a positive number" '(2 2)
  (map (lambda (text)
         (car (in-directory-with (program) (string-append "\"$GUILD\" explain " text " a.scm"))))
       '("--timeout=0" "--timeout=soon")))

(test-end "explain-hangs")
