;;; Reports from inside a program that goes on, under `guild explain'.

(define-module (conditions internal explain live-report)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal render headline)
  #:use-module (conditions internal render text)
  #:use-module (conditions internal report diagnose)
  #:use-module (conditions internal stack throws)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 receive)
  #:autoload (conditions internal report first-raise) (trace-for-report)
  #:autoload (conditions internal stack summary) (first-trace trace-from-raise)
  #:export (report-here
            print-explained))

(define (live-report obj port values?)
  "Return the report of OBJ for PORT, with the stack if OBJ is being raised still."
  (let ((trace (first-trace
                obj (false-if-error
                     (and=> (trace-from-raise (current-trace))
                            (lambda (live)
                              (receive (trace _) (trace-for-report obj live #t) trace)))))))
    (failure->text (diagnose (%name-files obj #t) #:trace trace #:values? #t) port
                   #:label 'error #:gnu? #t #:values? values?)))

(define (flush-program-output)
  "The output and the errors may go to one file, where a report must follow what came before."
  (let ((port (current-output-port)))
    (when (and (file-port? port) (not (port-closed? port)))
      (false-if-error (force-output port)))))

(define (report-here obj port values?)
  "Write the report of OBJ to PORT, from a handler that has not unwound."
  (flush-program-output)
  (false-if-error
   (display (string-append (if (zero? (port-column port)) "" "\n")
                           (live-report obj port values?) "\n")
            port)
   (force-output port)))

(define (print-explained port key args as-guile values?)
  "Print a throw to PORT, as an exception printer.  Only the error port gets a report, since
what goes elsewhere is the program's output.  The thunk AS-GUILE prints that."
  (define (descriptor? number)
    (and (file-port? port) (eqv? (fileno port) number)))
  (cond ((asking-printer?) (as-guile))
        ((descriptor? 2)
         (flush-program-output)
         (unless (zero? (port-column port))
           (newline port))
         (display (live-report (throw->object key args) port values?) port))
        (else (as-guile)
              (when (descriptor? 1)
                (report-here (throw->object key args) (current-error-port) values?)))))
