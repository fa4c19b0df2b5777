;;; Installing exception handlers, and the guards that are built on them.
;;;
;;; This binds Guile's own fluids, which guile/handlers.h explains.  If they were
;;; not found, `innermost' is #f, and with-exception-handler does the work.

(define-module (conditions internal guile handlers)
  ;; Otherwise each guard's closure would hold these definitions too.
  #:declarative? #f
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile short-cut)
  #:export (call-with-handler
            call-with-guard
            call-with-total-guard
            call-for-outcome))

(define-syntax-rule (entry-for handler)
  (if epoch (cons (make-fluid 0) handler) handler))

;; Each dynamic form would make a list of its body's values, unless it can see
;; that there is just one.  So they pass one list, inside a call of `values'.
(define-syntax-rule (values-of thunk)
  (values (call-with-values thunk (lambda results results))))

(define-syntax-rule (with-entry entry body)
  (with-fluids ((innermost entry)) (values body)))

(define-syntax-rule (running? entries)
  "Return true if ENTRIES, the value of `remaining', makes Guile ignore a new handler."
  (and entries (not (eq? entries all-handlers))))

(define-syntax-rule (needs-short-cut? entries)
  (and (not entries) (variable-ref short-cut-wanted)))

(define (call-with-handler handler thunk)
  "Like with-exception-handler, but it also works inside a running handler,
where Guile before 3.0.10 would ignore HANDLER."
  (let ((entries (fluid-ref remaining)))
    (cond ((running? entries) (with-fluids ((remaining (cons handler entries))) (thunk)))
          ((not innermost) (with-exception-handler handler thunk))
          ((and (needs-short-cut? entries) (%many-handlers?))
           (apply values (with-short-cut (with-entry handler (values-of thunk)))))
          (else (with-fluids ((innermost (entry-for handler))) (thunk))))))

;;; A guard that may decline.  Its tests run where the object was raised.

(define (make-guard select)
  "Return a handler that is its own prompt tag."
  (letrec ((guard (lambda (obj)
                    (let ((clause (select (%name-files obj #t))))
                      (if clause (abort-to-prompt guard clause) (pass-on obj))))))
    guard))

(define (call-with-guard select thunk)
  "Call THUNK.  Where it raises an object, apply SELECT to that.  If the
result is a thunk, unwind and call it; if it is #f, pass the object on."
  (define guard (make-guard select))
  (define entries (fluid-ref remaining))
  (call-with-prompt guard
    (lambda ()
      (cond ((needs-short-cut? entries)
             (apply values (with-short-cut (with-entry guard (values-of thunk)))))
            ((and innermost (not (running? entries)))
             (apply values (with-entry (entry-for guard) (values-of thunk))))
            (else (call-with-handler guard thunk))))
    (lambda (_ clause) (clause))))

;;; A total guard, which takes every object.
;;;
;;; Nothing gets past the innermost one, so all can share a prompt tag.  Each needs
;;; an entry that unwinds first, since only those are told of a full stack or heap.
;;; Any other raise goes to catch-any, while the stack still has the file names.

(define total-entry (cons (make-prompt-tag 'guard) #t))

(define (catch-any obj)
  (abort-to-prompt (car total-entry) (%name-files obj #t)))

(define (call-for-outcome thunk)
  "Call THUNK, and return a list of its values, or a vector of what it raised."
  (define entries (fluid-ref remaining))
  (define (handled)
    (call-with-handler catch-any thunk))
  (call-with-prompt (car total-entry)
    (lambda ()
      (cond ((needs-short-cut? entries)
             (with-entry total-entry (with-short-cut (values-of thunk))))
            ((eq? entries all-handlers) (with-entry total-entry (values-of thunk)))
            (epoch (with-entry total-entry
                               (with-entry (entry-for catch-any) (values-of thunk))))
            (innermost (with-entry total-entry (values-of handled)))
            (else (values-of
                   (lambda ()
                     (with-exception-handler catch-any
                       (lambda () (call-with-handler catch-any thunk))
                       #:unwind? #t))))))
    (lambda (_ obj) (vector obj))))

(define (call-with-total-guard select thunk)
  "Like call-with-guard, for a SELECT that never returns #f.  It is called after
unwinding."
  (let ((outcome (call-for-outcome thunk)))
    (if (vector? outcome) ((select (vector-ref outcome 0))) (apply values outcome))))

(init-short-cut! (make-guard not) total-entry catch-any)
