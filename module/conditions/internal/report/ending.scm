;;; What call-with-error-reporting does once something is raised.

(define-module (conditions internal report ending)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal report full)
  #:use-module (conditions internal report gather)
  #:use-module (conditions internal report values)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal guile stack) (frame-argument-list)
  #:autoload (conditions internal report frames) (trace-during)
  #:export (trace-with-arguments
            report-warning
            standing-failures
            report-failures))

(define frames-with-arguments 100)  ;at each end of the stack
(define argument-width 60)

(define (trace-with-arguments)
  "Return a trace of the current stack, with the arguments of its frames as text."
  (define (text frame)
    (string-join (render-some (lambda (value) (shorten (written value) argument-width))
                              (match (frame-argument-list frame)
                                ((? list? all) all)
                                (dotted (list dotted))))
                 " " 'prefix))
  (let* ((trace (current-trace))
         (frames (let outward ((frame (stack-ref (make-stack #t) 0)) (frames '()))
                   (if frame (outward (frame-previous frame) (cons frame frames)) frames)))
         ;; The two stacks differ at their inner ends, so count from the outer.
         (depth (trace-depth trace))
         (count (min depth (length frames))))
    (make-trace (trace-stack trace) (trace-module trace) (trace-time trace)
                (fold (lambda (frame level texts)
                        (match (and (or (< level frames-with-arguments)
                                        (> level (- count frames-with-arguments)))
                                    (attempt (text frame)))
                          (#f texts)
                          (text (acons (- depth level 1) text texts))))
                      '() frames (iota count)))))

(define (write-report facts port label)
  (display (string-append (full-report facts port label) "\n") port)
  (force-output port))

(define (report-warning warning trace port)
  "Write the report of WARNING, which was raised at TRACE, to PORT."
  (write-report (full-facts warning #:trace trace #:backtrace? #f) port 'warning))

;;; A failure is (obj . trace), where the trace is #f for a full stack or heap.

(define (standing-failures failures)
  "Return FAILURES, which are latest first, in their order and without those
that the program got over.  One stands if the next came while it was unwinding."
  (match failures
    (((obj . trace) . (and earlier ((_ . before) . _)))
     (match (if (and trace before) (trace-during trace before) (or trace 'unknown))
       (#f (list (car failures)))
       (own (append (standing-failures earlier)
                    (list (cons obj (and (trace? own) own)))))))
    (_ failures)))

(define (first-trace obj trace)
  "Return the trace of the first raise of OBJ.  If it is being raised still,
TRACE is as good, and may have arguments."
  (match (condition-trace obj)
    (#f trace)
    (kept (if (and trace (not (received-trace? kept)) (trace-during trace kept))
              trace
              kept))))

(define (broken-pipe? obj)
  (and (condition? obj)
       (eqv? (wg2:condition-ref obj 'errno) EPIPE)
       (%output-is-abandoned?)))

(define (report-failures failures port)
  "Write the reports of FAILURES to PORT, and return the status to exit with."
  (match (remove (compose broken-pipe? car) failures)
    (() (+ 128 SIGPIPE))
    ((first . later)
     (define (report failure . notes)
       (match failure
         ((obj . trace)
          (write-report (full-facts obj #:notes notes
                                    #:trace (first-trace obj trace))
                        port 'error))))
     (report first)
     (for-each (lambda (failure)
                 (report failure "this was raised while cleaning up after the error above"))
               (take-at-most max-items later))
     1)))
