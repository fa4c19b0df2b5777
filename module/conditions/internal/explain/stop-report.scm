;;; The report of where a program was when it was stopped.

(define-module (conditions internal explain stop-report)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal explain live-report)
  #:use-module (conditions internal explain stopping)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal hints values)
  #:use-module (conditions internal report diagnose)
  #:use-module (conditions internal report frame-values)
  #:use-module (conditions internal stack frames)
  #:use-module (conditions internal stack summary)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:export (report-stop))

(define max-threads 8)

(define (stopped-trace stopped)
  (and=> (stopped-addresses stopped)
         (lambda (addresses)
           (make-trace #:like (current-trace addresses) #:module (stopped-module stopped)))))

(define (variables-notes failure)
  "No form has failed, so all the variables of the innermost frame matter."
  (match (and (pair? (failure-frames failure)) (frame-snapshot (car (failure-frames failure))))
    (#f '())
    (snapshot (values-notes snapshot (remove (compose procedure? cdr)
                                             (snapshot-variables snapshot))))))

(define (stopped-failure stopped message)
  (let* ((trace (stopped-trace stopped))
         (failure (diagnose (wg2:make-condition '() 'message message) #:values? #t
                            #:trace (or (and (stopped-stack stopped)
                                             (false-if-error
                                              (trace-with-values trace (stopped-stack stopped))))
                                        trace))))
    (set-failure-notes!
     failure
     (append (variables-notes failure)
             (remove (lambda (note) (memq (note-kind note) '(values caller origin)))
                     (failure-notes failure))
             (if (stopped-stack stopped)
                 '()
                 (list (make-note #:kind 'note
                                  #:text (if trace
                                             "it is busy in C, so its values cannot be read"
                                             "it does not answer, so its place is not known"))))))
    failure))

(define (group-by-place all)
  "Return a list for each stack in ALL that has the user's frames, of the threads that have it."
  (define (locations stopped)
    (filter-map frame-location
                (remove frame-installed? (stack-frames (summarize-trace (stopped-trace stopped))))))
  (match (filter (lambda (stopped) (and (stopped-trace stopped) (pair? (locations stopped)))) all)
    (() '())
    ((and all (first . _))
     (receive (same others)
         (partition (lambda (other) (list= eq? (locations other) (locations first))) all)
       (cons same (group-by-place others))))))

(define (unless-full port)
  "The program may hang because nobody reads its output."
  (if (or (port-closed? port) (not (file-port? port))
          ;; An async that is due, as after a collection, would make `select' answer no.
          (pair? (second (call-with-blocked-asyncs
                          (lambda () (select '() (list (fileno port)) '() 0))))))
      port
      (%make-void-port "w")))

(define (report-stop message all port)
  "Write to PORT where ALL the threads are, under MESSAGE for the first.  Return its failure."
  (define main (stopped-failure (car all) message))
  (define groups (group-by-place (cdr all)))
  (parameterize ((current-output-port (unless-full (current-output-port))))
    (write-report main port 'stopped)
    (for-each (lambda (group)
                (write-report (stopped-failure (car group)
                                               (if (null? (cdr group))
                                                   "another thread is here"
                                                   (%format "~a other threads are here, such as \
this one" (length group))))
                              port 'stopped))
              (take-at-most max-threads groups))
    (when (> (length groups) max-threads)
      (write-on-new-line (%format "guild explain: threads are at ~a\n"
                                  (counted (- (length groups) max-threads) "more place"))
                         port))
    (match (count (negate stopped-trace) (cdr all))
      (0 #f)
      (silent (write-on-new-line (%format "guild explain: ~a ~a not answer\n"
                                          (counted silent "other thread")
                                          (if (= silent 1) "does" "do"))
                                 port))))
  main)
