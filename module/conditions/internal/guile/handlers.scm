;;; Where Guile keeps its exception handlers.  The C library finds that out;
;;; see guile/handlers.h.
;;;
;;; Before 3.0.10, raise-exception starts by listing every handler, in quadratic
;;; time, unless a fluid already has the list of those that remain.  So a guard
;;; puts `shortcut' there.  Its one handler does what raise-exception would have
;;; done, but makes no list until one is needed.

(define-module (conditions internal guile handlers)
  ;; Otherwise each guard's closure would hold these definitions too.
  #:declarative? #f
  #:use-module (conditions internal core)
  #:export (call-with-handler
            call-with-guard
            call-with-total-guard
            call-for-outcome
            use-shortcut!))

(define innermost (car (%handler-fluids)))
(define remaining (cadr (%handler-fluids)))
(define entries-have-fluids? (caddr (%handler-fluids)))

(define-syntax-rule (entry-for handler)
  (if entries-have-fluids? (cons (make-fluid 0) handler) handler))

;; A total guard declines nothing, so the innermost is always the one that is
;; meant, and all can share their tags.  Only an entry that unwinds first is told
;; of a full stack or heap.
(define any-raise (cons (make-prompt-tag 'guard) #t))
(define system-error (cons (make-prompt-tag 'guard) 'system-error))

(define (catch-any obj)
  (abort-to-prompt (car any-raise) (%name-files obj #t)))

;;; The short cut.

(define (takes? entry obj)
  "Return true if the unwinding handler ENTRY is for OBJ."
  (let ((type (cdr entry)))
    (cond ((eq? type #t) #t)
          ((symbol? type) (eq? (exception-kind obj) type))
          (else (and (exception-type? type) (exception? obj)
                     ((exception-predicate type) obj))))))

(define (entries-from depth)
  (let ((entry (fluid-ref* innermost depth)))
    (cond ((eq? entry any-raise) (cons catch-any (entries-from (+ depth 1))))
          (entry (cons entry (entries-from (+ depth 1))))
          (else last-resort))))

(define (deliver obj entries)
  "Give OBJ to the first of ENTRIES that is for it.  This stands in for a handler
that raise-exception has called, so it may set the fluid that was just bound."
  (let ((entry (car entries)))
    (cond ((not (pair? entry)) (fluid-set! remaining (cdr entries)) (entry obj))
          ((takes? entry obj) (abort-to-prompt (car entry) obj))
          (else (deliver obj (cdr entries))))))

(define (dispatch obj)
  (let next ((depth 0) (entry (fluid-ref innermost)))
    (cond ((eq? entry any-raise) (catch-any obj))
          ((pair? entry)
           (if (takes? entry obj)
               (abort-to-prompt (car entry) obj)
               (next (+ depth 1) (fluid-ref* innermost (+ depth 1)))))
          ((%same-code? entry sample-guard)
           (fluid-set! remaining (cons entry outside-guard))
           (entry obj))
          (else (deliver obj (entries-from depth))))))

;; It is circular, so that it means the same while `dispatch' runs.
(define shortcut (list dispatch))
(set-cdr! shortcut shortcut)

;; A guard's handler that finds this in the fluid was called for a second
;; raise, from within itself.  That is for the handlers outside it.
(define outside-guard (cons dispatch shortcut))

(define (deliver-outside guard obj)
  (let* ((entries (entries-from 0))
         (inside (memq guard entries)))
    (deliver obj (if inside (cdr inside) entries))))

