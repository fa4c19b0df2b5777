;;; Reports from inside a program that goes on, under `guild explain'.

(define-module (conditions internal explain live-report)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal render headline)
  #:use-module (conditions internal render text)
  #:use-module (conditions internal report diagnose)
  #:use-module (conditions internal report output)
  #:use-module (conditions internal report settings)
  #:use-module (conditions internal stack throws)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 receive)
  #:autoload (conditions internal report first-raise) (trace-for-report)
  #:autoload (conditions internal stack summary) (first-trace trace-from-raise)
  #:export (report-here
            print-explained
            live-failure
            write-on-new-line
            write-report
            report-text))

(define (live-failure obj)
  "Return the failure for OBJ, with the stack if OBJ is being raised still."
  (let ((trace (first-trace
                obj (false-if-error
                     (and=> (trace-from-raise (current-trace))
                            (lambda (live)
                              (receive (trace _) (trace-for-report obj live #t) trace)))))))
    (diagnose (%name-files obj #t) #:trace trace #:values? #t)))

(define (report-text failure port label)
  "Return the report of FAILURE for PORT, under the symbol LABEL."
  (note-reported!)
  (failure->text failure port #:label label #:gnu? #t #:values? (showing-values?)))

(define (flush-program-output)
  "The output and the errors may go to one file, where a report must follow what came before."
  (let ((port (current-output-port)))
    (when (and (file-port? port) (not (port-closed? port)))
      (false-if-error (force-output port)))))

(define (in-mid-line? port)
  (define (file port)
    (and (file-port? port) (not (port-closed? port))
         (let ((status (stat port))) (cons (stat:dev status) (stat:ino status)))))
  (or (positive? (port-column port))
      (and (file port) (equal? (file port) (file (current-output-port)))
           (positive? (port-column (current-output-port))))))

(define (write-on-new-line text port)
  "Write TEXT to PORT, at the start of a line and after the program's output."
  (flush-program-output)
  (false-if-error
   (write-whole (if (in-mid-line? port) (string-append "\n" text) text) port #:flush? #t)))

(define (write-report failure port label)
  "Write the report of FAILURE to PORT in that way, under the symbol LABEL."
  (write-on-new-line (string-append (report-text failure port label) "\n") port))

(define (report-here obj port)
  "Write the report of OBJ to PORT, from a handler that has not unwound."
  (false-if-error (write-report (live-failure obj) port 'error)))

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
         (display (report-text (live-failure (throw->object key args)) port 'error) port))
        (else (as-guile)
              (when (descriptor? 1)
                (report-here (throw->object key args) (current-error-port))))))
