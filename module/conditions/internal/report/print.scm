;;; Printing reports: on request, of warnings, and of the errors that were caught at a
;;; boundary or at the top of a program.

(define-module (conditions internal report print)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure audience)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal render text)
  #:use-module (conditions internal report diagnose)
  #:use-module (conditions internal report output)
  #:use-module (conditions internal report settings)
  #:use-module (conditions internal stack catching)
  #:use-module (conditions internal stack frames)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal stack raises) (non-continuable?)
  #:autoload (conditions internal stack summary) (first-trace summarize-trace)
  #:export (print-report
            print-warning
            report-raised-warning
            report-errors
            report-fatal-errors
            report-early))

(define (report-text failure port label settings)
  (string-append (failure->text failure port #:label label
                                #:program (settings-program settings)
                                #:gnu? (settings-gnu? settings)
                                #:values? (settings-values? settings))
                 "\n"))

(define (print-report obj port)
  "Do what display-condition does."
  (when (file-port? port)
    (note-reported!))
  (let ((for-user? (if (explaining?) (const #f) (user-error-predicate #f))))
    (write-whole (string-append (failure->text (diagnose obj #:for-user? for-user?) port)
                                "\n")
                 port)))

;;; Warnings.

(define (warning-port)
  "Return the warning port.  If that is still standard error, follow the error port,
which is the one that programs redirect."
  (let ((port (current-warning-port)))
    (if (and (file-port? port) (not (port-closed? port)) (= (fileno port) 2))
        (current-error-port)
        port)))

(define (print-warning warning)
  "Print WARNING, from warningf, for the program's user.  It is part of the program's
output, so `guild explain' does not change it."
  (let* ((program (settings-program (current-settings)))
         (settings (call-with-settings #f (lambda () (make-settings #:program program))))
         (port (warning-port))
         (failure (if (explaining?)
                      (diagnose warning #:trace (current-trace))
                      (diagnose warning #:for-user? (const #t)))))
    (write-whole (report-text failure port 'warning settings) port #:flush? #t)))

(define (report-raised-warning warning trace port settings)
  "Write the report of WARNING, which was raised at TRACE, to PORT."
  (write-whole (report-text (diagnose warning #:trace trace #:backtrace? #f)
                            port 'warning settings)
               port #:flush? #t))

;;; Errors.

(define* (note text #:optional about)
  (make-note #:kind 'note #:text text #:about about))

(define (handler-note raise)
  "Return what can be said of RAISE, whose object is not known."
  (match (filter-map frame-location (stack-frames (summarize-trace (raise-trace raise))))
    ((at . _) (note "this was raised inside the handler of an earlier error, from here" at))
    (() (note "this was raised inside the handler of an earlier error"))))

(define shown-early '())

(define (errors-text all port settings users?)
  "Return the reports of ALL that was caught.  USERS? tells a user's error."
  (define for-user? (if (settings-brief? settings) users? (const #f)))
  (define (text obj trace remark)
    (let ((failure (diagnose obj #:trace (if (condition-trace obj) (first-trace obj trace) trace)
                             #:for-user? for-user? #:values? (settings-keep-values? settings))))
      (add-notes! failure (filter identity (list remark (and=> (settings-note settings) note))))
      (report-text failure port 'error settings)))
  (define (first-text caught)
    (let ((obj (caught-object caught))
          (during (caught-during caught)))
      (cond ((or (not during) (for-user? obj)) (text obj (caught-trace caught) #f))
            ((and (raise-object during) (non-continuable? obj))
             (text (make-compound-condition
                    obj (wg2:make-condition '() 'subcondition (raise-object during)))
                   (caught-trace caught) #f))
            ((raise-object during)
             (string-append (text obj (caught-trace caught) #f)
                            (text (raise-object during) (raise-trace during)
                                  (note "the error above was raised while handling this one"))))
            (else (text obj (caught-trace caught) (handler-note during))))))
  (define (later-text caught)
    (text (caught-object caught) (caught-trace caught)
          (note "this was raised while cleaning up after the error above")))
  (define (unless-shown text caught)
    (if (memq (caught-object caught) shown-early) "" (text caught)))
  (note-reported!)
  (string-concatenate (cons (unless-shown first-text (car all))
                            (map (lambda (caught) (unless-shown later-text caught))
                                 (take-at-most max-items (cdr all))))))

(define (report-errors all port settings)
  "Write the reports of ALL that a boundary caught to PORT."
  (write-whole (errors-text all port settings
                            (user-error-predicate (settings-user-errors settings)))
               port #:flush? #t))

(define (report-early caught port settings)
  "Write the report of CAUGHT to PORT now, and never again.  Return its failure, with values."
  (let ((obj (caught-object caught)))
    (report-errors (list caught) port settings)
    (set! shown-early (cons obj shown-early))
    (diagnose obj #:trace (first-trace obj (caught-trace caught)) #:values? #t)))

(define (broken-pipe? caught)
  (let ((obj (caught-object caught)))
    (and (condition? obj)
         (eqv? (wg2:condition-ref obj 'errno) EPIPE)
         (%output-is-abandoned?))))

(define (bug-line settings)
  (match (settings-bug-address settings)
    (#f "")
    (address (string-append
              (escape (%format "This is a bug~a.  Please send the report above to ~a"
                               (match (settings-program settings)
                                 (#f "")
                                 (program (string-append " in " program)))
                               address))
              "\n"))))

(define (report-fatal-errors all port settings)
  "Write the reports of ALL that ends the program to PORT, and return the status to
exit with."
  (match (remove broken-pipe? all)
    (() (+ 128 SIGPIPE))
    (all
     (let* ((users? (user-error-predicate (settings-user-errors settings)))
            (bug? (not (every (compose users? caught-object) all))))
       (write-whole (string-append (errors-text all port settings users?)
                                   (if bug? (bug-line settings) ""))
                    port #:flush? #t)
       (if bug? 1 (exit-status (caught-object (car all))))))))
