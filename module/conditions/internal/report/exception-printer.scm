;;; Our reports, where Guile prints an exception.

(define-module (conditions internal report exception-printer)
  #:use-module (conditions internal stack trace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal explain printing)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal failure gather)
  #:use-module (conditions internal render headline)
  #:use-module (conditions internal render text)
  #:use-module (conditions internal runtime)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal report first-raise) (trace-for-report)
  #:autoload (conditions internal stack summary) (same-raise? trace-during trace-from-raise)
  #:export (install-printer!
            report-here
            print-explained))

;;; Guile hands a printer only a key and arguments, which hold no context.  So we
;;; remember the last raise that was passed on with context or a backtrace.

(define last-passed (make-thread-local-fluid #f))

(define (same-throw? condition key args)
  (let ((its-args (%throw-arguments condition)))
    (and (eq? key (%throw-key condition))
         (= (length args) (length its-args))
         (every eq? args its-args))))

(define (remember! condition)
  "Compiled code may throw the very same constants each time.  Then only the stack
tells one raise from the next."
  (let ((args (%throw-arguments condition)))
    (fluid-set! last-passed
                (and (pair? args) (list? args)
                     (make-raise condition
                                 (and (not (any %allocated-pair? args)) (current-trace)))))))

(define (raised-object key args)
  "Return the object whose exception-kind and exception-args are KEY and ARGS."
  (let ((passed (fluid-ref last-passed)))
    (cond ((and (eq? key '%exception) (= (length args) 1)) (car args))
          ((and passed
                (same-throw? (raise-object passed) key args)
                (or (not (raise-trace passed))
                    (trace-during (current-trace) (raise-trace passed))))
           (raise-object passed))
          (else (make-exception-from-throw key args)))))

(define (print-report port key args)
  (let* ((obj (raised-object key args))
         (trace (or (condition-trace obj) (false-if-error (trace-from-raise (current-trace))))))
    (display (failure->text (gather-failure (%name-files obj #t) #:trace trace #:backtrace? #f)
                            port)
             port)))

(define (printer-before earlier)
  "Return our printer.  A report asks it about a throw that has no message, and
that is for EARLIER, a printer or #f, to answer."
  (lambda (port key args default-printer)
    (cond ((not (asking-printer?)) (print-report port key args))
          (earlier (earlier port key args default-printer))
          (else (default-printer)))))

(define (install-printer!)
  "Do what install-condition-printer! does."
  (variable-set! passing-hook remember!)
  (for-each (lambda (key) (set-exception-printer! key (printer-before (%exception-printer key))))
            (cons '%exception (delq 'quit (%classified-keys)))))

;;; Under `guild explain'.

(define (live-report obj port values?)
  "Return the report of OBJ for PORT, with the stack if OBJ is being raised still."
  (let* ((kept (condition-trace obj))
         (live (false-if-error
                (and=> (trace-from-raise (current-trace))
                       (lambda (live)
                         (call-with-values (lambda () (trace-for-report obj live #t))
                           (lambda (trace _) trace))))))
         (trace (if (and kept (or (not live) (received-trace? kept) (not (same-raise? live kept))))
                    kept
                    live)))
    (failure->text (gather-failure (%name-files obj #t) #:trace trace #:values? #t) port
                   #:label 'error #:gnu? #t #:values? values?)))

(define (flush-program-output)
  "The output and the errors may go to one file, where a report must follow what came before."
  (let ((port (current-output-port)))
    (when (and (file-port? port) (not (port-closed? port)))
      (false-if-error (force-output port)))))

(define (report-here obj port)
  "Write the report of OBJ to PORT, from a handler that has not unwound."
  (flush-program-output)
  (false-if-error
   (display (string-append (if (zero? (port-column port)) "" "\n")
                           (live-report obj port (showing-values?)) "\n")
            port)
   (force-output port)))

(define (print-explained port key args as-guile)
  "Print a throw to PORT, as an exception printer.  Only the error port gets a report, since
what goes elsewhere is the program's output.  The thunk AS-GUILE prints that."
  (define (descriptor? number)
    (and (file-port? port) (eqv? (fileno port) number)))
  (cond ((asking-printer?) (as-guile))
        ((descriptor? 2)
         (flush-program-output)
         (unless (zero? (port-column port))
           (newline port))
         (display (live-report (raised-object key args) port (showing-values?)) port))
        (else (as-guile)
              (when (descriptor? 1)
                (report-here (raised-object key args) (current-error-port))))))