(define (make-guard select)
  "Return a handler that is its own prompt tag."
  (letrec ((guard (lambda (obj)
                    (if (eq? (fluid-ref remaining) outside-guard)
                        (deliver-outside guard obj)
                        (let ((consequent (select (%name-files obj #t))))
                          (if consequent
                              (abort-to-prompt guard consequent)
                              (raise-exception obj #:continuable? #t)))))))
    guard))

(define sample-guard (make-guard not))

(define (find-last-resort)
  "Return a list of the handler that Guile puts after all others, or #f if it
does not list them as expected."
  (let ((listed (with-fluids ((remaining #f) (innermost #f))
                  (with-exception-handler (lambda (_) (fluid-ref remaining))
                    (lambda () (raise-exception 'probe #:continuable? #t))))))
    (and (pair? listed) (procedure? (car listed)) (null? (cdr listed))
         ;; The interpreter's closures all share their code.
         (not (%same-code? sample-guard (lambda (obj) obj)))
         listed)))

(define last-resort (and innermost (not entries-have-fluids?) (find-last-resort)))
(define wanted (and last-resort shortcut))

(define (use-shortcut! on?)
  "Turn the short cut on or off, for a test.  Return true if it is in use."
  (set! wanted (and on? last-resort shortcut))
  (and wanted #t))

(define-syntax-rule (with-shortcut body)
  ;; Unlike a binding, this allocates nothing, and leaves the list alone if BODY
  ;; is resumed inside a running handler.
  (dynamic-wind
    (lambda () (unless (fluid-ref remaining) (fluid-set! remaining wanted)))
    (lambda () (values body))
    (lambda () (when (eq? (fluid-ref remaining) shortcut) (fluid-set! remaining #f)))))

;;; Installing handlers.

(define-syntax-rule (running-list)
  "Return the handlers that remain, if Guile would ignore a new one; or else #f."
  (let ((entries (fluid-ref remaining)))
    (and (not (eq? entries shortcut)) entries)))

(define (call-with-handler handler thunk)
  "Like with-exception-handler, but it also works inside a running handler,
where Guile before 3.0.10 would ignore HANDLER."
  (let ((outer (running-list)))
    (if outer
        (with-fluids ((remaining (cons handler outer)))
          (thunk))
        (with-exception-handler handler thunk))))

;;; Guards.
;;;
;;; Each dynamic form would make a list of its body's values, unless it can see
;;; that there is just one.  So they pass one list, inside a call of `values'.

(define-syntax-rule (values-of thunk)
  (values (call-with-values thunk (lambda results results))))

(define (call-with-guard select thunk)
  "Call THUNK.  Where it raises an object, apply SELECT to that.  If the
result is a thunk, unwind and call it; if it is #f, pass the object on."
  (define guard (make-guard select))
  (define entries (fluid-ref remaining))
  (call-with-prompt guard
    (lambda ()
      (cond ((and wanted (not entries))
             (apply values
                    (with-shortcut (with-fluids ((innermost guard)) (values-of thunk)))))
            ((and innermost (not (running-list)))
             (apply values (with-fluids ((innermost (entry-for guard))) (values-of thunk))))
            (else (call-with-handler guard thunk))))
    (lambda (_ clause) (clause))))

(define (call-keeping-frames thunk)
  "Call THUNK under a total guard's handler, where there is no short cut to find
file names.  A system error pays for a copy of its frames, which have them."
  (call-with-prompt (car system-error)
    (lambda () (with-fluids ((innermost system-error)) (values-of thunk)))
    (lambda (frames obj)
      (abort-to-prompt (car any-raise) (%name-files obj frames)))))

(define (call-for-outcome thunk)
  "Call THUNK, and return a list of its values, or a vector of what it raised.
A raise unwinds at once, so this also catches a full stack or heap."
  (define entries (fluid-ref remaining))
  (define-syntax-rule (unwinding body)
    (with-fluids ((innermost any-raise)) (values body)))
  (define-syntax-rule (handled)
    (lambda () (call-with-handler catch-any thunk)))
  (call-with-prompt (car any-raise)
    (lambda ()
      (cond ((and wanted (not entries)) (unwinding (with-shortcut (values-of thunk))))
            ((eq? entries shortcut) (unwinding (values-of thunk)))
            (entries (unwinding (values-of (handled))))
            (innermost (unwinding (call-keeping-frames thunk)))
            (else (values-of
                   (lambda () (with-exception-handler catch-any (handled) #:unwind? #t))))))
    (lambda (_ obj) (vector obj))))

(define (call-with-total-guard select thunk)
  "Like call-with-guard, for a SELECT that never returns #f.  It is called after
unwinding."
  (let ((outcome (call-for-outcome thunk)))
    (if (vector? outcome) ((select (vector-ref outcome 0))) (apply values outcome))))
