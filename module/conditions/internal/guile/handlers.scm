;;; Installing exception handlers, and the guards that are built on them.
;;;
;;; This binds Guile's own fluids, which guile/handlers.h explains.  If they were
;;; not found, `innermost' is #f, and with-exception-handler does the work.
;;;
;;; In compiled code, `guard' expands into what call-with-guard and call-for-outcome
;;; do here, to spare their closures.  It asks this module what to bind.

(define-module (conditions internal guile handlers)
  ;; Otherwise each closure would hold these definitions too.
  #:declarative? #f
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile short-cut)
  #:export (can-bind-handlers?
            handler-binding
            catch-all-bindings
            call-with-handler
            call-with-guard
            call-with-catch-all-guard
            call-for-outcome
            call-with-fresh-handlers))

(define can-bind-handlers? (and innermost #t))

(define (cannot-bind)
  (%raise-error 'guard '(unsupported) '()
                "this code was compiled for another release of Guile; compile it again" '()))

(define-syntax-rule (running-list)
  "Return the handlers that remain, if Guile would ignore a new one.  Otherwise turn
the short cut on, and return #f."
  (let ((entries (fluid-ref remaining)))
    (cond ((eq? entries all-handlers) #f)
          (entries entries)
          (else (fluid-set! remaining short-cut-wanted) #f))))

(define (handler-binding handler)
  "Return a fluid, and the value to bind it to, that install HANDLER."
  ;; guile/fluid-cache.h tells our fluids by their default.
  (cond (epoch (values innermost (cons (make-fluid -1) handler)))
        ((running-list) => (lambda (entries) (values remaining (cons handler entries))))
        (innermost (values innermost handler))
        (else (cannot-bind))))

(define (call-with-handler handler thunk)
  "Like with-exception-handler, but it also works inside a running handler,
where Guile before 3.0.10 would ignore HANDLER."
  (let ((entries (and (not epoch) (running-list))))
    (if entries
        (with-fluids ((remaining (cons handler entries))) (thunk))
        ;; A tail call keeps this file out of Guile's own backtraces.
        (with-exception-handler handler thunk))))

;;; A guard that may decline.  Its tests run where the object was raised.

(define (call-with-guard select thunk)
  "Call THUNK.  Where it raises an object, apply SELECT to that.  If the
result is a thunk, unwind and call it; if it is #f, pass the object on."
  (define (guard obj)
    (let ((clause (select (%name-files obj #t))))
      (if clause (abort-to-prompt guard clause) (pass-on obj))))
  (call-with-prompt guard
    (lambda () (call-with-handler guard thunk))
    (lambda (_ clause) (clause))))

;;; A catch-all guard, which takes every object.
;;;
;;; Nothing gets past the innermost one, so all can share a prompt tag.  Each needs
;;; an entry that unwinds first, since only those are told of a full stack or heap.
;;; Any other raise goes to catch-any, while the stack still has the file names.

(define catch-all-tag (make-prompt-tag 'guard))
(define catch-all-entry (cons catch-all-tag #t))

(define (catch-any obj)
  (abort-to-prompt catch-all-tag (%name-files obj #t)))

;; This can be shared too.  A guard in an async that interrupts catch-any skips it,
;; but then has catch-all-entry.
(define catch-any-entry (if epoch (cons (make-fluid 0) catch-any) catch-any))

(define (catch-all-bindings)
  "Return the tag of a catch-all guard's prompt, which receives the object.  Then return
two fluids, each followed by the value to bind it to inside that prompt."
  (let ((entries (and (not epoch) (fluid-ref remaining))))
    (cond ((and entries (not (eq? entries all-handlers)))
           (values catch-all-tag innermost catch-all-entry remaining (cons catch-any entries)))
          (short-cut-wanted (values catch-all-tag innermost catch-all-entry remaining all-handlers))
          (innermost (values catch-all-tag innermost catch-all-entry innermost catch-any-entry))
          (else (cannot-bind)))))

(define (call-for-outcome thunk)
  "Call THUNK, and return a list of its values, or a vector of what it raised."
  (call-with-prompt catch-all-tag
    (lambda ()
      (if innermost
          (call-with-values catch-all-bindings
            (lambda (_ fluid value other-fluid other-value)
              ;; A dynamic form lists its body's values, unless it sees just one.
              (with-fluids ((fluid value))
                (with-fluids ((other-fluid other-value))
                  (values (call-with-values thunk (lambda results results)))))))
          (values (with-exception-handler catch-any
                    (lambda ()
                      (with-exception-handler catch-any
                        (lambda () (call-with-values thunk list))))
                    #:unwind? #t))))
    (lambda (_ obj) (vector obj))))

(define (call-with-catch-all-guard select thunk)
  "Like call-with-guard, for a SELECT that never returns #f.  It is called after
unwinding."
  (let ((outcome (call-for-outcome thunk)))
    (if (vector? outcome) ((select (vector-ref outcome 0))) (apply values outcome))))

(init-short-cut! catch-all-entry catch-any)

(define (call-with-fresh-handlers thunk)
  "Call THUNK, in which Guile's own forms can catch, even if a handler is running."
  (if (and remaining (not epoch))
      (with-fluids ((remaining #f)) (thunk))
      (thunk)))
