;;; What explained code calls in place of a few of Guile's procedures.
;;;
;;; Each of those would hide an error's place: it interprets, or it catches the error and
;;; lets the stack go.  They are not replaced for any other code.

(define-module (conditions internal explain substitutes)
  #:use-module (conditions internal core)
  #:use-module (conditions internal explain caught)
  #:use-module (conditions internal guile core-format)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal runtime)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (rnrs bytevectors)
  #:autoload (conditions internal explain evaluate) (evaluate-form)
  #:autoload (conditions internal explain live-report) (report-here)
  #:autoload (conditions internal source reader) (syntax-location)
  #:autoload (conditions internal stack throws) (thrown-again?)
  #:export (substitute-names
            substitute
            reporting-thunk))

(define (pass-on obj)
  (raise-exception obj #:continuable? #t))

;;; Forms that the program has read from a file.

(define (evaluate form)
  ((call-as-tool (lambda () evaluate-form)) form))

(define (explained-eval eval _)
  (lambda (form module)
    (eval (if (syntax-location form) (list (lambda () (evaluate form))) form) module)))

(define (explained-primitive-eval primitive-eval _)
  (lambda (form)
    (if (syntax-location form) (evaluate form) (primitive-eval form))))

;;; Forms that catch an error.

(define (noting-catch handler form)
  "Return a procedure like HANDLER, which gets an object that FORM has unwound for."
  (if (procedure? handler)
      (lambda (obj) (note-caught! form '%exception obj) (handler obj))
      handler))

(define (explained-catch catch form)
  (case-lambda
    ((key thunk handler . rest)
     (apply catch key (watched thunk)
            (if (procedure? handler)
                (lambda args (apply note-caught! form args) (apply handler args))
                handler)
            rest))
    (args (apply catch args))))

(define (explained-with-exception-handler with-exception-handler form)
  (case-lambda
    ((handler thunk . options)
     (apply with-exception-handler
            (match (memq #:unwind? options)
              ((_ (? identity) . _) (noting-catch handler form))
              (_ (if (procedure? handler) (noting-escape handler form) handler)))
            (watched thunk) options))
    (args (apply with-exception-handler args))))

(define (explained-catch-all-guard call-with-guard form)
  (lambda (select thunk) (call-with-guard (noting-catch select form) (watched thunk))))

(define (explained-guard call-with-guard form)
  (lambda (select thunk)
    (call-with-guard (lambda (obj)
                       (let ((clause (select obj)))
                         (when clause (%note-unwinding! (list obj)))
                         (and clause (lambda () (note-caught! form '%exception obj) (clause)))))
                     (if (observing?) (watched thunk) thunk))))

(define (explained-boundary call-with-error-boundary form)
  (case-lambda
    ((thunk recover . options)
     (apply call-with-error-boundary (watched thunk) (noting-catch recover form) options))
    (args (apply call-with-error-boundary args))))

;;; Signals.

(define (explained-sigaction sigaction _)
  "Our handler of SIGINT stands for the default one."
  (lambda args
    (let* ((ours? (and (pair? args) (eqv? (car args) SIGINT) (%watching-interrupt?)))
           (old (apply sigaction args)))
      (if ours? (cons SIG_DFL 0) old))))

;;; Threads and tests.

(define (report obj port)
  (call-as-tool (lambda () (report-here obj port))))

(define (reporting-thunk thunk)
  "Return a thunk like THUNK, which reports an error before it passes that on."
  (lambda ()
    (call-with-handler (lambda (obj)
                         (unless (%exit-request? obj)
                           (report obj (current-error-port)))
                         (pass-on obj))
      thunk)))

(define (explained-thread call-with-new-thread _)
  "Guile prints an error that ends a thread, and the thread then has no values."
  (lambda* (thunk #:optional handler)
    (if (or handler (not (thunk? thunk)))
        (call-with-new-thread thunk handler)
        (call-with-new-thread
         (lambda ()
           (let ((port (current-error-port))
                 (tag (make-prompt-tag)))
             (call-with-prompt tag
               (lambda ()
                 (call-with-handler (lambda (obj)
                                      (cond ((%exit-request? obj) (pass-on obj))
                                            (else (report obj port)
                                                  (abort-to-prompt tag))))
                   thunk))
               (lambda (_) (values)))))))))

;;; Futures.  An error in one is thrown anew where it is touched, with the same arguments.

(define recent-raises '())
(define max-recent-raises 64)

(define (remembering proc)
  (if (procedure? proc)
      (lambda args
        (call-with-handler (lambda (obj)
                             (let ((raises recent-raises))
                               (set! recent-raises
                                     (cons (make-raise obj (current-trace))
                                           (list-head raises (min (length raises)
                                                                  max-recent-raises)))))
                             (pass-on obj))
          (lambda () (apply proc args))))
      proc))

(define (join-traces inner outer)
  (let* ((a (trace-stack inner))
         (b (trace-stack outer))
         (both (make-bytevector (+ (bytevector-length a) (bytevector-length b)))))
    (bytevector-copy! a 0 both 0 (bytevector-length a))
    (bytevector-copy! b 0 both (bytevector-length a) (bytevector-length b))
    (make-trace #:like inner #:stack both)))

(define (with-first-stack obj)
  (let search ((raises (if (and (condition? obj) (not (condition-trace obj)))
                           recent-raises
                           '())))
    (match raises
      (() obj)
      ((raise . rest)
       (if (and (not (eq? obj (raise-object raise))) (thrown-again? obj (raise-object raise)))
           (%attach obj '&backtrace (join-traces (raise-trace raise) (current-trace)))
           (search rest))))))

(define (explained-touch touch _)
  (lambda args
    (call-with-handler (lambda (obj) (pass-on (with-first-stack obj)))
      (lambda () (apply touch args)))))

(define (explained-future make-future _)
  (lambda (thunk) (make-future (remembering thunk))))

(define (explained-par-map par-map _)
  (lambda (proc . lists) (apply (explained-touch par-map #f) (remembering proc) lists)))

;;; Extensions.

(define (loading-format load _)
  (note-extension!)
  load)

;;; The table.

(define substitutes
  `((eval (guile) ,explained-eval)
    (primitive-eval (guile) ,explained-primitive-eval)
    (catch (guile) ,explained-catch)
    (with-exception-handler (guile) ,explained-with-exception-handler)
    (call-with-guard (conditions internal runtime) ,explained-guard)
    (call-with-total-guard (conditions internal runtime) ,explained-catch-all-guard)
    (call-with-error-boundary (conditions program) ,explained-boundary)
    (sigaction (guile) ,explained-sigaction)
    (load-extension (guile) ,loading-format)
    (dynamic-link (guile) ,loading-format)
    (call-with-new-thread (ice-9 threads) ,explained-thread)
    (par-map (ice-9 threads) ,explained-par-map)
    (par-for-each (ice-9 threads) ,explained-par-map)
    (make-future (ice-9 futures) ,explained-future)
    (touch (ice-9 futures) ,explained-touch)))

(define substitute-names (map car substitutes))

(define (original name module)
  ;; Not `equal?', which runs asyncs under a C frame, where they cannot suspend the program.
  (match module
    (('guile) (module-variable the-root-module name))
    (_ (and=> (loaded-module module)
              (lambda (module) (module-variable (module-public-interface module) name))))))

;; For each name, a box that has the variable of the original once that is found.
(define originals (map (lambda (name) (cons name (make-variable #f))) substitute-names))

(define (substitute form procedure)
  "Return what to call for PROCEDURE at FORM, a pair of the name that the program calls it and
the source properties of the call.  That is PROCEDURE itself, unless the table has it."
  (let* ((name (car form))
         (row (assq name substitutes))
         (box (cdr (assq name originals))))
    (unless (variable-ref box)
      (variable-set! box (original name (cadr row))))
    (if (and (variable-ref box) (eq? procedure (variable-ref (variable-ref box))))
        ((caddr row) procedure form)
        procedure)))

;; The first use of an import runs Scheme code under a C frame.  An async that came then could
;; not suspend the program, and asyncs use these forms.  So their first use is here.
((substitute '(catch) catch) #t noop noop)
((substitute '(with-exception-handler) with-exception-handler) noop noop)
