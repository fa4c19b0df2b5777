;;; Guile's REPL with our reports: as the program, as a server, or opened at a failure.

(define-module (conditions internal explain prompt)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal explain debugger)
  #:use-module (conditions internal explain guile repl)
  #:use-module (conditions internal explain live-report)
  #:use-module (conditions internal explain loader)
  #:use-module (conditions internal explain typed-code)
  #:use-module (conditions internal guile handlers)
  #:use-module (conditions internal guile short-cut)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module ((ice-9 control) #:select (let/ec))
  #:use-module (ice-9 threads)
  #:use-module (ice-9 top-repl)
  #:use-module (system base language)
  #:use-module (system repl common)
  #:use-module ((system repl repl) #:select (start-repl))
  #:use-module ((system vm vm) #:select (call-with-vm set-default-vm-engine! set-vm-engine!))
  #:autoload (system repl server) (make-tcp-server-socket make-unix-domain-server-socket
                                   spawn-server)
  #:export (run-repl
            serve-repl
            open-prompt))

(define (prepare repl form)
  "Return a thunk that runs FORM.  As in Guile, an error in expanding it opens no debugger."
  (let/ec return
    (call-reporting (lambda ()
                      (receive (variables module) (selected-scope repl)
                        (typed->thunk form variables module)))
                    (lambda (_) (return values)))))

(define language
  (let ((read (language-reader (lookup-language 'scheme))))
    (scheme-with (lambda (port module) (read-typed (lambda (port) (read port module)) port))
                 prepare)))

(define (debug failure)
  (display "Entering a new prompt.  Type `,bt' for a backtrace or `,q' to continue.\n")
  (call-with-fresh-handlers (lambda () (start-repl language #:debug (make-debugger failure)))))

(define (call-reporting thunk then)
  "Call THUNK.  On an error, write its report, call THEN on its failure, and pass it on.  Reports
show no frame outside this one."
  (define ports (list (current-input-port) (current-output-port) (current-error-port)))
  (define module (current-module))
  (define (enter obj)
    (match (cons (false-if-error (live-failure obj)) ports)
      ((#f _ output _) (print-exception output #f (exception-kind obj) (exception-args obj)))
      ((failure input output errors)
       (parameterize ((current-input-port input)
                      (current-output-port output)
                      (current-error-port errors))
         (write-report failure output 'error)
         ;; The error may have come from inside another module, or a frame's scope.
         (set-current-module module)
         (then failure)))))
  (call-with-values (lambda ()
                      (call-with-handler (lambda (obj)
                                           (unless (%exit-request? obj)
                                             (enter obj))
                                           (pass-on obj))
                        thunk))
    (lambda results (apply values results))))

(define set-up
  (delay (begin (install-commands!)
                (wrap-evaluations! (lambda (thunk) (call-reporting thunk debug)))
                (add-hook! before-read-hook (lambda () (finish-loads))))))

(define (run-repl init-file?)
  "Run the REPL as `guile' does, after the user's file of settings if INIT-FILE?."
  (force set-up)
  (when init-file?
    (load-user-init))
  ;; Breakpoints and traces need this engine.
  (set-default-vm-engine! 'debug)
  (set-vm-engine! 'debug)
  (parameterize ((current-language language))
    (call-with-vm top-repl)))

(define (serve-repl where)
  "Start a server of REPLs at WHERE: a port on the loopback address, the name of a socket, or #t."
  (force set-up)
  (parameterize ((current-language language))
    (spawn-server (cond ((string? where) (make-unix-domain-server-socket #:path where))
                        ((integer? where) (make-tcp-server-socket #:port where))
                        (else (make-tcp-server-socket))))))

(define (open-terminal mode)
  "Return a port on the controlling terminal, or #f if there is none or we are in its background."
  (false-if-error
   (let ((port (open-file "/dev/tty" mode)))
     (if (= (tcgetpgrp port) (getpgrp)) port (begin (close-port port) #f)))))

(define one-at-a-time (make-recursive-mutex))

(define (open-prompt failure errors)
  "Open the debugger at FAILURE on the terminal, and return when the user leaves it.  If there is
none, say so on the port ERRORS."
  (match (map open-terminal '("r" "w0"))
    (((? port? input) (? port? output))
     (force set-up)
     (parameterize ((current-input-port input)
                    (current-output-port output)
                    (current-error-port output)
                    (current-warning-port output))
       (unless (isatty? errors)
         (write-report failure output 'error))
       ;; A REPL that is inside no other would print its welcome.
       (with-fluids ((*repl-stack* (cons (make-repl language) (or (fluid-ref *repl-stack*) '()))))
         (save-module-excursion (lambda () (with-mutex one-at-a-time (debug failure)))))))
    (_ (write-on-new-line "guild explain: there is no terminal for --prompt\n" errors))))
